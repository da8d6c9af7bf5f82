import { ACC, hasFlag, type Reference } from '../formats/classfile/class-file.ts';
import { isModuleInfo } from '../formats/classfile/module-info.ts';
import { isNamed } from '../formats/classfile/names.ts';
import { belongsToLoader } from '../formats/turnkey/embedded-names.ts';
import { readEntry, type Entry } from '../formats/zip/entry.ts';
import { groupBy } from '../model/collections.ts';
import { unlessDamaged } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { compareText } from '../model/text.ts';
import { CallGraph, isBehindSystemTest } from './call-graph.ts';
import { ClassIndex } from './class-index.ts';
import { outlineOf, type ClassOutline, type OutlinedClass } from './class-outline.ts';
import type { ClassSummary } from './class-summary.ts';
import { earlyCallsIn } from './early-calls.ts';
import { survivesLinkError } from './failures.ts';
import { calleeOf, isLoadByJnr, isLoadByPath } from './load-api.ts';
import { loadCallsIn } from './load-calls.ts';
import { lookupsIn, surroundsLookups } from './lookups.ts';
import { mentionsIn, type Mention } from './mentions.ts';
import { reachesIn } from './reach.ts';
import { lookedUp, mappedByJna, withTestsOf, type WantedFunctions } from './wanted-functions.ts';
import { LoadSearch, type LoadSite } from './ways-to-load.ts';

/** What a JAR's classes do with native code. It is plain data, and all that anything else knows of them. */
export interface Binding {
  /** The project's own, in the order of their paths. */
  readonly classes: readonly ClassSummary[];
  /** Those of embedded loaders, and TurnKey itself where shading has copied it in. */
  readonly loaderClasses: readonly ClassOutline[];
  /** The classes on the class path, outside the binding, that have a way to a load. */
  readonly dependencyLoaders: readonly ClassSummary[];
  /** It has a module descriptor. */
  readonly isModule: boolean;
  readonly mentions: readonly Mention[];
  readonly wanted: readonly WantedFunctions[];
  /** Where some functions' names are known only at run time: every name and string in the classes. */
  readonly possibleNames: ReadonlySet<string> | undefined;
}

export const isClassEntry = ({ name }: Entry): boolean => name.endsWith('.class');

export const allClassesOf = ({ classes, loaderClasses }: Binding): ClassOutline[] => [
  ...classes,
  ...loaderClasses,
];

/** The bindings of a JAR and those nested in it, as one. Calls from one into another are not followed. */
export function joinBindings(all: readonly Binding[]): Binding {
  const names = all.flatMap(({ possibleNames }) => possibleNames ?? []);
  return {
    classes: all.flatMap(({ classes }) => classes),
    loaderClasses: all.flatMap(({ loaderClasses }) => loaderClasses),
    dependencyLoaders: all.flatMap(({ dependencyLoaders }) => dependencyLoaders),
    isModule: all.some(({ isModule }) => isModule),
    mentions: all.flatMap(({ mentions }) => mentions),
    wanted: all.flatMap(({ wanted }) => wanted),
    possibleNames: names.length > 1 ? new Set(names.flatMap((each) => [...each])) : names[0],
  };
}

/** The class files among the entries, by their paths. */
export async function readClassFiles(entries: readonly Entry[]): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const entry of entries.filter(isClassEntry))
    files.set(entry.name, await readEntry(entry, LIMITS.textBytes));
  return files;
}

export const readBinding = async (entries: readonly Entry[]): Promise<Binding> =>
  bindingOf(await readClassFiles(entries));

export const bindingOf = (files: ReadonlyMap<string, Buffer>): Binding => bindingAmong(outlinesOf(files));

/** The classes of one or more JARs. */
export interface Outlines {
  readonly classes: readonly OutlinedClass[];
  readonly isModule: boolean;
}

/** A class that cannot be read is the JVM's business: some JARs hold encrypted or deliberately broken ones. */
export function outlinesOf(files: ReadonlyMap<string, Buffer>): Outlines {
  const classes = [...files].flatMap(([entry, bytes]) =>
    isModuleInfo(entry) ? [] : (unlessDamaged(() => outlineOf(entry, bytes)) ?? []),
  );
  classes.sort((a, b) => compareText(a.outline.entry, b.outline.entry));
  return { classes, isModule: [...files.keys()].some(isModuleInfo) };
}

/** Calls are followed into `dependencies` and out of them. Their native methods and lookups are not the binding's. */
export function bindingAmong(
  { classes, isModule }: Outlines,
  dependencies: readonly OutlinedClass[] = [],
): Binding {
  const loaders = [...classes, ...dependencies].filter(({ outline }) => outline.isEmbeddedLoader);
  const isProjects = ({ name }: OutlinedClass): boolean =>
    !isNamed(name, 'TurnKey') && !loaders.some((loader) => belongsToLoader(name, loader.name));
  return {
    ...analyze(classes.filter(isProjects), dependencies.filter(isProjects)),
    loaderClasses: classes.filter((each) => !isProjects(each)).map(({ outline }) => outline),
    isModule,
  };
}

