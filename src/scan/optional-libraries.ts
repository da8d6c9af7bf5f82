// Finds the libraries that a JAR with its own loader can do without.
import type { ClassSummary } from '../binding/class-summary.ts';
import { REACH } from '../binding/interpreter/conditions.ts';
import type { Mention } from '../binding/mentions.ts';
import type { BundledLibrary, NativeFolder } from '../libraries/folder.ts';
import { namesLibrary } from '../libraries/load-names.ts';
import { bundledNeedsOf, reachableFrom } from '../libraries/needs.ts';
import { groupBy, highestBy, memoized } from '../model/collections.ts';
import { systemOf, type System } from '../model/platform.ts';
import type { JarModel } from './model.ts';
import { libraryStem } from './platform-from-path.ts';
import { exportsSomeOf } from './served-classes.ts';

const jniFunctionsOf = ({ facts }: BundledLibrary): string[] =>
  facts.jniExports.filter((name) => name.includes('Java_'));

/** They have mostly the same functions, so a loader takes one or the other. */
export function areAlternatives(a: BundledLibrary, b: BundledLibrary): boolean {
  const [ofA = [], ofB = []] = [a, b].map((each) =>
    each.facts.jniExports.length > 0 ? jniFunctionsOf(each) : [...(each.exports ?? [])],
  );
  const others = new Set(ofB);
  return 2 * ofA.filter((name) => others.has(name)).length > Math.max(ofA.length, ofB.length);
}

/** Each platform keeps at least one library that is not optional. TurnKey's metadata loads all that it lists. */
export function optionalLibrariesOf(jar: JarModel): Set<BundledLibrary> {
  const own = jar.folders.filter(({ layout }) => layout === 'own');
  return new Set(
    [...groupBy(own, ({ platform }) => platform).values()].flatMap((each) => optionalAmong(each, jar)),
  );
}

function optionalAmong(folders: readonly [NativeFolder, ...NativeFolder[]], jar: JarModel): BundledLibrary[] {
  const system = systemOf(folders[0].platform);
  const libraries = folders.flatMap((folder) => folder.libraries);
  const needs = folders.flatMap(bundledNeedsOf);
  const needed = new Set(needs.map(({ to }) => to));
  const isJni = ({ facts }: BundledLibrary): boolean => facts.jniExports.length > 0;
  const roots = libraries.filter((library) => isJni(library) || !needed.has(library));
  if (roots.length < 2) return [];

  const mentionsOf = memoized((library: BundledLibrary) => {
    const all = jar.mentions.filter(({ text }) => namesLibrary(text, library));
    // Beside its path, a bare name is more likely that of a temporary file or folder.
    const paths = all.filter(({ text }) => text.includes('/'));
    return paths.length > 0 ? paths : all;
  });
  /** Undefined for a library whose name the loader puts together. */
  const certaintyOf = memoized((library: BundledLibrary): number | undefined =>
    mentionsOf(library).length > 0
      ? Math.max(...mentionsOf(library).map((each) => certainty(each, system)))
      : undefined,
  );
  const isLessCertain = (library: BundledLibrary, than: BundledLibrary): boolean =>
    (certaintyOf(library) ?? Infinity) < (certaintyOf(than) ?? -Infinity);

  /** As libhidapi-libusb beside libhidapi. */
  const isSpecialBuildOf = (library: BundledLibrary, plain: BundledLibrary): boolean => {
    const [stem, plainStem] = [libraryStem(library.name), libraryStem(plain.name)];
    const isLonger = stem === plainStem ? library.name.length > plain.name.length : stem.includes(plainStem);
    return isLonger && areAlternatives(library, plain) && !isLessCertain(plain, library);
  };
  const isPlugIn = (library: BundledLibrary): boolean =>
    !isJni(library) &&
    roots.some(isJni) &&
    !mentionsOf(library).some((each) => each.isInInitializer && certainty(each, system) === CERTAIN);
  const servesOnlyOptionalClasses = (library: BundledLibrary): boolean => {
    const served = jar.classes.filter(exportsSomeOf([library]));
    return served.length > 0 && served.every((each) => isOptionalClass(each, system));
  };
  const isOptional = (library: BundledLibrary): boolean =>
    isPlugIn(library) ||
    servesOnlyOptionalClasses(library) ||
    roots.some((other) => isLessCertain(library, other) || isSpecialBuildOf(library, other));

  const kept = roots.filter((library) => !isOptional(library));
  // However the loader gets to it, the binding is nothing without one build of the library that has most of its functions.
  const main = highestBy(roots.filter(isJni), (library) => jniFunctionsOf(library).length);
  const hasMain = main.some((one) => kept.some((other) => other === one || areAlternatives(one, other)));
  const required = reachableFrom(hasMain ? kept : [...kept, ...main], needs);
  return required.size === 0 ? [] : libraries.filter((library) => !required.has(library));
}

const CERTAIN = REACH.always;

/** A load whose failure is caught counts for a little less than one that is reached as often. */
const certainty = ({ reaches, isCaught }: Mention, system: System): number =>
  reaches[system] - (isCaught ? 0.5 : 0);

const isOptionalClass = ({ isDispensable, reaches }: ClassSummary, system: System): boolean =>
  isDispensable || reaches[system] < REACH.always;
