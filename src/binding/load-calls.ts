import { ACC } from '../formats/classfile/class-file.ts';
import { parameterTypesOf } from '../formats/classfile/jni-names.ts';
import { groupBy } from '../model/collections.ts';
import { SYSTEMS } from '../model/platform.ts';
import { viewOn, type Call, type CallGraph, type Method } from './call-graph.ts';
import { survivesLinkError } from './failures.ts';
import { REACH } from './interpreter/conditions.ts';
import { textIn } from './interpreter/values.ts';
import {
  calleeOf,
  isByName,
  isLoadByPath,
  isOfJna,
  loadLibraryName,
  STRING,
  type Callee,
} from './load-api.ts';
import { originsOf, type Origin } from './origins.ts';

/** A place where a class asks for a native library. A place that is given several names counts once for each. */
export interface LoadCall {
  /** What its source calls. */
  readonly callee: Callee;
  /** The class that it goes to, which after a redirect is another. */
  readonly owner: string;
  /** The calling method. Undefined for a method reference. */
  readonly method: string | undefined;
  /** TurnKey's prefix, or the library's name as System.loadLibrary takes it. Undefined where that is not a constant. */
  readonly argument: string | undefined;
  /** An application may set another name. */
  readonly isDefault: boolean;
  /** What cannot happen unless it succeeds: a class's initialization, or the first use of its native methods. */
  readonly requiredBy: 'initializer' | 'first-use' | undefined;
  /** The code goes on if it fails. */
  readonly isCaught: boolean;
  /** The property or variable by which an application may have it skipped, such as `z3.skipLibraryLoad`. */
  readonly skipSwitch: string | undefined;
}

/** Beside System.load, a setting gives another path, and nothing is skipped. */
const skipSwitchOf = ({ setting, from }: Call): string | undefined =>
  setting === undefined || from.calls.some(({ to }) => isLoadByPath(to)) ? undefined : setting;

/** The methods, and all that they cannot do without. */
function requiredFrom(starts: readonly Method[]): Set<Method> {
  const required = new Set(starts);
  for (const { calls } of required) {
    for (const call of calls) {
      const isCertain = viewOn(call, undefined).reach === REACH.always && !call.isHandle;
      if (isCertain && !survivesLinkError(call) && skipSwitchOf(call) === undefined) required.add(call.to);
    }
  }
  return required;
}

/** A class's constructors, and the methods that call one of its native methods. A main method is only a demonstration. */
function gatesOf(graph: CallGraph, className: string): Method[] {
  const natives = graph.methodsOf(className, ACC.NATIVE);
  const calls = natives.flatMap(({ callers }) => callers).filter((call) => !survivesLinkError(call));
  const declared = natives.length > 0 ? graph.index.filesOf(className).flatMap(({ methods }) => methods) : [];
  const constructors = declared
    .filter(({ name }) => name === '<init>')
    .map((each) => graph.methodOf({ ...each, owner: className }));
  return [...constructors, ...calls.map(({ from }) => from).filter(({ name }) => name !== 'main')];
}

/** The place among a call's operands of its first parameter of a type, or -1. */
export function placeOf(call: Call, type: string): number {
  const types = parameterTypesOf(call.to);
  const hasReceiver = call.views.some(({ operands }) => operands.length > types.length);
  return types.includes(type) ? types.indexOf(type) + Number(hasReceiver) : -1;
}

/** What a call is given on the systems that we know. If none of them gets there, what it is given on any other. */
export function knownOriginsOf(call: Call, place: number): Origin[] {
  const origins = SYSTEMS.flatMap((system) => originsOf(call, place, system, 'error'));
  return origins.length > 0 ? origins : originsOf(call, place, undefined, 'error');
}

export function loadCallsIn(graph: CallGraph): Map<Call, LoadCall[]> {
  const byInitializer = requiredFrom([...graph.classNames].map((name) => graph.initializerOf(name)));
  const byFirstUse = requiredFrom([...graph.classNames].flatMap((name) => gatesOf(graph, name)));

  function loadCallsAt(call: Call, callee: Callee): LoadCall[] {
    const nameIn = ({ value }: Origin): string | undefined => {
      const text = textIn(value);
      return text !== undefined && isByName({ callee }) ? loadLibraryName(text) : text;
    };
    const origins = knownOriginsOf(call, placeOf(call, STRING));
    // A call that nothing gets to is redirected all the same.
    const byName: ReadonlyMap<string | undefined, readonly Origin[]> =
      origins.length > 0 ? groupBy(origins, nameIn) : new Map([[undefined, []]]);
    return [...byName].map(([argument, own]) => {
      const isDefault = own.some(({ value }) => value.isDefault);
      const skipSwitch = isDefault
        ? undefined
        : [call, ...own.map((each) => each.call)].map(skipSwitchOf).find(Boolean);
      const certain = own.filter(
        ({ reach, failure }) => reach === REACH.always && failure && !skipSwitch && !call.isHandle,
      );
      const isRequiredBy = (methods: ReadonlySet<Method>): boolean =>
        SYSTEMS.every((system) =>
          certain.some((each) => each.host === system && methods.has(each.call.from)),
        );
      const onFirstUse = isRequiredBy(byFirstUse) ? 'first-use' : undefined;
      return {
        callee,
        owner: call.to.owner,
        method: call.isHandle ? undefined : call.from.name,
        argument,
        isDefault,
        requiredBy: isRequiredBy(byInitializer) ? 'initializer' : onFirstUse,
        isCaught: own.every(({ failure }) => failure === undefined),
        skipSwitch,
      };
    });
  }

  return new Map(
    graph.calls.flatMap((call) => {
      const callee = calleeOf(call.to);
      return callee && !(isByName({ callee }) && isOfJna(call.from.owner))
        ? [[call, loadCallsAt(call, callee)]]
        : [];
    }),
  );
}
