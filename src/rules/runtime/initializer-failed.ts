import { isBindingClass, type ClassSummary } from '../../binding/class-summary.ts';
import { REACH } from '../../binding/interpreter/conditions.ts';
import { goesToJvm, isByName } from '../../binding/load-api.ts';
import type { LoadCall } from '../../binding/load-calls.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { groupBy, uniqueBy } from '../../model/collections.ts';
import { systemOf } from '../../model/platform.ts';
import { someOf } from '../../model/text.ts';
import { option, say, type Detail, type Text } from '../../model/wording.ts';
import { asksForBundle, isBundled, usesBundle } from '../../scan/binding-classes.ts';
import { hasOwnLayout, prefixesOf, type JarModel } from '../../scan/model.ts';
import { isOfTurnKey, libraryNotFoundIn } from '../../smoke-test/diagnosis.ts';
import {
  hasLoadedCopies,
  hasLoadedNothing,
  isProvedByMain,
  type JvmTest,
} from '../../smoke-test/jvm-test.ts';
import { describeException } from '../../smoke-test/jvm/probe.ts';
import type { ClassFailure } from '../../smoke-test/trial.ts';
import { isServedOnlyByUnloaded } from '../../smoke-test/unloaded.ts';
import { namesOfRoots, quoted } from '../loader/root-names.ts';
import { defineRule, error, warning, type Problem } from '../rule.ts';
import { framesOf } from './crash.ts';
import { leftOutIn } from './mapped.ts';
import { namesAskedInVain } from './misnamed-library.ts';
import { callLoader } from './remedies.ts';

export const initializerFailed = defineRule('initializer-failed', {
  initializers(test) {
    // That one cause is load-failed.
    if (namesAskedInVain(test).length > 0) return [];
    const own = test.trial.failed.filter(
      (each) => !['missing-class', 'follow-up'].includes(each.diagnosis.kind) && !onlyLackedSetUp(each, test),
    );
    const alike = groupBy(own, ({ failure }) => failure.text);
    return [
      ...[...alike.values()].flatMap((group) => failed(group, test)),
      ...swallowed(test),
      ...leftWithoutLibrary(test),
    ];
  },
});

/** It failed on its own, and not in the main class, which has prepared the binding as users do. */
const onlyLackedSetUp = ({ summary, diagnosis }: ClassFailure, test: JvmTest): boolean =>
  isProvedByMain(test) &&
  ['crash', 'unbound-method', 'other'].includes(diagnosis.kind) &&
  test.main?.initialized.has(summary.name) === true;

function failed([first, ...others]: readonly [ClassFailure, ...ClassFailure[]], test: JvmTest): Problem[] {
  const { platform, description } = test.jvm;
  // The main class has done a set-up that the binding needs before it can load.
  if (isProvedByMain(test) && test.trial.loadedBy === 'probe') return [];
  const file = dotted(first.summary.name);
  const doubt = doubtAbout(first, test);
  const statement = `${file} fails to initialize on ${description}: ${first.failure.text}.`;
  const cause = `${file}: ${first.failure.text}`;
  const details: Detail[] = [
    ['and so do', someOf(others.map(({ summary }) => dotted(summary.name)))],
    ...framesOf(first.failure),
  ];
  const remedy = doubt ?? remedyFor(first, test.jar);
  return [(doubt === undefined ? error : warning)(statement, { platform, file, cause, details, remedy })];
}

