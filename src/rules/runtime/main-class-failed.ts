import { hasEmbeddedLoader, prefixesOf } from '../../scan/model.ts';
import { defineRule, type Detail, error, option, say, type Text } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { framesOf } from './crash.ts';
import { callLoader, nameMismatch } from './remedies.ts';

export const mainClassFailed = defineRule('main-class-failed', {
  mainClass(test) {
    const { jvm, main: run } = test;
    if (run.failure === undefined) return [];
    const statement = `${run.name} failed on ${jvm.description}: ${run.failure}.`;
    const details: Detail[] = [
      ['it said', /^(?:Exception in thread ".*?" |Error: ).*/m.exec(run.output)?.[0].trim()],
      // As JUnit's console launcher lists them.
      ['first failure', /^Failures \(\d+\):\s+(.+)/m.exec(run.output)?.[1]?.trim()],
      ['because of', /^Failures \(\d+\):[^]*?=> (.+)/m.exec(run.output)?.[1]?.trim()],
      ...framesOf(run),
    ];
    const cause = `${run.name}: ${run.failure}`;
    return error(statement, { platform: jvm.platform, cause, details, remedy: remedyFor(test) });
  },
});

function remedyFor({ jar, main: { name, output, timedOut, mapped } }: Scopes['mainClass']): Text {
  if (timedOut) return say`Have it exit when it is done, or raise ${option('timeout')}.`;
  if (output.includes(`ClassNotFoundException: ${name}`))
    return say`Add the JAR or folder that has it to ${option('classpath')}.`;
  if (output.includes('tools/aqua/turnkey/support'))
    return say`Add the JAR of tools.aqua:turnkey-support to ${option('classpath')}.`;
  if (output.includes('No file found at /'))
    return say`The bundle has its libraries under ${prefixesOf(jar).join(', ')}. Give that to TurnKey.load, or change ${option('prefix')}.`;
  if (!output.includes('UnsatisfiedLinkError')) return "Look at its output in the smoke test's log.";
  const mismatch = nameMismatch(output, jar);
  if (mismatch !== undefined) return mismatch;
  if (!mapped?.inside.length) return callLoader(jar);
  return !hasEmbeddedLoader(jar) && output.includes(' in java.library.path')
    ? 'The bundle was loaded, but System.loadLibrary does not look there. Remove that call.'
    : 'The bundle was loaded, but does not export that function. inspect says why.';
}
