import type { LoadCall } from '../../binding/load-calls.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { isJdkLibrary } from '../../libraries/system-libraries.ts';
import { asksForBundle, mayLoadBundle, usesBundle } from '../../scan/binding-classes.ts';
import { hasOwnLayout } from '../../scan/model.ts';
import { isProvedByMain, type JvmTest } from '../../smoke-test/jvm-test.ts';
import { error, warning, type Problem } from '../rule.ts';
import { namesOfRoots, quoted } from './root-names.ts';

/**
 * The calls of System.loadLibrary that must fail, and that the test could not run: they come with the first native
 * call, or in an initializer that stopped before them.
 */
export function lazyLoadsMissing(test: JvmTest): Problem[] {
  const { jar, jvm } = test;
  const { platform } = jvm;
  if (hasOwnLayout(jar)) return [];
  const isKnownUser = usesBundle(jar);
  const hasOtherLoad = mayLoadBundle(jar);
  const stopped = test.trial.failed
    .filter(({ diagnosis }) => ['missing-class', 'other'].includes(diagnosis.kind))
    .map(({ summary }) => summary);
  return [...test.trial.initialized, ...stopped].flatMap((summary) => {
    const wasRun = ({ method, requiredBy }: LoadCall): boolean =>
      (method === '<clinit>' || requiredBy === 'initializer') && !stopped.includes(summary);
    const isUnavoidable = (call: LoadCall): boolean =>
      !wasRun(call) &&
      !call.isCaught &&
      (call.requiredBy !== undefined || (isKnownUser(summary) && !hasOtherLoad));
    const calls = summary.loadCalls.filter(({ callee }) => callee.endsWith('.loadLibrary'));
    const [name] = calls.flatMap((call) =>
      call.argument !== undefined &&
      !asksForBundle(call, jar) &&
      !isJdkLibrary(call.argument) &&
      isUnavoidable(call)
        ? call.argument
        : [],
    );
    if (name === undefined) return [];
    // With several calls it may choose by the system.
    const isDoubtful =
      calls.some((call) => asksForBundle(call, jar)) ||
      isProvedByMain(test) ||
      (!isKnownUser(summary) && summary.isGuarded);
    const file = dotted(summary.name);
    const statement = `${file} loads ${quoted([name])} for its native methods, and ${platform} has only ${namesOfRoots(jar.folders)}.`;
    const remedy =
      'Collect that library too, or mend the name. If users install it themselves, ignore this rule for the class.';
    return (isDoubtful ? warning : error)(statement, {
      platform,
      file,
      cause: `${file} loads ${name}`,
      remedy,
    });
  });
}
