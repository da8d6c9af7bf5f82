import { labelOf, type BundledLibrary } from '../../libraries/folder.ts';
import { unversioned } from '../../libraries/versioned-names.ts';
import { groupBy } from '../../model/collections.ts';
import type { Platform } from '../../model/platform.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { libraryStem } from '../../scan/platform-from-path.ts';
import type { Scopes } from '../scopes.ts';

/** One of the baseline's libraries, and the one that has taken its place. */
export interface LibraryPair {
  readonly platform: Platform;
  readonly old: BundledLibrary;
  readonly now: BundledLibrary | undefined;
}

/** What a loader asks for. The name of a nested JAR is no part of that. */
export const resourceOf = (library: BundledLibrary): string => labelOf(library).replace(/^.*!\//, '');

export const librariesOn = (platform: Platform, jar: JarModel): BundledLibrary[] =>
  flattened(jar).folders.flatMap((folder) => (folder.platform === platform ? folder.libraries : []));

/** For the platforms that both releases have. One with a library that could not be read has been reported. */
export function libraryPairs({ jar, baseline }: Scopes['baseline']): LibraryPair[] {
  const faulty = new Set(flattened(jar).defects.map(({ platform }) => platform));
  return [...groupBy(flattened(baseline).folders, ({ platform }) => platform)].flatMap(
    ([platform, folders]) => {
      const current = librariesOn(platform, jar);
      if (current.length === 0 || faulty.has(platform)) return [];
      const earlier = folders.flatMap(({ libraries }) => libraries);
      const successors = successorsOf(earlier, current);
      return earlier.map((old) => ({ platform, old, now: successors.get(old) }));
    },
  );
}

type Key = (library: BundledLibrary) => string | undefined;

const SAME_PLACE: Key[] = [labelOf, resourceOf, (each) => unversioned(resourceOf(each))];

/** From the strongest evidence to the weakest. */
const SAME_LIBRARY: Key[] = [
  ({ sha256 }) => sha256,
  ({ name }) => unversioned(name),
  ({ name }) => libraryStem(name),
  ({ facts }) => facts.ownName && unversioned(facts.ownName),
  ({ facts }) => facts.jniExports.find((name) => name.includes('Java_')),
];

function successorsOf(
  earlier: readonly BundledLibrary[],
  current: readonly BundledLibrary[],
): Map<BundledLibrary, BundledLibrary> {
  const successors = new Map<BundledLibrary, BundledLibrary>();
  const match = (keyOf: Key, candidates: readonly BundledLibrary[]): void => {
    const byKey = groupBy(candidates, keyOf);
    byKey.delete(undefined);
    for (const old of earlier.filter((each) => !successors.has(each))) {
      const successor = byKey.get(keyOf(old))?.at(-1);
      if (successor) successors.set(old, successor);
    }
  };
  for (const keyOf of SAME_PLACE) match(keyOf, current);
  // A build that was there before, as for armv7, does not succeed the one for armv6.
  const kept = new Set(successors.values());
  const added = current.filter((each) => !kept.has(each));
  for (const keyOf of SAME_LIBRARY) match(keyOf, added);
  return successors;
}
