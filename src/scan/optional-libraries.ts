// Finds the libraries that a JAR with its own loader can do without.
import type { ClassSummary } from '../binding/class-summary.ts';
import { REACH } from '../binding/interpreter/conditions.ts';
import type { Mention } from '../binding/mentions.ts';
import { isJni, type BundledLibrary, type NativeFolder } from '../libraries/folder.ts';
import { namesLibrary } from '../libraries/load-names.ts';
import { bundledNeedsOf, reachableFrom } from '../libraries/needs.ts';
import { groupBy, highestBy, memoized } from '../model/collections.ts';
import { leafOf } from '../model/glob.ts';
import { systemOf, type System } from '../model/platform.ts';
import type { JarModel } from './model.ts';
import { libraryStem } from './platform-from-path.ts';
import { exportsSomeOf } from './served-classes.ts';

const jniFunctionsOf = ({ facts }: BundledLibrary): string[] =>
  facts.jniExports.filter((name) => name.includes('Java_'));

/** They share half of their functions or more, so a loader takes one or the other. */
export function areAlternatives(a: BundledLibrary, b: BundledLibrary): boolean {
  const [ofA = [], ofB = []] = [a, b].map((each) =>
    isJni(each) ? jniFunctionsOf(each) : [...(each.exports ?? [])],
  );
  const others = new Set(ofB);
  return 2 * ofA.filter((name) => others.has(name)).length >= Math.max(ofA.length, ofB.length, 1);
}

/** A library, or a file that should be one. */
type NamedFile = Pick<BundledLibrary, 'name' | 'path'>;

/** Each platform keeps at least one library that is not optional. TurnKey's metadata loads all that it lists. */
export function optionalLibrariesOf(jar: JarModel): Set<NamedFile> {
  const own = jar.folders.filter(({ layout }) => layout === 'own');
  return new Set(
    [...groupBy(own, ({ platform }) => platform).values()].flatMap((each) => optionalAmong(each, jar)),
  );
}

/** As libhidapi-libusb does libhidapi. */
function extendsName({ name }: NamedFile, plain: NamedFile): boolean {
  const [stem, plainStem] = [libraryStem(name), libraryStem(plain.name)];
  return stem === plainStem ? name.length > plain.name.length : stem.includes(plainStem);
}

function optionalAmong(folders: readonly [NativeFolder, ...NativeFolder[]], jar: JarModel): NamedFile[] {
  const system = systemOf(folders[0].platform);
  const libraries = folders.flatMap((folder) => folder.libraries);
  const needs = folders.flatMap(bundledNeedsOf);
  const needed = new Set(needs.map(({ to }) => to));
  const roots = libraries.filter((library) => isJni(library) || !needed.has(library));
  const unusable = jar.defects.flatMap((each) =>
    each.platform === folders[0].platform ? (each.unusable ?? []) : [],
  );
  if (roots.length + unusable.length < 2) return [];

  const mentionsOf = memoized((library: NamedFile) => {
    const all = jar.mentions.filter(({ text }) => namesLibrary(text, library));
    // Beside its path, a bare name is more likely that of a temporary file or folder.
    const paths = all.filter(({ text }) => text.includes('/'));
    return paths.length > 0 ? paths : all;
  });
  /** Undefined for a library whose name the loader puts together. */
  const certaintyOf = memoized((library: NamedFile): number | undefined =>
    mentionsOf(library).length > 0
      ? Math.max(...mentionsOf(library).map((each) => certainty(each, system)))
      : undefined,
  );
  const isLessCertain = (library: NamedFile, than: NamedFile): boolean =>
    (certaintyOf(library) ?? Infinity) < (certaintyOf(than) ?? -Infinity);

  const isSpecialBuildOf = (library: NamedFile, plain: NamedFile): boolean =>
    extendsName(library, plain) && !isLessCertain(plain, library);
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
    roots.some(
      (other) =>
        isLessCertain(library, other) ||
        (isSpecialBuildOf(library, other) && areAlternatives(library, other)),
    );

  const kept = roots.filter((library) => !isOptional(library));
  // However the loader gets to it, the binding is nothing without one build of the library that has most of its functions.
  const main = highestBy(roots.filter(isJni), (library) => jniFunctionsOf(library).length);
  const hasMain = main.some((one) => kept.some((other) => other === one || areAlternatives(one, other)));
  const required = reachableFrom(hasMain ? kept : [...kept, ...main], needs);
  // Of a file that cannot be read, only its name tells.
  const isSpare = (file: NamedFile): boolean =>
    ![...required].some(({ facts }) => facts.dependencies.some(({ name }) => leafOf(name) === file.name)) &&
    kept.some((other) => isLessCertain(file, other) || (isJni(other) && isSpecialBuildOf(file, other)));
  return required.size === 0
    ? []
    : [...libraries.filter((each) => !required.has(each)), ...unusable.filter(isSpare)];
}

const CERTAIN = REACH.always;

/** A load whose failure is caught counts for less than the fallback that follows it, which is behind a condition. */
const certainty = ({ reaches, isCaught }: Mention, system: System): number =>
  reaches[system] - (isCaught ? 1.5 : 0);

const isOptionalClass = ({ isDispensable, reaches }: ClassSummary, system: System): boolean =>
  isDispensable || reaches[system] < REACH.always;
