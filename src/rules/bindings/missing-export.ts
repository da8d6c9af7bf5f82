import { REACH } from '../../binding/interpreter/conditions.ts';
import { onEachSystem } from '../../binding/reach.ts';
import { osHintsOf } from '../../binding/system-names.ts';
import type { WantedFunction, WantedFunctions } from '../../binding/wanted-functions.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { labelOf, subjectOf } from '../../libraries/folder.ts';
import { isRuntimeSymbol } from '../../libraries/system-symbols.ts';
import { groupBy, uniqueBy } from '../../model/collections.ts';
import { systemOf } from '../../model/platform.ts';
import { closestTo, someOf, sortedUnique } from '../../model/text.ts';
import type { Detail } from '../../model/wording.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { lostFunctions } from '../baseline/lost-functions.ts';
import { defineRule, note, warning, type Problem } from '../rule.ts';
import { mappedElsewhere } from './jni-methods.ts';
import { apiPrefixOf, PlatformExports, platformExportsOf } from './platform-exports.ts';
import { severityByReach } from './reach-severity.ts';

/** Classes that spell out this many of a library's functions, as in annotations, want only those that they spell out. */
const MINIMUM_SPELT_OUT = 3;

/** Whether the other JAR allows the registration to fail is not known. */
const wantedIn = (jar: JarModel): WantedFunctions[] => [
  ...jar.wanted,
  ...mappedElsewhere(jar).map(({ name: className, nativeMethods }): WantedFunctions => ({
    className,
    how: 'maps directly',
    functions: nativeMethods.map(({ name }) => ({ name, reaches: onEachSystem(() => REACH.sometimes) })),
    libraries: [],
    usesDefaultLookup: false,
  })),
];

export const missingExport = defineRule('missing-export', {
  jar({ jar, baseline }) {
    const wants = wantedIn(flattened(jar));
    const { possibleNames: words } = flattened(jar);
    if (wants.length === 0 && !words) return [];
    const platforms = platformExportsOf(jar);
    const earlier = baseline ? platformExportsOf(baseline) : [];
    const named = new Set(wants.flatMap(({ functions }) => functions.map(({ name }) => name)));
    const mayBeWanted = ({ roots }: PlatformExports): ((name: string) => boolean) => {
      const spelt = roots.flatMap(({ exports = [] }) => [...exports]).filter((name) => words?.has(name));
      return (name) => words !== undefined && (spelt.length < MINIMUM_SPELT_OUT || words.has(name));
    };
    return platforms.flatMap((here) => {
      const peers = [
        ...earlier
          .filter(({ platform }) => platform === here.platform)
          .map((exports) => ({ exports, label: 'the baseline' })),
        ...platforms
          .filter((other) => other !== here)
          .map((exports) => ({ exports, label: exports.platform })),
      ];
      return [
        ...wants.flatMap((each) => lacking(each, here, peers)),
        ...differences(here, peers, named, mayBeWanted(here)),
      ];
    });
  },
  baseline: lostFunctions,
  // A finished JAR may come here without an inspection, and its classes from another JAR.
  nativeMethods({ jar }) {
    const wants = wantedIn(jar);
    return platformExportsOf(jar)
      .flatMap((here) => wants.flatMap((each) => lacking(each, here, [])))
      .filter(({ severity }) => severity === 'error');
  },
});

/** Another platform, or this one in the last release. */
interface Peer {
  readonly exports: PlatformExports;
  readonly label: string;
}

