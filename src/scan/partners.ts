// Decides which JARs on the class path hold the classes for a JAR's libraries.
import type { Outlines } from '../binding/binding.ts';
import { ClassIndex } from '../binding/class-index.ts';
import type { OutlinedClass } from '../binding/class-outline.ts';
import { isBindingClass } from '../binding/class-summary.ts';
import { ACC, ClassFile, hasFlag } from '../formats/classfile/class-file.ts';
import { memberNamedBy, undecorated, unmangled } from '../formats/classfile/jni-names.ts';
import { packageNameOf } from '../formats/classfile/names.ts';
import { namesLibrary } from '../libraries/load-names.ts';
import { leafOf } from '../model/glob.ts';
import { textsHeld, type WithLibrary } from './library-bytes.ts';
import { librariesOf, type JarModel } from './model.ts';

/** A JAR or a folder on the class path. */
export interface ClassPathEntry extends Outlines {
  readonly hasLibraries: boolean;
}

interface Partnership {
  readonly partners: readonly ClassPathEntry[];
  /** Whether the JAR's libraries have to bind the native methods of a partner's class. */
  readonly isServed: (className: string) => boolean;
}

interface NativeClass {
  readonly name: string;
  readonly methods: readonly string[];
  readonly entry: ClassPathEntry;
}

export async function partnersAmong(
  entries: readonly ClassPathEntry[],
  jar: JarModel,
  withLibrary: WithLibrary,
): Promise<Partnership> {
  const served = await servedAmong(entries.flatMap(nativeClassesIn), jar, withLibrary);
  // A class that has lost all its functions is found by the others in its package.
  const packages = new Set(served.map(({ name }) => packageNameOf(name)));
  const hasOwnClasses = jar.classes.some((each) => isBindingClass(each) || each.waysToLoad.length > 0);
  if (served.length > 0 || hasOwnClasses)
    return {
      partners: entries.filter((each) => served.some(({ entry }) => entry === each)),
      isServed: (name) => packages.has(packageNameOf(name)),
    };

  return { partners: partnersWithoutFunctions(entries, jar), isServed: () => true };
}

/** FFM and JNA leave no trace in a library, and neither does JNI code that has lost its exports. */
function partnersWithoutFunctions(entries: readonly ClassPathEntry[], jar: JarModel): ClassPathEntry[] {
  const all = entries.flatMap(({ classes }) => classes);
  const nearNativeCode = new ClassIndex(all).withUsers(
    all.filter(({ touchesNativeCode }) => touchesNativeCode).map(({ name }) => name),
  );
  const libraries = librariesOf(jar);
  const namesOne = ({ name, outline }: OutlinedClass): boolean =>
    nearNativeCode.has(name) &&
    outline.nameStrings.some((text) => libraries.some((each) => namesLibrary(text, each)));
  const naming = entries.filter(({ classes }) => classes.some(namesOne));
  // Then nothing but JNI can use these libraries, and no others can serve the native methods.
  const isOnlyMatch =
    naming.length === 0 &&
    !entries.some(({ hasLibraries }) => hasLibraries) &&
    !all.some(({ outline }) => outline.usesFfmOrJna);
  return isOnlyMatch ? entries.filter((each) => nativeClassesIn(each).length > 0) : naming;
}

const nativeClassesIn = (entry: ClassPathEntry): NativeClass[] =>
  entry.classes
    .filter(({ touchesNativeCode }) => touchesNativeCode)
    .flatMap(({ name, bytes }) => {
      const natives = new ClassFile(bytes).methods.filter((each) => hasFlag(each, ACC.NATIVE));
      return natives.length > 0 ? { name, entry, methods: natives.map((each) => each.name) } : [];
    });

/** Those that a library has a function for, or names as it would for RegisterNatives. */
async function servedAmong(
  candidates: readonly NativeClass[],
  jar: JarModel,
  withLibrary: WithLibrary,
): Promise<NativeClass[]> {
  const members = librariesOf(jar)
    .flatMap(({ facts }) => facts.jniExports)
    .flatMap((each) => memberNamedBy(unmangled(each) ?? undecorated(each)) ?? []);
  const owners = new Set(members.map(({ owner }) => owner));
  // Functions whose class is nowhere may be for one that was moved to another package.
  const present = new Set([...candidates, ...jar.classes].map(({ name }) => name));
  const strays = new Set(
    members.filter(({ owner }) => !present.has(owner)).map(({ owner, name }) => `${leafOf(owner)}.${name}`),
  );
  const isExported = ({ name, methods }: NativeClass): boolean =>
    owners.has(name) || methods.every((method) => strays.has(`${leafOf(name)}.${method}`));

  // Each text is a pass over the libraries, so the packages go first.
  let named = candidates.filter((each) => !isExported(each) && !each.entry.hasLibraries);
  for (const textsOf of [
    ({ name }: NativeClass) => [packageNameOf(name)],
    ({ name }: NativeClass) => [name],
    ({ methods }: NativeClass) => methods.slice(0, 5),
  ]) {
    const held = await textsHeld(named.flatMap(textsOf), jar, withLibrary);
    named = named.filter((each) => textsOf(each).some((text) => held.has(text)));
  }
  return [...candidates.filter(isExported), ...named];
}
