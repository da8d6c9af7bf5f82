// Finds what a program can do to have a library loaded.
import { ACC, hasFlag, type ClassFile, type ClassMember } from '../formats/classfile/class-file.ts';
import { groupBy, memoized } from '../model/collections.ts';
import { sortedUnique } from '../model/text.ts';
import type { Call, CallGraph, Method } from './call-graph.ts';
import { REACH } from './interpreter/conditions.ts';
import { isLoadByPath } from './load-api.ts';

export const INITIALIZER = '<clinit>';
export const CONSTRUCTOR = '<init>';

/** Something that needs no arguments, and may get to a load. */
export interface WayToLoad {
  /** The static initializer, a public constructor, or a public method that is static or a Kotlin object's. */
  readonly method: string;
  /** The number of calls on the way. */
  readonly length: number;
  /** False if the way leads through a dependency's initializer, which may load only that dependency's library. */
  readonly isDirect: boolean;
  /** The load is given a file, which may have come out of the JAR. */
  readonly isByPath: boolean;
  /** The names that the load is given. Empty unless all are constants. */
  readonly libraries: readonly string[];
}

/** A call that loads a library, with the names that it is given. Undefined stands for one that is not a constant. */
export type LoadSite = readonly [call: Call, names: readonly (string | undefined)[]];

/** Walks the graph backwards, from the loads to all that may run them. */
export class LoadSearch {
  private readonly graph: CallGraph;
  private readonly sites: readonly LoadSite[];
  private readonly loads: ReadonlySet<Call>;
  private readonly callsInto: ReadonlyMap<string, readonly Call[]>;
  private readonly subclasses: ReadonlyMap<string | undefined, readonly ClassFile[]>;
  private readonly loading: ReadonlyMap<Method, number>;

  constructor(graph: CallGraph, sites: readonly LoadSite[]) {
    this.graph = graph;
    this.sites = sites;
    this.loads = new Set(sites.map(([call]) => call));
    this.callsInto = groupBy([...graph.callsOutOf.values()].flat(), ({ to }) => to.owner);
    this.subclasses = groupBy(
      [...graph.classNames].flatMap(graph.index.filesOf),
      ({ parents }) => parents[0],
    );
    this.loading = this.distancesTo(sites, () => true);
  }

  isLoad(call: Call): boolean {
    return this.loads.has(call);
  }

  /** Whether running the method may load a library, itself or by having a class initialized. */
  mayLoad(method: Method): boolean {
    return this.loading.has(method);
  }

  /** The calls from other classes, any of which has the class initialized. */
  usesOf(className: string): readonly Call[] {
    return this.callsInto.get(className) ?? [];
  }

  /**
   * The ways of each class. One that leads through another initializer of the binding's is left out, since
   * initializing that class does as much.
   */
  waysByClass(isDependency: (className: string) => boolean): ReadonlyMap<string, readonly WayToLoad[]> {
    const librariesOf = ([, names]: LoadSite): string[] =>
      names.includes(undefined) ? [] : sortedUnique(names.flatMap((name) => name ?? []));
    const kindOf = (site: LoadSite): string => [isLoadByPath(site[0].to), ...librariesOf(site)].join('/');
    const ways = [...groupBy(this.sites, kindOf).values()].flatMap((sites) => {
      const direct = this.distancesTo(sites, () => false);
      return [...this.distancesTo(sites, isDependency)]
        .filter(([method]) => this.needsNoArguments(method))
        .map(([method, length]) => ({
          owner: method.owner,
          method: method.name,
          length: direct.get(method) ?? length,
          isDirect: direct.has(method),
          isByPath: isLoadByPath(sites[0][0].to),
          libraries: librariesOf(sites[0]),
        }));
    });
    return groupBy(ways, ({ owner }) => owner);
  }

  private distancesTo(
    sites: readonly LoadSite[],
    passesInitializerOf: (className: string) => boolean,
  ): Map<Method, number> {
    const distances = new Map(sites.map(([{ from }]) => [from, 0]));
    for (const [method, distance] of distances) {
      if (method.name === INITIALIZER && !passesInitializerOf(method.owner)) continue;
      for (const each of this.runnersOf(method)) if (!distances.has(each)) distances.set(each, distance + 1);
    }
    return distances;
  }

  /** The methods that may have it run. */
  private readonly runnersOf = memoized((method: Method): Method[] => {
    const { graph } = this;
    const { owner, name } = method;
    const callers = (calls: readonly Call[]): Method[] =>
      calls.filter(({ views }) => views.some(({ reach }) => reach > REACH.never)).map(({ from }) => from);
    if (name === INITIALIZER) {
      const heirs = (this.subclasses.get(owner) ?? []).map((each) => graph.initializerOf(each.name));
      return [...callers(this.usesOf(owner)), ...heirs];
    }
    const member = graph.index.declarationOf(method)?.member;
    if (!member || name === CONSTRUCTOR || hasFlag(member, ACC.STATIC | ACC.PRIVATE))
      return callers(method.callers);
    const overridden = [...graph.index.lineageOf(owner)].map((each) =>
      graph.methodOf({ ...method, owner: each }),
    );
    // Whoever makes an anonymous class hands it to something that runs it, such as doPrivileged.
    const makers = /\$\d+$/.test(owner) ? this.usesOf(owner) : [];
    return callers([...overridden.flatMap((each) => each.callers), ...makers]);
  });

  private needsNoArguments(method: Method): boolean {
    if (method.name === INITIALIZER) return true;
    const { file, member } = this.graph.index.declarationOf(method) ?? {};
    if (!file || !member || !method.descriptor.startsWith('()') || method.name === 'main') return false;
    if (!hasFlag(file, ACC.PUBLIC) || !hasFlag(member, ACC.PUBLIC)) return false;
    if (method.name === CONSTRUCTOR) return !hasFlag(file, ACC.ABSTRACT);
    return hasFlag(member, ACC.STATIC) || file.fields.some((field) => isSoleInstance(field, file));
  }
}

/** As Kotlin compiles an `object`. */
const isSoleInstance = (field: ClassMember, { name }: ClassFile): boolean =>
  field.name === 'INSTANCE' &&
  field.descriptor === `L${name};` &&
  hasFlag(field, ACC.PUBLIC) &&
  hasFlag(field, ACC.STATIC);
