import { planAttempts } from '../../src/smoke-test/attempts.ts';
import { tryBinding } from '../../src/smoke-test/rounds.ts';
import { nameOf, resultOf, runOf } from './models.ts';

const JVM = { platform: 'linux/amd64', version: 17 };

/**
 * Runs a test without a JVM. `answer` gives what differs from a pass in a step's result, and `ofRun` in a JVM's.
 * Each JVM is logged as "folder binding settings: steps".
 */
export async function playJvms(jar, answer, { hasMainClass = false, ofRun } = {}) {
  const [jvms, said] = [[], []];
  let folders = 0;
  const jvmsWith = (jnaLibraries) => (use) => {
    const folder = ++folders;
    return use(async (steps, bindNow, settings = []) => {
      const taken = steps.map(nameOf).filter((name) => !/^(list-mapped|signal)/.test(name));
      const how = [folder, bindNow ? 'now' : 'lazy', ...settings, ...jnaLibraries.map(({ name }) => name)];
      jvms.push(`${how.join(' ')}: ${taken.join(' ')}`);
      const start = { bindNow, folder, settings, jnaLibraries, taken };
      const all = steps.map((step) => resultOf(step, answer(nameOf(step), start)));
      const end = all.findIndex(({ failure }) => failure && failure.kind !== 'thrown');
      const run = { isComplete: end < 0, output: `JVM ${jvms.length}`, ...ofRun?.(start) };
      return runOf(end < 0 ? all : all.slice(0, end + 1), run);
    });
  };
  const bench = { jar, jvmsWith, say: (message) => said.push(message) };
  return { trial: await tryBinding(bench, planAttempts(jar, JVM, hasMainClass)), jvms, said };
}
