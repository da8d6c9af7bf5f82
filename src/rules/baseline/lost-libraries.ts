import { isByName } from '../../binding/load-api.ts';
import { labelOf, subjectOf, type BundledLibrary } from '../../libraries/folder.ts';
import { bundledNeedsOf } from '../../libraries/needs.ts';
import { unversioned, versionsIn } from '../../libraries/versioned-names.ts';
import { jnaFolderOf } from '../../libraries/jna-layout.ts';
import { without } from '../../model/text.ts';
import { flattened } from '../../scan/model.ts';
import { exportsSomeOf } from '../../scan/served-classes.ts';
import { error, type Found, type Problem, warning } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { namesVersion, pathWordsOf, stringChanges, stringsOf, type StringChanges } from './class-strings.ts';
import { libraryPairs, resourceOf, type LibraryPair } from './library-pairs.ts';

type Releases = Scopes['baseline'];

interface Evidence {
  /** Those of this release's classes. */
  readonly strings: ReadonlySet<string>;
  readonly changes: StringChanges;
  /** Most libraries have moved, by more than a version. */
  readonly isNewLayout: boolean;
}

/** Libraries that have moved or gone, while the classes that ask for them have not changed to match. */
export function lostLibraries(releases: Releases): Found[] {
  const pairs = libraryPairs(releases).filter((pair) => isUpToOwnLoader(pair, releases));
  const displaced = pairs.filter(({ old, now }) => !now || resourceOf(now) !== resourceOf(old));
  if (displaced.length === 0) return [];
  const moved = displaced.filter(({ old, now }) => now && placeOf(now) !== placeOf(old));
  const evidence = {
    strings: stringsOf(releases.jar),
    changes: stringChanges(releases.baseline, releases.jar),
    isNewLayout: 2 * moved.length > pairs.length,
  };
  return displaced.map((pair) => {
    const { old, now } = pair;
    if (now && (isSpeltOut(now, evidence) || isWhereJnaLooks(pair, releases))) return false;
    if (isSpeltOut(old, evidence)) return describe(pair, error, 'The classes still have the old path.');
    if (now ? isMoveMatched(old, now, evidence) : isLossMatched(pair, releases, evidence)) return false;
    return flattened(releases.jar).classes.length > 0
      ? describe(pair, warning, 'No class shows a change that matches.')
      : describe(pair, warning, 'Its loader is in another JAR, and may still look for it.');
  });
}

const placeOf = (library: BundledLibrary): string => unversioned(resourceOf(library));

/** A turnkey.xml changes along with its folder. */
const isUpToOwnLoader = ({ platform, old }: LibraryPair, { jar }: Releases): boolean =>
  old.path !== undefined &&
  flattened(jar).folders.some((folder) => folder.platform === platform && folder.layout === 'own');

/** A bare name, or one after a slash, may be only the end of a path. */
function isSpeltOut(library: BundledLibrary, { strings }: Evidence): boolean {
  const path = resourceOf(library);
  return path.includes('/') && (strings.has(path) || strings.has(`/${path}`));
}

/** JNA's loader is in its own JAR, and its folders are known. */
const isWhereJnaLooks = ({ platform, old, now }: LibraryPair, { jar }: Releases): boolean =>
  now !== undefined &&
  resourceOf(now) === `${jnaFolderOf(platform)}/${old.name}` &&
  flattened(jar).classes.some(({ loadCalls }) => loadCalls.some(isByName));

function describe({ platform, old, now }: LibraryPair, report: typeof error, reason: string): Problem {
  return report(`The baseline's ${labelOf(old)} ${now ? `is now ${labelOf(now)}` : 'is gone'}. ${reason}`, {
    ...subjectOf(platform, old),
    cause: `${now ? 'moved' : `${unversioned(old.name)} is gone`}. ${reason}`,
    remedy:
      'Put it back, or change the loader to match. A smoke test on that platform shows what the loader finds.',
  });
}

function isMoveMatched(
  old: BundledLibrary,
  now: BundledLibrary,
  { strings, changes, isNewLayout }: Evidence,
): boolean {
  if (placeOf(old) === placeOf(now)) {
    // A loader may read the version from a resource, so only one that is left behind in the classes counts.
    const isNamed = (library: BundledLibrary, other: BundledLibrary): boolean =>
      (library.name !== other.name && strings.has(library.name)) ||
      without(versionsIn(resourceOf(library)), versionsIn(resourceOf(other))).some(
        (version) => version.length > 2 && namesVersion(strings, version),
      );
    return isNamed(now, old) || !isNamed(old, now);
  }
  const [before, after] = [pathWordsOf(placeOf(old)), pathWordsOf(placeOf(now))];
  const differing = [...without(before, after), ...without(after, before)];
  // Loaders change for many reasons, so that alone does not explain why one library of many has a new word in its path.
  if (changes.inLoader && (isNewLayout || differing.length === 0)) return true;
  return differing.some((word) => changes.words.has(word));
}

function isLossMatched(
  { platform, old }: LibraryPair,
  { jar, baseline }: Releases,
  { strings, changes }: Evidence,
): boolean {
  const hasChanged = (words: readonly string[]): boolean => words.some((word) => changes.words.has(word));
  const earlier = flattened(baseline).folders.filter((folder) => folder.platform === platform);
  const otherBuild = earlier
    .flatMap(({ libraries }) => libraries)
    .find((each) => each !== old && each.name === old.name);
  if (otherBuild) return hasChanged(without(pathWordsOf(placeOf(old)), pathWordsOf(placeOf(otherBuild))));
  if (strings.has(old.name)) return false;
  // A dependency that is still needed has its own finding.
  if (earlier.flatMap(bundledNeedsOf).some(({ to }) => to === old)) return true;
  const isServed = exportsSomeOf([old]);
  if (flattened(baseline).classes.some(isServed) && !flattened(jar).classes.some(isServed)) return true;
  return hasChanged(pathWordsOf(unversioned(old.name)));
}
