import type { ClassSummary, NativeMethod } from '../../binding/class-summary.ts';
import { classPrefix, jniNames, undecorated, unmangled } from '../../formats/classfile/jni-names.ts';
import { labelOf, subjectOf, type NativeFolder } from '../../libraries/folder.ts';
import { SEVERITIES, type Severity } from '../../model/finding.ts';
import { systemOf } from '../../model/platform.ts';
import { someOf } from '../../model/text.ts';
import { defineRule, error, provisionalWarning, warning, type Problem } from '../rule.ts';
import { severityByReach } from './reach-severity.ts';

export const mangledNative = defineRule('mangled-native', {
  folder: ({ folder, classes }) => mangledIn(folder, classes),
});

function mangledIn(
  { platform, libraries }: NativeFolder,
  classes: readonly ClassSummary[] | undefined,
): Problem[] {
  // A C++ overload beside a proper export does no harm.
  const proper = new Set(libraries.flatMap(({ facts }) => facts.jniExports.map(undecorated)));
  return libraries.flatMap((library) => {
    const names = library.facts.jniExports
      .flatMap((exported) => unmangled(exported) ?? [])
      .filter((name) => !proper.has(name));
    if (names.length === 0) return [];
    const methodsOf = (name: string): NativeMethod[] | undefined => methodsNamed(name, classes ?? []);
    const severityOf = (name: string): Severity | undefined => {
      const severities = methodsOf(name)?.map(({ reaches }) =>
        severityByReach(reaches, systemOf(platform), []),
      );
      return severities ? SEVERITIES.find((each) => severities.some((own) => own === each)) : 'error';
    };
    const harmful = names.filter((name) => severityOf(name) !== undefined);

    const cause = `exports ${someOf(harmful.length > 0 ? harmful : names, 3)} under a C++ name, which the JVM does not look for.`;
    const statement = `${labelOf(library)} ${cause}`;
    const subject = { ...subjectOf(platform, library), cause, names };
    if (harmful.length === 0)
      return warning(statement, {
        ...subject,
        remedy: 'Its class has no such method that users can reach, so remove or rename it.',
      });
    const remedy =
      'Declare it extern "C". If a header from javac -h already does, its parameters differ from the header\'s.';
    // A class whose other functions are found by name is not registered.
    const isAmongExports = (name: string): boolean =>
      methodsOf(name)?.some(({ owner }) =>
        [...proper].some((each) => each.startsWith(classPrefix(owner))),
      ) === true;
    const certain = harmful.filter((name) => severityOf(name) === 'error');
    if (proper.has('JNI_OnLoad') && !certain.some(isAmongExports))
      return provisionalWarning(`${statement} It works only if JNI_OnLoad registers it.`, {
        ...subject,
        remedy,
      });
    // Without the classes it may be a leftover, so merge decides.
    return (classes && certain.length > 0 ? error : warning)(statement, { ...subject, remedy });
  });
}

/** The methods that a function could serve. Undefined if its class is not at hand. */
function methodsNamed(name: string, classes: readonly ClassSummary[]): NativeMethod[] | undefined {
  const owners = classes.filter(
    (each) => each.nativeMethods.length > 0 && name.startsWith(classPrefix(each.name)),
  );
  const methods = owners.flatMap(({ nativeMethods }) => nativeMethods);
  return owners.length > 0 ? methods.filter((method) => jniNames(method).includes(name)) : undefined;
}
