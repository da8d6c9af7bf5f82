import { posix } from 'node:path';
import { excludedByRpath, isInstalledFolder } from '../../collect/excluded-rpaths.ts';
import { inheritedRpaths } from '../../collect/search-order.ts';
import {
  type BundledLibrary,
  labelOf,
  loadedLibrariesOf,
  type NativeFolder,
  subjectOf,
} from '../../libraries/folder.ts';
import { isInJnaLayout } from '../../libraries/jna-layout.ts';
import { type BundledNeed, bundledNeedsOf } from '../../libraries/needs.ts';
import { groupBy } from '../../model/collections.ts';
import { fileKey, type Platform, systemOf } from '../../model/platform.ts';
import { someOf } from '../../model/text.ts';
import { flattened } from '../../scan/model.ts';
import { defineRule, error, type Found, option, say, warning } from '../rule.ts';
import { aboutLibrary } from './each-library.ts';

export const unreachableDependency = defineRule('unreachable-dependency', {
  search: ({ platform, members }) =>
    members.flatMap((member) => {
      const lost = excludedByRpath(member).filter(({ kind }) => kind !== 'weak');
      if (lost.length === 0 || inheritedRpaths(member).some(isInstalledFolder)) return [];
      const cause = someOf(lost.map(({ name }) => name));
      const statement = `${member.name} needs ${cause}, which is excluded, and it has no search path that leads to a user's copy.`;
      const remedy =
        'Link it with -Wl,-rpath and the folder where users install that, or bundle it. If applications load that library first, ignore this rule.';
      return error(statement, { platform, file: member.name, cause, remedy });
    }),
  assembly: ({ ownLayout }) => ownLayout?.folders.flatMap((folder) => unpackedAlone(folder, 'other')),
  jar: ({ jar }) => flattened(jar).folders.flatMap((folder) => unpackedAlone(folder, 'jna')),
  folder({ folder }) {
    const { platform, layout, libraries } = folder;
    if (systemOf(platform) === 'windows') return [];
    const needs = bundledNeedsOf(folder).filter(({ dependency }) => dependency.kind !== 'weak');
    const lost =
      layout === 'turnkey'
        ? simulateLoad(platform, loadedLibrariesOf(folder), needs)
        : beyondAnyLoader(platform, libraries, needs);

    return lost.map(({ from, dependency, to }) => {
      const edit = from.facts.format === 'elf' ? 'its name and an RPATH of $ORIGIN' : '@loader_path';
      const statement = `${labelOf(from)} needs ${dependency.name}. The JAR has ${labelOf(to)}, but the system's loader does not look there.`;
      const remedy = `Have it referred to by ${edit}, as collect does.`;
      return (layout === 'turnkey' ? error : warning)(statement, {
        ...subjectOf(platform, from),
        cause: `${dependency.name} as ${to.name}`,
        remedy,
      });
    });
  },
});

const HABITS = { jna: 'JNA unpacks one file only', other: 'Most loaders unpack one file only' };

/** One for each library that lies where this loader looks, at the top of a tree whose rest may stay in the JAR. */
function unpackedAlone(folder: NativeFolder, loader: keyof typeof HABITS): Found[] {
  const needs = bundledNeedsOf(folder).filter(
    ({ dependency, from, to }) => dependency.kind !== 'weak' && from !== to,
  );
  const needed = new Set(needs.map(({ to }) => to));
  return [...groupBy(needs, ({ from }) => from)].flatMap(([library, own]) => {
    if (needed.has(library) || isInJnaLayout(folder.platform, library) !== (loader === 'jna')) return [];
    const names = own.map(({ to }) => to.name);
    const statement = `needs ${someOf(names, 3)}, beside it in the JAR. ${HABITS[loader]}, and then the load fails.`;
    const remedy = say`Link the dependencies statically, have the loader unpack and load them first, or merge with ${option('loader', 'embedded')}.`;
    return aboutLibrary(folder.platform, library, warning(statement, { names, remedy }));
  });
}

const OWN_FOLDER = /^(\$ORIGIN|\$\{ORIGIN\}|@loader_path)(?=\/|$)/;

const leadsTo = (path: string, name: string): boolean =>
  OWN_FOLDER.test(path) && posix.normalize(path.replace(OWN_FOLDER, '/a/b')) === `/a/b/${name}`;

/** Whether the loader gets from a need to the file beside it. `inherited` are the search paths of the libraries above. */
function findsFile(
  platform: Platform,
  { from, dependency, to }: BundledNeed,
  inherited: readonly string[],
): boolean {
  const { format, rpath, runpath } = from.facts;
  const [needed, name] = [fileKey(platform, dependency.name), fileKey(platform, to.name)];
  const searched = format === 'macho' ? needed.replace(/^@rpath\//, '') : needed;
  if (searched === needed && needed.includes('/')) return leadsTo(needed, name);
  return (runpath.length > 0 ? runpath : [...rpath, ...inherited]).some((folder) =>
    leadsTo(`${folder}/${searched}`, name),
  );
}

/** A library that is already loaded is found by its SONAME or install name, except on musl. */
const matchesOwnName = (platform: Platform, { dependency, to }: BundledNeed): boolean =>
  systemOf(platform) !== 'linux-musl' && to.facts.ownName === dependency.name;

/** A loader of the JAR's own may preload a library, or unpack it wherever a relative path leads. */
function beyondAnyLoader(
  platform: Platform,
  libraries: readonly BundledLibrary[],
  needs: readonly BundledNeed[],
): BundledNeed[] {
  const searchesNearby = libraries.some(({ facts }) =>
    [...facts.rpath, ...facts.runpath].some((path) => OWN_FOLDER.test(path)),
  );
  const mayFind = ({ dependency: { name } }: BundledNeed): boolean =>
    OWN_FOLDER.test(name) || (searchesNearby && !name.startsWith('/'));
  return needs.filter((need) => !matchesOwnName(platform, need) && !mayFind(need));
}

/** Follows the load commands as the system's loader would, and returns the needs that it fails to meet. */
function simulateLoad(
  platform: Platform,
  commands: readonly BundledLibrary[],
  needs: readonly BundledNeed[],
): BundledNeed[] {
  const needsBy = groupBy(needs, ({ from }) => from);
  const loaded = new Set<BundledLibrary>();
  const namesFound = new Set<string>();
  const lost: BundledNeed[] = [];
  for (const root of commands) {
    if (loaded.has(root)) continue;
    const queue: { library: BundledLibrary; inherited: string[] }[] = [{ library: root, inherited: [] }];
    loaded.add(root);
    for (const { library, inherited } of queue) {
      const { rpath, runpath, format } = library.facts;
      const passedDown = [...new Set([...(runpath.length > 0 ? [] : rpath), ...inherited])];
      for (const need of needsBy.get(library) ?? []) {
        const { to: bundled, dependency } = need;
        const known =
          loaded.has(bundled) &&
          (matchesOwnName(platform, need) || (format === 'elf' && namesFound.has(dependency.name)));
        if (known || findsFile(platform, need, inherited)) namesFound.add(dependency.name);
        else lost.push(need);
        if (!loaded.has(bundled)) queue.push({ library: bundled, inherited: passedDown });
        loaded.add(bundled);
      }
    }
  }
  return lost;
}