function lacking(wants: WantedFunctions, here: PlatformExports, peers: readonly Peer[]): Problem[] {
  const { className, how, functions, libraries, usesDefaultLookup } = wants;
  const all = [here, ...peers.map(({ exports }) => exports)];
  const isBundled = (name: string): boolean => all.some((each) => each.named([name]).length > 0);
  const providers = [
    ...new Set(all.flatMap((each) => functions.flatMap(({ name }) => each.providersOf(name)))),
  ];
  const opened = here.named(libraries);
  // The class may be about another library altogether, or about one that is shipped for other platforms only.
  if (libraries.length > 0 && !libraries.some(isBundled)) return [];
  if (opened.length === 0 && !providers.some((library) => here.hasBuildOf(library))) return [];

  const system = systemOf(here.platform);
  const searched = opened.length > 0 ? opened : here.libraries;
  const isShared = usesDefaultLookup || !libraries.every(isBundled);
  const prefixes = new Set(
    functions
      .filter(({ name }) => all.some((each) => each.providersOf(name).length > 0))
      .map(({ name }) => apiPrefixOf(name)),
  );
  const severityOf = ({ name, reaches }: WantedFunction): 'error' | 'warning' | undefined => {
    const isOurs = prefixes.has(apiPrefixOf(name));
    if (searched.some(({ exports }) => exports?.has(name))) return undefined;
    if (isRuntimeSymbol(name, false) && !isOurs && (isShared || !here.isWindows)) return undefined;
    const having = all
      .filter((each) => each.providersOf(name).length > 0)
      .map(({ platform }) => systemOf(platform));
    const highest = severityByReach(reaches, system, having);
    if (!highest || osHintsOf(className)?.systems.includes(system) === false) return undefined;
    if (isShared && !isOurs && prefixes.size > 0) return libraries.every(isBundled) ? 'warning' : undefined;
    if (here.isOpen) return 'warning';
    const wasReleased = all.some(
      (each) => each.platform === here.platform && each !== here && each.providersOf(name).length > 0,
    );
    return wasReleased ? 'error' : highest;
  };

  // One lookup that must succeed outweighs another of the same name that need not.
  const distinct = uniqueBy(
    [...functions].sort((a, b) => b.reaches[system] - a.reaches[system]),
    ({ name }) => name,
  );
  const wantedNames = new Set(functions.map(({ name }) => name));
  return [...groupBy(distinct, severityOf)].flatMap(([severity, group]) => {
    if (!severity) return [];
    const [{ name: first }] = group;
    const unwanted = searched
      .flatMap(({ exports = [] }) => [...exports])
      .filter((name) => !wantedNames.has(name));
    const having = peers.filter(({ exports }) => exports.providersOf(first).length > 0);
    const details: Detail[] = [
      ['looked in', someOf(searched.map(labelOf), 3)],
      ['found instead', closestTo(first, unwanted)],
      ['exported on', someOf(having.map(({ label }) => label))],
    ];
    const effect =
      severity === 'warning'
        ? 'The code may do without it, or find it elsewhere.'
        : how === 'maps directly'
          ? 'The class fails to initialize.'
          : 'The lookup throws.';
    const names = group.map(({ name }) => name);
    const cause = `${dotted(className)} ${how} ${someOf(names, 5)}`;
    const statement = `${cause}, which ${here.platform} does not export. ${effect}`;
    const remedy = `Build this platform from the same source as the class, and export the function${here.isWindows ? ' with __declspec(dllexport)' : ''}. In C++, declare it extern "C".`;
    const subject = { platform: here.platform, file: dotted(className) };
    return { severity, ...subject, cause, names, statement, details, remedy };
  });
}

/** The functions of a library's interface that other builds of it have, and that the classes do not name in a constant. */
function differences(
  here: PlatformExports,
  peers: readonly Peer[],
  named: ReadonlySet<string>,
  mayBeWanted: (name: string) => boolean,
): Problem[] {
  return here.roots.flatMap((library) => {
    const own = library.exports ?? new Set<string>();
    const lost = peers.flatMap(({ exports, label }) => {
      const theirs = [...(exports.hasBuildOf(library)?.exports ?? [])];
      // ELF exports every helper unless told otherwise, so only names like those that both builds have are compared.
      const prefixes = new Set(theirs.filter((name) => own.has(name) || own.size === 0).map(apiPrefixOf));
      return theirs
        .filter(
          (name) =>
            !own.has(name) && !named.has(name) && !name.startsWith('_') && prefixes.has(apiPrefixOf(name)),
        )
        .map((name) => ({ name, label }));
    });
    if (lost.length === 0) return [];
    const names = sortedUnique(lost.map(({ name }) => name));
    const cause = `lacks ${someOf(names, 5)}, which ${someOf(sortedUnique(lost.map(({ label }) => label)), 3)} exports.`;
    const subject = { ...subjectOf(here.platform, library), cause, names };
    return lost.some(({ name }) => mayBeWanted(name))
      ? warning(`${labelOf(library)} ${cause} The classes look up names that are known only at run time.`, {
          ...subject,
          remedy: 'Build every platform from the same source, and export the same functions.',
        })
      : note(`${labelOf(library)} ${cause} No class asks for that.`, subject);
  });
}
