import type { ClassSummary, NativeMethod } from '../../binding/class-summary.ts';
import { jniNames } from '../../formats/classfile/jni-names.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { groupBy } from '../../model/collections.ts';
import { systemOf } from '../../model/platform.ts';
import { flattened } from '../../scan/model.ts';
import type { Registrations } from '../../smoke-test/registrations.ts';
import { defineRule, error, provisionalWarning, warning, type Problem } from '../rule.ts';
import { jniExportsOf, type JniExports } from './jni-exports.ts';
import { jniClassesOf } from './jni-methods.ts';
import { severityByReach } from './reach-severity.ts';

/** The JVM tries the short name first, so where that is exported, every overload gets the same function. */
export const ambiguousNative = defineRule('ambiguous-native', {
  jar({ jar }) {
    const whole = flattened(jar);
    return jniExportsOf(whole.folders).flatMap((here) => sharedIn(jniClassesOf(whole), here, undefined));
  },
  nativeMethods: ({ jar, registrations }) =>
    jniExportsOf(jar.folders).flatMap((here) => sharedIn(jniClassesOf(jar), here, registrations)),
});

function sharedIn(
  classes: readonly ClassSummary[],
  here: JniExports,
  registrations: Registrations | undefined,
): Problem[] {
  const severityOf = ({ reaches }: NativeMethod) => severityByReach(reaches, systemOf(here.platform), []);
  const isReached = (method: NativeMethod): boolean => severityOf(method) !== undefined;
  // Each release of a multi-release JAR may give a method another signature, so only one class file's methods count.
  return classes
    .flatMap(({ nativeMethods }) => [
      ...groupBy(nativeMethods.filter(isReached), (method) => here.exportFor(method)),
    ])
    .flatMap(([exported, overloads]) => {
      const [first] = overloads;
      if (exported === undefined || overloads.length === 1 || registrations?.has(first)) return [];
      const isOpen = !registrations && here.mayRegister;
      const isDeliberate = differOnlyInArrays(overloads);
      const effect = isDeliberate
        ? 'That works only if the function takes any kind of array'
        : `All but one get arguments of the wrong types${isOpen ? ', unless JNI_OnLoad registers them' : ''}`;
      const names = overloads.map((method) => jniNames(method)[1]);
      const details = names.slice(0, 5).map((name) => ['needs', name] as const);
      const statement = `${dotted(first.owner)} has ${overloads.length} native methods named ${first.name}, and on ${here.platform} they all get the function ${exported}. ${effect}.`;
      const remedy = 'Export each under its long name, as javac -h writes them, and remove the short one.';
      // The function fits one of them, and we cannot tell which.
      const isCertain = !isDeliberate && overloads.every((method) => severityOf(method) === 'error');
      const report = isOpen ? provisionalWarning : isCertain ? error : warning;
      return report(statement, {
        platform: here.platform,
        file: dotted(first.owner),
        cause: `${names.join()}: ${effect}`,
        names,
        details,
        remedy,
      });
    });
}

/** One function can serve them all with GetPrimitiveArrayCritical. */
function differOnlyInArrays(overloads: readonly NativeMethod[]): boolean {
  const erased = ({ descriptor }: NativeMethod): string =>
    descriptor.replace(/\[*L[^;]*;|\[+./g, (type) =>
      /^(\[.|Ljava\/lang\/Object;)$/.test(type) ? '[' : type,
    );
  return new Set(overloads.map(erased)).size === 1;
}