/** Constructors count, since an object that leads to no native code may be used in place of one that does. */
const isWatched = (method: Reference): boolean =>
  (method.name === '<init>' && !method.owner.startsWith('java/')) ||
  calleeOf(method) !== undefined ||
  isLoadByPath(method) ||
  isLoadByJnr(method) ||
  surroundsLookups(method);

function analyze(
  own: readonly OutlinedClass[],
  dependencies: readonly OutlinedClass[],
): Omit<Binding, 'loaderClasses' | 'isModule'> {
  const all = [...own, ...dependencies];
  const ofDependencies = new Set(dependencies.map(({ name }) => name));
  const index = new ClassIndex(all);
  const targets = all.filter(({ touchesNativeCode }) => touchesNativeCode).map(({ name }) => name);
  const loaderTypes = all
    .flatMap(({ loadsFor }) => loadsFor)
    .filter((name) => index.filesOf(name).length > 0);
  const graph = new CallGraph(index, [...targets, ...loaderTypes, ...newerThanTheirUsers(own)], isWatched);
  const reachesOf = reachesIn(graph);
  const loadCalls = loadCallsIn(graph);
  const loadCallsByFile = groupBy(loadCalls, ([{ file }]) => file);
  const loads = new LoadSearch(graph, [
    ...[...loadCalls].map(([call, asked]): LoadSite => [call, asked.map(({ argument }) => argument)]),
    ...graph.calls
      .filter(({ to }) => isLoadByPath(to) || isLoadByJnr(to))
      .map((call): LoadSite => [call, [undefined]]),
  ]);
  const ways = loads.waysByClass((name) => ofDependencies.has(name));
  const earlyCallOf = earlyCallsIn(graph, loads);
  const across = [...graph.callsOutOf.values()].flat();
  const dispensable = new Set(
    across.filter((call) => survivesLinkError(call) || isBehindSystemTest(call)).map(({ to }) => to.owner),
  );
  const guarded = new Set([
    ...dispensable,
    ...across.filter(({ from }) => dispensable.has(from.owner)).map(({ to }) => to.owner),
  ]);

  const summaryOf = (each: OutlinedClass): ClassSummary => {
    const { name: owner, outline } = each;
    const file = each.touchesNativeCode ? index.open(each) : undefined;
    const initializer = graph.initializerOf(owner);
    const asked = (file && loadCallsByFile.get(file))?.flatMap(([, calls]) => calls) ?? [];
    const natives = (file?.methods ?? [])
      .filter((member) => hasFlag(member, ACC.NATIVE))
      .map((member) => ({
        owner,
        name: member.name,
        descriptor: member.descriptor,
        isStatic: hasFlag(member, ACC.STATIC),
      }));
    return {
      ...outline,
      nativeMethods: natives.map((method) => {
        const node = graph.methodOf(method);
        return { ...method, isCalled: node.callers.length > 0, reaches: reachesOf(node) };
      }),
      loadCalls: asked,
      turnKeyPrefixes: asked
        .filter(({ callee }) => callee === 'TurnKey.load')
        .map(({ argument }) => argument),
      loadsWhenInitialized: loads.mayLoad(initializer),
      waysToLoad: ways.get(owner) ?? [],
      earlyCall: earlyCallOf(owner),
      reaches: reachesOf(initializer),
      isDispensable: dispensable.has(owner),
      isGuarded: guarded.has(owner),
    };
  };

  const classes = own.map(summaryOf);
  const byName = new Map(classes.map((each) => [each.name, each]));
  const lookups = lookupsIn(graph.calls, reachesOf).filter(({ method }) => byName.has(method.owner));
  const renames = classes.some(({ renamesFunctions }) => renamesFunctions);
  const mapped = mappedByJna(graph, loadCalls, byName, reachesOf)
    .filter(({ className }) => !ofDependencies.has(className))
    .map((each) => (renames ? { ...each, functions: [] } : each));
  const computesNames = renames || lookups.some(({ name }) => name === undefined);
  return {
    classes,
    dependencyLoaders: dependencies.filter(({ name }) => ways.has(name)).map(summaryOf),
    mentions: mentionsIn(graph, loads, reachesOf),
    wanted: withTestsOf(lookups, [...lookedUp(lookups, byName), ...mapped]),
    possibleNames: computesNames ? new Set(own.flatMap((each) => index.open(each).texts())) : undefined,
  };
}

/** They raise the Java floor unless their use is guarded, which only the call graph can tell. */
function newerThanTheirUsers(all: readonly OutlinedClass[]): string[] {
  const outlines = all.map(({ outline }) => outline).filter(({ forRelease }) => forRelease === undefined);
  const versions = new Map(outlines.map(({ name, javaVersion }) => [name, javaVersion]));
  return outlines.flatMap(({ name, javaVersion, references, newerCalls }) => [
    ...(newerCalls.some(({ isAccident }) => !isAccident) ? [name] : []),
    ...references.filter((used) => (versions.get(used) ?? 0) > javaVersion),
  ]);
}
