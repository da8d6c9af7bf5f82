import type { NativeMethod } from '../binding/class-summary.ts';
import { jniNames, undecorated } from '../formats/classfile/jni-names.ts';
import { dotted } from '../formats/classfile/names.ts';
import { groupBy, uniqueBy } from '../model/collections.ts';
import { bindingClassesOf } from '../scan/binding-classes.ts';
import { textsHeld } from '../scan/library-bytes.ts';
import type { JarModel } from '../scan/model.ts';
import type { OpenBundle } from '../scan/open-bundle.ts';

/** What a JVM showed of RegisterNatives. */
export interface Registrations {
  /** Whether it was bound so. The log has no signatures, so overloads go by their number. */
  has(method: NativeMethod): boolean;
  /** Whether a library holds the texts that it would take to register the method later. */
  mayFollow(method: NativeMethod): boolean;
}

const keyOf = ({ owner, name }: NativeMethod): string => `${dotted(owner)}.${name}`;

/** `runs` has what each JVM logged. */
export async function registrationsOf(
  runs: readonly (readonly string[])[],
  jar: JarModel,
  bundle: OpenBundle,
): Promise<Registrations> {
  const counts = runs.map((names) => groupBy(names, (name) => name));
  const countOf = (method: NativeMethod): number =>
    Math.max(0, ...counts.map((each) => each.get(keyOf(method))?.length ?? 0));
  const libraries = jar.folders.flatMap((folder) => folder.libraries);
  const exported = new Set(libraries.flatMap(({ facts }) => facts.jniExports.map(undecorated)));
  const unexported = uniqueBy(
    bindingClassesOf(jar).flatMap(({ nativeMethods }) => nativeMethods),
    (method) => keyOf(method) + method.descriptor,
  ).filter((method) => !jniNames(method).some((name) => exported.has(name)));
  const overloads = groupBy(unexported, keyOf);
  const isWhole = (method: NativeMethod): boolean =>
    countOf(method) >= (overloads.get(keyOf(method))?.length ?? 1);

  const open = unexported.filter((method) => !isWhole(method));
  const witnesses = unexported.filter((method) => countOf(method) > 0).slice(0, 10);
  const texts = [...open, ...witnesses].flatMap(({ name, descriptor }) => [name, descriptor]);
  const held =
    open.length > 0
      ? await textsHeld(
          texts.flatMap((text) => [text, `${text}\0`]),
          jar,
          bundle.withLibrary,
        )
      : undefined;
  // The names of what was registered show how the library stores them: as C strings, as Rust's, or out of sight.
  const ending = ['\0', ''].find((each) => witnesses.every(({ name }) => held?.has(name + each)));
  const holds = (text: string): boolean => ending === undefined || held?.has(text + ending) === true;

  // A descriptor that another method was registered with says nothing about an overload.
  const accountedFor = new Set(unexported.filter(isWhole).map(({ descriptor }) => descriptor));
  const hasOwnDescriptor = ({ descriptor }: NativeMethod): boolean =>
    holds(descriptor) && !accountedFor.has(descriptor);

  return {
    has(method) {
      if (isWhole(method) || countOf(method) === 0) return isWhole(method);
      // Some overloads were registered. The descriptors in the library tell which, if they account for the number.
      const all = overloads.get(keyOf(method)) ?? [];
      return (
        [all.filter(({ descriptor }) => holds(descriptor)), all.filter(hasOwnDescriptor)]
          .find(({ length }) => length === countOf(method))
          ?.some(({ descriptor }) => descriptor === method.descriptor) === true
      );
    },
    mayFollow: (method) => holds(method.name) && (countOf(method) === 0 || hasOwnDescriptor(method)),
  };
}
