// Finds what calls a native method before anything on its way has loaded a library.
import { ACC, hasFlag, type ClassMember, type Reference } from '../formats/classfile/class-file.ts';
import { parameterTypesOf } from '../formats/classfile/jni-names.ts';
import { memoized } from '../model/collections.ts';
import { viewOn, type Call, type CallGraph, type Method } from './call-graph.ts';
import { survivesLinkError } from './failures.ts';
import { REACH } from './interpreter/conditions.ts';
import { CONSTRUCTOR, INITIALIZER, type LoadSearch } from './ways-to-load.ts';

/** What fails if it is the first thing that a program does with the binding. */
export interface EarlyCall {
  /** A public method or constructor of the class, or its initializer. */
  readonly method: string;
  /** The native method that it gets to. */
  readonly native: Reference;
}

/** An object of the binding's, or an address in a `long`, comes from an earlier call that may have loaded the library. */
const canComeFirst = (member: ClassMember): boolean =>
  hasFlag(member, ACC.PUBLIC) &&
  !hasFlag(member, ACC.SYNTHETIC) &&
  parameterTypesOf(member).every((type) => type !== 'J' && /^\[*(Ljava\/.*|.)$/.test(type));

export function earlyCallsIn(
  graph: CallGraph,
  loads: LoadSearch,
): (className: string) => EarlyCall | undefined {
  const nativeReachedBy = nativesReachedUnloaded(graph, loads);
  return (owner) => {
    const [file] = graph.classNames.has(owner) ? graph.index.filesOf(owner) : [];
    if (!file || !hasFlag(file, ACC.PUBLIC)) return undefined;
    const methodOf = (member: ClassMember): Method => graph.methodOf({ ...member, owner });
    const initializer = graph.initializerOf(owner);
    const usable = loads.mayLoad(initializer) ? [] : file.methods.filter(canComeFirst);
    const canBeMade =
      !hasFlag(file, ACC.ABSTRACT) &&
      usable.some((member) => member.name === CONSTRUCTOR && !loads.mayLoad(methodOf(member)));
    const entries = usable.filter(
      (member) =>
        canBeMade ||
        hasFlag(member, ACC.STATIC) ||
        (member.name === CONSTRUCTOR && !hasFlag(file, ACC.ABSTRACT)),
    );
    const entry = [initializer, ...entries.map(methodOf)].find((each) => nativeReachedBy.has(each));
    const native = entry && nativeReachedBy.get(entry);
    if (!native) return undefined;
    return {
      method: entry.name,
      native: { owner: native.owner, name: native.name, descriptor: native.descriptor },
    };
  };
}

/** For each method that is certain to call a native method before any possible load, that native method. */
function nativesReachedUnloaded(graph: CallGraph, loads: LoadSearch): Map<Method, Method> {
  const initializesLoader = ({ from, to }: Call): boolean =>
    from.owner !== to.owner && loads.mayLoad(graph.initializerOf(to.owner));
  const firstLoadIn = memoized(
    ({ calls }: Method) =>
      calls.find((call) => loads.isLoad(call) || loads.mayLoad(call.to) || initializesLoader(call))?.offset ??
      Infinity,
  );
  const isCertainAndEarly = (call: Call): boolean =>
    call.offset <= firstLoadIn(call.from) &&
    viewOn(call, undefined).reach === REACH.always &&
    !call.isHandle &&
    !survivesLinkError(call);

  const natives = [...graph.classNames].flatMap((name) => graph.methodsOf(name, ACC.NATIVE));
  const reached = new Map(natives.map((native) => [native, native]));
  for (const [method, native] of reached) {
    const calls =
      method.name === INITIALIZER
        ? loads.usesOf(method.owner).filter(({ to }) => to !== graph.instancesOf(method.owner))
        : method.callers.filter((call) => !initializesLoader(call));
    for (const { from } of calls.filter(isCertainAndEarly)) if (!reached.has(from)) reached.set(from, native);
  }
  return reached;
}
