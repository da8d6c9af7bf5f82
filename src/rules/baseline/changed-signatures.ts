import type { NativeMethod } from '../../binding/class-summary.ts';
import { REACH } from '../../binding/interpreter/conditions.ts';
import { exportsFor, undecorated } from '../../formats/classfile/jni-names.ts';
import { dotted } from '../../formats/classfile/names.ts';
import type { BundledLibrary } from '../../libraries/folder.ts';
import { groupBy } from '../../model/collections.ts';
import { systemOf, type Platform } from '../../model/platform.ts';
import { someOf, sortedUnique } from '../../model/text.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { jniClassesOf, nativeMethodsOf } from '../bindings/jni-methods.ts';
import { aboutLibrary } from '../library/each-library.ts';
import { error, warning, type Found } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { librariesOn, libraryPairs } from './library-pairs.ts';

interface Change {
  readonly before: NativeMethod;
  readonly after: NativeMethod;
}

/** Native methods with a new signature, whose function is in a library that has not changed by a byte. */
export function changedSignatures(releases: Scopes['baseline']): Found[] {
  const changes = changesBetween(releases.baseline, releases.jar);
  if (changes.length === 0) return [];
  const builds = libraryPairs(releases).flatMap(({ platform, old, now }) => {
    if (!now) return [];
    const bound = changes.filter((change) =>
      binds(now, change, platform, librariesOn(platform, releases.jar)),
    );
    return { platform, library: now, bound, isRebuilt: old.sha256 !== now.sha256 };
  });
  return builds.map(({ platform, library, bound, isRebuilt }) => {
    if (isRebuilt || bound.length === 0) return false;
    const rebuilt = builds.filter(
      (each) => each.isRebuilt && each.bound.some((change) => bound.includes(change)),
    );
    // If no build has changed, the new signature may be a correction.
    const isCertain =
      rebuilt.length > 0 &&
      bound.some((change) => changesValues(change) && exportsBoth(library, change, platform));
    const names = sortedUnique(bound.map(({ after }) => `${dotted(after.owner)}.${after.name}`));
    const statement = `is the baseline's file, but the signature of ${someOf(names, 5)} has changed. The function still expects the old one.`;
    const problem = (isCertain ? error : warning)(statement, {
      names,
      details: [
        ...bound
          .slice(0, 5)
          .map(({ before, after }) => `${signatureOf(before)} is now ${signatureOf(after)}`),
        ['rebuilt on', someOf(sortedUnique(rebuilt.map((each) => each.platform)))],
      ],
      remedy:
        'Build it again from the same source as the classes. A header from javac -h makes the compiler check each signature.',
    });
    return aboutLibrary(platform, library, problem);
  });
}

const signatureOf = ({ isStatic, name, descriptor }: NativeMethod): string =>
  `${isStatic ? 'static ' : ''}${name}${descriptor}`;

/** Each new signature, with each one of the same name that is gone. */
function changesBetween(baseline: JarModel, jar: JarModel): Change[] {
  const byName = (model: JarModel) =>
    groupBy(nativeMethodsOf(jniClassesOf(flattened(model))), ({ owner, name }) => `${owner}.${name}`);
  const onlyIn = (methods: readonly NativeMethod[], others: readonly NativeMethod[]): NativeMethod[] =>
    methods.filter((method) => !others.map(signatureOf).includes(signatureOf(method)));
  const earlier = byName(baseline);
  return [...byName(jar)].flatMap(([name, methods]) => {
    const had = earlier.get(name) ?? [];
    return onlyIn(methods, had).flatMap((after) => onlyIn(had, methods).map((before) => ({ before, after })));
  });
}

/** Whether the library gives the old and the new method the same function. */
function exportsBoth({ facts }: BundledLibrary, { before, after }: Change, platform: Platform): boolean {
  const old = exportsFor(before, platform);
  return exportsFor(after, platform).some((name) => old.includes(name) && facts.jniExports.includes(name));
}

/** A method that nothing exports is taken to be registered, if only one library of the platform can do that. */
function binds(
  library: BundledLibrary,
  change: Change,
  platform: Platform,
  all: readonly BundledLibrary[],
): boolean {
  if (exportsBoth(library, change, platform)) return true;
  const names = [change.before, change.after].flatMap((method) => exportsFor(method, platform));
  const registrars = all.filter(({ facts }) =>
    facts.jniExports.some((name) => undecorated(name) === 'JNI_OnLoad'),
  );
  return (
    change.after.reaches[systemOf(platform)] !== REACH.never &&
    registrars.includes(library) &&
    registrars.every(({ name }) => name === library.name) &&
    !all.some(({ facts }) => names.some((name) => facts.jniExports.includes(name)))
  );
}

/** All references are passed alike, and a function may not care which class it gets. */
function changesValues({ before, after }: Change): boolean {
  const shapeOf = ({ descriptor }: NativeMethod): string => descriptor.replace(/\[*L[^;]*;|\[+./g, 'L');
  return shapeOf(before) !== shapeOf(after);
}
