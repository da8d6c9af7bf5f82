import { ACC } from '../formats/classfile/class-file.ts';
import { outermost } from '../formats/classfile/names.ts';
import { groupBy, memoized } from '../model/collections.ts';
import { sortedUnique } from '../model/text.ts';
import type { Call, CallGraph, Method } from './call-graph.ts';
import type { ClassSummary } from './class-summary.ts';
import { survivesLinkError } from './failures.ts';
import { REACH } from './interpreter/conditions.ts';
import { knownOriginsOf, placeOf, type LoadCall } from './load-calls.ts';
import type { Lookup } from './lookups.ts';
import { reachesThrough } from './origins.ts';
import { onEachSystem, type Reaches } from './reach.ts';

export interface WantedFunction {
  readonly name: string;
  /** How certainly users fail without it. */
  readonly reaches: Reaches;
}

/** The functions that one class, with those nested in it, asks FFM or JNA for. */
export interface WantedFunctions {
  readonly className: string;
  readonly how: 'looks up' | 'declares for JNA' | 'maps directly';
  readonly functions: readonly WantedFunction[];
  /** The constant names of the libraries that they are sought in. */
  readonly libraries: readonly string[];
  /** The C library is searched too. */
  readonly usesDefaultLookup: boolean;
}

/** Fewer calls of an interface may be only an example. */
const MINIMUM_WRAPPED = 10;

const CLASS = 'Ljava/lang/Class;';

const wanted = (name: string, reaches: Reaches, isOptional: boolean): WantedFunction => ({
  name,
  reaches: isOptional ? onEachSystem((system) => Math.min(reaches[system], REACH.sometimes)) : reaches,
});

export function lookedUp(
  lookups: readonly Lookup[],
  classes: ReadonlyMap<string, ClassSummary>,
): WantedFunctions[] {
  const isOptional = ({ method, isCaught }: Lookup): boolean =>
    isCaught || (method.name === '<clinit>' && classes.get(method.owner)?.isDispensable === true);
  const named = lookups.flatMap((each) => (each.name === undefined ? [] : { ...each, name: each.name }));
  return [...groupBy(named, ({ method }) => outermost(method.owner))].map(([className, group]) => {
    const involved = new Set([className, ...group.map(({ searcher }) => searcher)]);
    const near = sortedUnique(
      [...involved].flatMap((name) => [name, ...(classes.get(name)?.references ?? [])]),
    ).flatMap((name) => classes.get(name) ?? []);
    const neighbours = near.filter(({ loadCalls }) => loadCalls.length > 0);
    // A class that opens a library itself is not taken to search those of the classes that it uses.
    const openers = neighbours.filter(({ name }) => involved.has(name));
    return {
      className,
      how: 'looks up',
      functions: group.map((each) => wanted(each.name, each.reaches, isOptional(each))),
      libraries: (openers.length > 0 ? openers : neighbours)
        .flatMap(({ loadCalls }) => loadCalls)
        .flatMap(({ callee, argument }) => (callee === 'TurnKey.load' ? [] : (argument ?? []))),
      usesDefaultLookup: near.some(({ usesDefaultLookup }) => usesDefaultLookup),
    };
  });
}

/** The functions of the interfaces that are given to Native.load, and of the classes that are given to Native.register. */
export function mappedByJna(
  graph: CallGraph,
  loadCalls: ReadonlyMap<Call, readonly LoadCall[]>,
  classes: ReadonlyMap<string, ClassSummary>,
  reachesOf: (method: Method) => Reaches,
): WantedFunctions[] {
  const { index } = graph;
  const isLibrary = memoized((name: string) =>
    [...index.lineageOf(name)].some((each) => /jna\/(win32\/StdCall)?Library$/.test(each)),
  );

  const mappings = [...loadCalls].flatMap(([call, loads]) => {
    const isDirect = loads[0]?.callee === 'Native.register';
    if (!isDirect && loads[0]?.callee !== 'Native.load') return [];
    return knownOriginsOf(call, placeOf(call, CLASS)).flatMap((origin) => {
      const caller = origin.call.from.owner;
      // Without a class, JNA takes the caller, or else the nearest class around it that has native methods.
      const around = graph.methodsOf(caller, ACC.NATIVE).length > 0 ? caller : caller.replace(/\$[^$]*$/, '');
      const implied = isDirect ? [around] : (classes.get(caller)?.references ?? []).filter(isLibrary);
      const names = origin.value.kind === 'class' ? [origin.value.value] : implied;
      return names.map((className) => ({ className, isDirect, loads, origin }));
    });
  });

  return [...groupBy(mappings, ({ className }) => className)].map(([className, group]) => {
    const libraries = sortedUnique(
      group.flatMap(({ loads }) => loads.flatMap(({ argument }) => argument ?? [])),
    );
    const common = { className, libraries, usesDefaultLookup: false };
    if (!group[0].isDirect) {
      // JNA looks a method of an interface up at its first call.
      const methods = [...index.lineageOf(className)].flatMap((each) => graph.methodsOf(each, ACC.ABSTRACT));
      const called = methods.filter(({ callers }) => callers.length > 0).length;
      // Users of a JAR that wraps the interface have no reason to call what the JAR does not.
      const isWrapped = called >= Math.max(MINIMUM_WRAPPED, methods.length / 2);
      const isOptional = ({ callers }: Method): boolean =>
        callers.some(survivesLinkError) || (isWrapped && callers.length === 0);
      const functions = methods.map((method) => wanted(method.name, reachesOf(method), isOptional(method)));
      return { ...common, how: 'declares for JNA', functions };
    }
    // Native.register looks all of a class's native methods up at once.
    const origins = group.map(({ origin }) => origin);
    const isOptional =
      classes.get(className)?.isDispensable === true || origins.some((each) => !each.failure);
    const reaches = reachesThrough(origins, reachesOf);
    const functions = graph
      .methodsOf(className, ACC.NATIVE)
      .map(({ name }) => wanted(name, reaches, isOptional));
    return { ...common, how: 'maps directly', functions };
  });
}

/** Where the code asks whether a function is there, its other uses may lie behind that answer. */
export function withTestsOf(lookups: readonly Lookup[], all: readonly WantedFunctions[]): WantedFunctions[] {
  const tested = new Set(lookups.filter(({ isTest }) => isTest).map(({ name }) => name));
  return all.map((each) => ({
    ...each,
    functions: each.functions.map(({ name, reaches }) => wanted(name, reaches, tested.has(name))),
  }));
}
