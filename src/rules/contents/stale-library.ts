import { labelOf, type BundledLibrary, type NativeFolder } from '../../libraries/folder.ts';
import { bundledNeedsOf } from '../../libraries/needs.ts';
import { unversioned, versionsIn } from '../../libraries/versioned-names.ts';
import { groupBy, memoized } from '../../model/collections.ts';
import { formatSize } from '../../model/text.ts';
import { compareVersions } from '../../model/version.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { changedSignatures } from '../baseline/changed-signatures.ts';
import { namesVersion, stringsOf } from '../baseline/class-strings.ts';
import { librariesOn, libraryPairs } from '../baseline/library-pairs.ts';
import { aboutLibrary } from '../library/each-library.ts';
import { defineRule, warning, type Found } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { checkLibrariesAmongSources } from '../stage/copied-libraries.ts';
import { staleCopies } from './stale-copies.ts';

export const staleLibrary = defineRule('stale-library', {
  assembly: staleCopies,
  jar: ({ jar }) => flattened(jar).folders.flatMap((folder) => leftOversIn(folder, jar)),
  baseline: (releases) => [...changedSignatures(releases), ...keptVersions(releases)],
  staging: checkLibrariesAmongSources,
});

const versionOf = (library: BundledLibrary): string =>
  versionsIn(labelOf(library)).findLast((each) => each.includes('.')) ?? '';

const numbersOf = (version: string): string => version.match(/\d+/g)?.join('.') ?? '';

/** `1.2` and `1.2.3` are two names for one release, as where links were copied. */
const isOlder = (version: string, than: string): boolean =>
  !than.startsWith(`${version}.`) && compareVersions(numbersOf(version), numbersOf(than)) < 0;

/**
 * Builds for several versions of something else, such as OpenSSL or CUDA, look the same. So the classes or the JAR's
 * name must have the newer version, and nothing may ask for the older.
 */
function leftOversIn(folder: NativeFolder, jar: JarModel): Found[] {
  if (folder.layout !== 'own') return [];
  const versioned = folder.libraries.filter((each) => versionOf(each) !== '');
  const groups = [...groupBy(versioned, (each) => unversioned(labelOf(each))).values()].filter(
    ({ length }) => length > 1,
  );
  if (groups.length === 0) return [];
  const strings = [jar.fileName ?? '', ...stringsOf(jar)];
  const needed = new Set(bundledNeedsOf(folder).map(({ to }) => to));
  const isUsed = (library: BundledLibrary): boolean =>
    needed.has(library) || namesVersion(strings, versionOf(library));
  return groups.flatMap((group) =>
    group.map((library) => {
      const current = group.find((each) => isOlder(versionOf(library), versionOf(each)) && isUsed(each));
      if (!current || isUsed(library)) return false;
      const statement = `is left over from an older release. Nothing asks for it, and users download it all the same.`;
      const problem = warning(statement, {
        cause: `left over: ${versionOf(library)}`,
        details: [
          ['in use', labelOf(current)],
          ['size', formatSize(library.size)],
        ],
        remedy: 'Clean the build folder before the JAR is packed.',
      });
      return aboutLibrary(folder.platform, library, problem);
    }),
  );
}

/** Libraries that are still named for a version which the classes have left, with no newer one beside them. */
function keptVersions(releases: Scopes['baseline']): Found[] {
  const kept = libraryPairs(releases).filter(
    ({ old, now }) => now && versionOf(old) !== '' && versionOf(old) === versionOf(now),
  );
  if (kept.length === 0) return [];
  const [before, after] = [stringsOf(releases.baseline), stringsOf(releases.jar)];
  const isLeft = memoized(
    (version: string) => after.size > 0 && namesVersion(before, version) && !namesVersion(after, version),
  );
  return kept.map(({ platform, old, now = old }) => {
    const builds = librariesOn(platform, releases.jar).filter(
      (each) => unversioned(labelOf(each)) === unversioned(labelOf(now)),
    );
    if (builds.length > 1 || now.facts.jniExports.length === 0 || !isLeft(versionOf(now))) return false;
    const statement = `is still named for ${versionOf(now)}, a version that the baseline's classes had and these do not.`;
    const remedy = 'Build it again for this release, under the name that the loader asks for.';
    return aboutLibrary(platform, now, warning(statement, { remedy }));
  });
}
