import type { TestRun } from '../../model/result.ts';
import { someOf } from '../../model/text.ts';
import { option, say, type Text } from '../../model/wording.ts';
import { hasOwnLayout, type JarModel } from '../../scan/model.ts';
import type { JvmTest } from '../../smoke-test/jvm-test.ts';
import { type Load, UNDEFINED_SYMBOL } from '../../smoke-test/trial.ts';
import { defineRule, type Detail, error, type Found, type Problem, warning } from '../rule.ts';
import { framesOf } from './crash.ts';
import { failedCalls, searchedInVain } from './failed-calls.ts';
import { culpritOf, leftOutIn } from './mapped.ts';
import { namesAskedInVain } from './misnamed-library.ts';
import { describeMismatch } from './remedies.ts';

const FAILS_AT_EXIT =
  "Users' programs would end the same way. Look at what runs at exit: destructors of static objects, atexit handlers, shutdown hooks, and threads that the library has started.";

export const loadFailed = defineRule('load-failed', {
  load({ jar, jvm: { platform, description }, trial: { load } }) {
    if (load.failure === undefined) return [];
    if (load.isAtExit) {
      const statement = `The bundle loaded on ${description}, but at exit ${load.failure}.`;
      const file = culpritOf(jar, { failure: load.failure });
      return error(statement, {
        platform,
        file,
        cause: load.failure,
        details: framesOf(load),
        remedy: FAILS_AT_EXIT,
      });
    }
    const stage = load.isWarm ? (hasOwnLayout(jar) ? ' in a second JVM' : ' from a warm cache') : '';
    const statement = `${load.loading ?? 'The bundle'} did not load${stage} on ${description}: ${load.failure}.`;
    const details: Detail[] = [['asked for by', load.className], ...framesOf(load)];
    const file = culpritOf(jar, load);
    const remedy = remedyFor(load, jar);
    return error(statement, { platform, file, cause: load.failure + stage, details, remedy });
  },
  initializers: (test) => [misnamed(test), ...lateFailures(test), ...failedCalls(test)],
  nothingLoaded: searchedInVain,
  gate: ({ tests }) => tests.filter(({ status }) => status === 'failed').map(failedTest),
});

/** It comes under the rule that the test failed, where its result tells. */
function failedTest({
  platform,
  runner,
  container,
  javaVersion,
  explanation,
  reason,
  rule,
}: TestRun): Problem {
  const java = javaVersion === undefined ? '' : ` with Java ${javaVersion}`;
  const statement = `The smoke test${platform ? ` of ${platform}` : ''} failed${container ? ` in ${container}` : ''} on ${runner}${java}.`;
  const remedy = explanation ?? reason ?? 'See its log.';
  const cause = `${runner} ${container ?? ''}`;
  return error(statement, { ...(rule !== undefined && { rule }), platform, cause, remedy, ignorable: false });
}

function misnamed(test: JvmTest): Found {
  const { platform, description } = test.jvm;
  const asked = namesAskedInVain(test);
  const [first] = asked;
  if (!first) return false;
  const statement = `The JAR's own classes loaded nothing from the bundle on ${description}.`;
  const names = asked.map(({ name }) => name);
  const details: Detail[] = [['asked by', first.className]];
  return error(statement, {
    platform,
    cause: 'misnamed',
    details,
    remedy: describeMismatch(names, test.jar),
  });
}

/** The rest of the bundle has loaded, so a library that lacks something of this machine's may be an optional one. */
function lateFailures({ jar, jvm: { platform, description }, trial }: JvmTest): Problem[] {
  return trial.lateFailures.flatMap(({ file, isRoot, failure }) => {
    const { kind, text } = failure;
    if (!isRoot && UNDEFINED_SYMBOL.test(text)) return [];
    if (trial.failed.some((each) => each.failure.text === text)) return [];
    // A plug-in may expect its host to have been set up, and dlopen would not call its JNI_OnLoad.
    const isDoubtful = !isRoot && (kind !== 'thrown' || !text.includes(file) || text.includes('JNI version'));
    const report = isDoubtful || leftOutIn(text, jar).length > 0 ? warning : error;
    const remedy = isDoubtful
      ? 'It was loaded on its own. To test it as the binding uses it, give a main class that makes the binding open it.'
      : remedyFor({ failure: text, timedOut: kind === 'timeout' }, jar);
    const statement = `${file} did not load on ${description}: ${text}.`;
    return report(statement, { platform, file, cause: text, details: framesOf(failure), remedy });
  });
}

function remedyFor({ timedOut, failure = '', isAtStart, isWarm }: Omit<Load, 'output'>, jar: JarModel): Text {
  if (isAtStart)
    return timedOut
      ? say`The JVM did not even start the test. Check ${option('jvm-arg')}, or raise ${option('timeout')}.`
      : say`The JVM did not even start the test. Check ${option('jvm-arg')} against the JVM's output in the smoke test's log.`;
  if (isWarm && hasOwnLayout(jar))
    return "Have the JAR's loader allow for the files that an earlier start has left.";
  if (timedOut)
    return say`Look for a wait in the library's initialisers or JNI_OnLoad, or raise ${option('timeout')}.`;
  if (/version .(GLIBCXX|CXXABI)_.* not found/.test(failure))
    return say`It needs a newer C++ runtime than this system has. Build it on the oldest that you support. If it is prebuilt and brings its own, as from conda, collect with ${option('include', "'libstdc++*'")}.`;
  if (/version .* not found/.test(failure))
    return 'It was built for a newer system than this one. Build it on the oldest that you support.';
  if (failure.startsWith('the JVM'))
    return "Look at the JVM's output in the smoke test's log, and at the library's initialisers and JNI_OnLoad.";
  const suspects = leftOutIn(failure, jar);
  if (suspects.length > 0)
    return `The bundle leaves ${someOf(suspects)} to the user's machine. Install that on this one too, or bundle it.`;
  if (hasOwnLayout(jar))
    return say`The test found no way to run the JAR's own loader, and loaded the library itself. If the classes are in another JAR, give that with ${option('classpath')}. If the loader prepares something, give a ${option('main-class')} that runs it.`;
  return 'Users would get the same error. Mend its cause, and collect again.';
}
