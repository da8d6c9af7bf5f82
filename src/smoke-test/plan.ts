import {
  isBindingClass,
  isForOtherSystems,
  loadsLibraries,
  type ClassSummary,
} from '../binding/class-summary.ts';
import { isByName } from '../binding/load-api.ts';
import { INITIALIZER, type WayToLoad } from '../binding/ways-to-load.ts';
import {
  isTurnKeyFolder,
  loadedLibrariesOf,
  type BundledLibrary,
  type TurnKeyFolder,
} from '../libraries/folder.ts';
import { librariesByName } from '../libraries/load-names.ts';
import { bundledNeedsOf, isMissing, needsOf, reachableFrom } from '../libraries/needs.ts';
import { dependenciesFirst } from '../libraries/order.ts';
import { isJdkLibrary, isOfSomeSystem } from '../libraries/system-libraries.ts';
import { groupBy, memoized, uniqueBy } from '../model/collections.ts';
import { systemOf } from '../model/platform.ts';
import { compareText } from '../model/text.ts';
import {
  asksForBundle,
  bindingClassesOf,
  isBundled,
  mayLoadBundle,
  usesBundle,
} from '../scan/binding-classes.ts';
import { hasOwnLayout, librariesOf, prefixesOf, type JarModel } from '../scan/model.ts';
import { areAlternatives, optionalLibrariesOf } from '../scan/optional-libraries.ts';
import type { Jvm } from './jvm/jvm.ts';
import { SIGNALS, type ProbeStep } from './jvm/steps.ts';

/** The steps of one JVM, apart from the classes. */
export interface LoadPlan {
  /** What the probe does if the classes have loaded nothing. */
  readonly loads: readonly ProbeStep[];
  /** The JNI libraries that the classes load only later, if at all. */
  readonly roots: readonly ProbeStep[];
  /** The libraries that the bundle holds for opening at run time. */
  readonly opens: readonly ProbeStep[];
  /** What the libraries have done to the process. */
  readonly checks: readonly ProbeStep[];
}

export function planLoads({ folders, loaders }: JarModel): LoadPlan {
  const plans = folders.filter(isTurnKeyFolder).map((folder) => {
    const loader = loaders.find(({ prefix }) => prefix === folder.location?.prefix);
    return planFolder(folder, loader?.kind === 'embedded' ? loader.className : undefined);
  });
  return {
    loads: plans.flatMap(({ loads }) => loads),
    roots: plans.flatMap(({ roots }) => roots),
    opens: plans.flatMap(({ opens }) => opens),
    checks: folders.some(({ platform }) => systemOf(platform) === 'windows')
      ? []
      : SIGNALS.map((signal) => ({ kind: 'signal', signal })),
  };
}

/** For a JAR whose own loader cannot be run: one build of each library that it needs, dependencies first. */
export function planCopies(jar: JarModel): LoadPlan {
  const optional = optionalLibrariesOf(jar);
  const needs = jar.folders
    .flatMap(bundledNeedsOf)
    .filter(({ dependency }) => dependency.kind === 'required');
  const needed = new Set(needs.map(({ to }) => to));
  const roots: BundledLibrary[] = [];
  const lacking = groupBy(jar.folders.flatMap(needsOf).filter(isMissing), ({ from }) => from);
  const candidates = librariesOf(jar)
    .filter((each) => !needed.has(each) && !optional.has(each))
    // Of several builds, a loader would go on to one that can load.
    .sort((a, b) => Number(lacking.has(a)) - Number(lacking.has(b)));
  for (const library of candidates)
    if (!roots.some((other) => other.name === library.name || areAlternatives(other, library)))
      roots.push(library);
  const needsBy = groupBy(needs, ({ from }) => from);
  const ordered = dependenciesFirst(roots, (each) => (needsBy.get(each) ?? []).map(({ to }) => to)).flat();
  const libraries = uniqueBy(ordered, ({ name }) => name);
  return { ...planLoads(jar), loads: [{ kind: 'load-copies', libraries }] };
}

function planFolder(folder: TurnKeyFolder, embeddedLoader: string | undefined): Omit<LoadPlan, 'checks'> {
  const { platform, location, metadata, libraries } = folder;
  const files = metadata.loadCommands;
  const commands = loadedLibrariesOf(folder);
  const nameOf = new Map([...librariesByName(folder)].reverse().map(([name, library]) => [library, name]));
  const reached = reachableFrom(commands, bundledNeedsOf(folder));
  return {
    loads: [{ kind: 'load', prefix: location?.prefix ?? '', platform, embeddedLoader, files }],
    roots: commands.flatMap((library) => {
      const name = nameOf.get(library);
      if (embeddedLoader === undefined || name === undefined || commands.length === 1) return [];
      return { kind: 'load-root', embeddedLoader, name, file: library.name };
    }),
    opens: libraries
      .filter((library) => !reached.has(library) && systemOf(platform) !== 'windows')
      .map(({ name }) => ({ kind: 'open', file: name, neighbours: files })),
  };
}

/** The classes that this JVM can load, and that are meant for its system. */
export function usableClasses(
  classes: readonly ClassSummary[],
  jar: JarModel,
  { platform, version }: Jvm,
): ClassSummary[] {
  const isKnownUser = usesBundle(jar);
  const visible = classes
    .filter(({ isMisplaced, forRelease = 0 }) => !isMisplaced && forRelease <= version)
    .sort((a, b) => (b.forRelease ?? 0) - (a.forRelease ?? 0));
  return uniqueBy(visible, ({ name }) => name).filter(
    (each) =>
      each.javaVersion <= version && (!isForOtherSystems(each, systemOf(platform)) || isKnownUser(each)),
  );
}

/** Those of a class's ways that may end at a library of the JAR's. */
export function waysOf({ waysToLoad }: ClassSummary, jar: JarModel): WayToLoad[] {
  // A name that the JAR lacks is worth a try only if it can be the misspelt name of one that it has.
  const mayBeMeant = (name: string): boolean =>
    isBundled(name, jar) ||
    prefixesOf(jar).includes(name) ||
    (hasOwnLayout(jar) && !isOfSomeSystem(name) && !isJdkLibrary(name) && !mayLoadBundle(jar));
  return waysToLoad.filter(({ libraries }) => libraries.length === 0 || libraries.some(mayBeMeant));
}

/** The binding's classes that this JVM would use, and any others whose initializers load. Those that load go first. */
export function classesToInitialize(jar: JarModel, jvm: Jvm): ClassSummary[] {
  const isKnownUser = usesBundle(jar);
  const opensOnlySystemLibraries = ({ loadCalls }: ClassSummary): boolean =>
    loadCalls.length > 0 &&
    loadCalls.every(
      (call) => isByName(call) && !asksForBundle(call, jar) && isOfSomeSystem(call.argument ?? ''),
    );
  const loadsItself = (each: ClassSummary): boolean =>
    waysOf(each, jar).some(({ method, isDirect }) => method === INITIALIZER && isDirect);
  const rank = memoized(
    (each: ClassSummary): number =>
      (loadsLibraries(each) || loadsItself(each) ? 0 : 2) + (isKnownUser(each) ? 0 : 1),
  );
  const candidates = bindingClassesOf(jar, (each) => isBindingClass(each) || loadsItself(each));
  return usableClasses(candidates, jar, jvm)
    .filter((each) => !opensOnlySystemLibraries(each))
    .sort((a, b) => rank(a) - rank(b) || compareText(a.name, b.name));
}