/** Why users may not hit it, and what would settle that. Undefined where they will. */
function doubtAbout(failed: ClassFailure, test: JvmTest): Text | undefined {
  const { failure, diagnosis } = failed;
  if (diagnosis.kind === 'other') {
    return failure.kind === 'timeout'
      ? say`If it waits for a device, that is no fault of the bundle. If it is only slow, raise ${option('timeout')}.`
      : say`If it needs a device, a display or a setting, that is no fault of the bundle. Set it up with ${option('jvm-arg')} or a main class. Otherwise users get the same failure.`;
  }
  if (isProvedByMain(test)) return 'The main class passed. If it does not use this class, have it do so.';
  if (hasLoadedCopies(test))
    return `The JAR's own loader has not run, and may prepare it. ${IF_SET_UP_COMES_FIRST}`;
  if (test.trial.loadedBy === 'classes' && !isCertainlyUsed(failed, test))
    return 'The rest of the binding works, so this class is taken to be optional or for another system. If it is not, give a main class that uses it.';
  if (diagnosis.kind === 'crash') return undefined;
  const skipSwitch = skipSwitchFor(failed, test.jar);
  if (skipSwitch !== undefined)
    return say`Applications have to set ${skipSwitch} and call TurnKey.load themselves. With ${option('loader', 'embedded')} they need do neither.`;
  if (opensOtherLibrary(failed.summary, test.jar))
    return 'That library is not bundled, so it is taken to be one that users install. If it is yours, collect it too.';
  if (lacksOptionalFunction(failed, test))
    return 'The JAR does without this class when it fails, so the function is taken to be optional. If it is not, export it.';
  return isOptional(failed, test)
    ? 'The JAR guards its use of this class, so it is taken to be optional. If it is not, bundle what it needs.'
    : undefined;
}

function isCertainlyUsed({ summary, failure }: ClassFailure, { jar, jvm }: JvmTest): boolean {
  if (usesBundle(jar)(summary)) return true;
  // A library without any function for a class may well be right: the class can be for another system.
  const lacksOwnFunction = failure.chain.some(
    ({ frames: [top] }) => top?.isNative === true && top.className === dotted(summary.name),
  );
  // One that no class of the JAR's uses must be used from outside it.
  const isConditional =
    summary.reaches[systemOf(jvm.platform)] < REACH.always &&
    jar.classes.some(({ references }) => references.includes(summary.name));
  // A class outside the binding is initialized only because it may be the one that loads.
  return isBindingClass(summary) && !isConditional && !lacksOwnFunction;
}

/** The setting by which an application that has loaded the bundle itself keeps the class from asking the JVM for it. */
function skipSwitchFor({ failure, diagnosis }: ClassFailure, jar: JarModel): string | undefined {
  if (diagnosis.kind !== 'library-not-found' || hasOwnLayout(jar)) return undefined;
  const onStack = new Set(failure.chain.flatMap(({ frames }) => frames.map(({ className }) => className)));
  return jar.classes
    .filter(({ name }) => onStack.has(dotted(name)))
    .flatMap(({ loadCalls }) => loadCalls)
    .find((call) => goesToJvm(call) && asksForBundle(call, jar) && call.skipSwitch !== undefined)?.skipSwitch;
}

/** FFM and JNA are often used for the system's libraries, beside the bundled one. */
function opensOtherLibrary(summary: ClassSummary, jar: JarModel): boolean {
  const isOther = (call: LoadCall): boolean =>
    isByName(call) && call.argument !== undefined && !asksForBundle(call, jar);
  return (
    summary.loadCalls.length > 0 && summary.loadCalls.every(isOther) && jar.classes.some(usesBundle(jar))
  );
}

/** As JNA, FFM and jextract say it. */
const FAILED_LOOKUP = /Error looking up function|Symbol not found: |unresolved symbol: /;

/** The rest of the binding works, and catches this class's failure. */
const lacksOptionalFunction = ({ summary, failure }: ClassFailure, { jar, trial }: JvmTest): boolean =>
  failure.chain.some(({ message }) => FAILED_LOOKUP.test(message)) &&
  summary.isDispensable &&
  trial.initialized.some(usesBundle(jar));

function isOptional({ summary, failure }: ClassFailure, test: JvmTest): boolean {
  if (hasLoadedNothing(test)) return false;
  const { jar, trial } = test;
  const lacksOnlyHostLibrary = trial.loadedBy === 'classes' && leftOutIn(failure.text, jar).length > 0;
  return (lacksOnlyHostLibrary || !usesBundle(jar)(summary)) && summary.isGuarded;
}

const IF_SET_UP_COMES_FIRST =
  'If users have to call a set-up method first, give a main class that does so and then uses this class.';

function remedyFor({ failure, diagnosis }: ClassFailure, jar: JarModel): Text {
  if (diagnosis.kind === 'crash')
    return `Look at the native methods that its static initializer calls. ${IF_SET_UP_COMES_FIRST}`;
  if (diagnosis.kind === 'unbound-method')
    return `It needs a native function that is not there by then. Load the library first, and check that it exports the function. ${IF_SET_UP_COMES_FIRST}`;
  if (diagnosis.kind === 'library-not-found') return remedyForLibrary(diagnosis.name, failure.text, jar);
  if (/NoSuch(Field|Method)Error|NoClassDefFoundError/.test(failure.text))
    return 'Native code asks for something that the classes do not have. Build both from the same source, and keep shrinkers and shading away from those names.';
  return 'Users would get the same error. Mend its cause, and build again.';
}

function remedyForLibrary(name: string | undefined, text: string, jar: JarModel): Text {
  if (hasOwnLayout(jar)) return callLoader(jar);
  if (name !== undefined && isBundled(name, jar))
    return say`That call does not look in the JAR. Merge with ${option('loader', 'embedded')}, or call TurnKey.load in its place.`;
  if (name !== undefined)
    return `The code asks for ${quoted([name])}, and the bundle has ${namesOfRoots(jar.folders)}. Collect that library too, or mend the name. If users install it themselves, ignore this rule for the class.`;
  if (text.includes('No file found at'))
    return `The bundle has its libraries under ${prefixesOf(jar).join(', ')}. Give that to TurnKey.load, with YourClass.class::getResourceAsStream: a ClassLoader's method finds nothing.`;
  return say`It looks for its library in a place of its own. To put the library there, merge with ${option('loader', 'own')} and ${option('layout')}.`;
}

/** A class that catches the failure passes its initializer, and then fails at its first native call. */
function swallowed(test: JvmTest): Problem[] {
  const { jar, trial, jvm } = test;
  if (trial.loadedBy === 'classes' || isProvedByMain(test) || hasOwnLayout(jar)) return [];
  return [...groupBy(trial.caught, ({ summary }) => summary)].flatMap(([summary, group]) => {
    const errors = group.map((each) => each.error);
    // An application that calls TurnKey.load itself needs the JVM's own search to fail quietly.
    const ofTurnKey = errors.find(isOfTurnKey);
    const caught = ofTurnKey ?? errors.find((each) => isBundled(libraryNotFoundIn(each) ?? '', jar));
    if (!caught) return [];
    const file = dotted(summary.name);
    const text = describeException(caught);
    const cause = `${file} catches ${text}, and goes on without its library`;
    const remedy = ofTurnKey
      ? remedyForLibrary(undefined, text, jar)
      : say`Its native methods work only where the application has loaded the bundle itself. With ${option('loader', 'embedded')} the class loads it.`;
    const statement = `${cause} on ${jvm.description}.`;
    return (ofTurnKey ? error : warning)(statement, { platform: jvm.platform, file, cause, remedy });
  });
}

/** The rest of the binding has its libraries, so this class may well have a fallback. */
function leftWithoutLibrary({ jar, jvm, trial, main }: JvmTest): Problem[] {
  if (trial.loadedBy !== 'classes' || trial.caught.length === 0) return [];
  const lacking = [trial.load, main ?? trial.load].map(({ mapped }) => isServedOnlyByUnloaded(jar, mapped));
  const caught = uniqueBy(trial.caught.toReversed(), ({ summary }) => summary);
  return caught
    .filter(({ summary }) => summary.loadsWhenInitialized && lacking.every((isLacking) => isLacking(summary)))
    .map(({ summary, error: failure }) => {
      const file = dotted(summary.name);
      const statement = `${file} catches ${describeException(failure)}, and goes on without its library on ${jvm.description}. Its native methods then fail.`;
      return warning(statement, {
        platform: jvm.platform,
        file,
        cause: `${file} has no library`,
        remedy: callLoader(jar),
      });
    });
}
