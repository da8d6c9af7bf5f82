import type { NativeMethod } from '../../binding/class-summary.ts';
import { REACH } from '../../binding/interpreter/conditions.ts';
import { osHintsOf } from '../../binding/system-names.ts';
import { systemOf } from '../../model/platform.ts';
import type { Registrations } from '../../smoke-test/registrations.ts';
import { JniExports } from './jni-exports.ts';
import { severityByReach } from './reach-severity.ts';
import { StrayExports } from './stray-exports.ts';

/** One platform, and all that it can be compared with. */
export interface Comparison {
  readonly here: JniExports;
  readonly others: readonly JniExports[];
  /** The same platform in the last release. */
  readonly before: JniExports | undefined;
  readonly strays: StrayExports;
  /** The classes that seem to have come along with a dependency. */
  readonly foreignClasses: ReadonlySet<string>;
  /** No method of the JAR has a function, and nothing that we have not seen could give it one. */
  readonly bindsNothing: boolean;
  /** From a JVM. Without one, JNI_OnLoad may register anything. */
  readonly registrations: Registrations | undefined;
}

/** How a class's methods are bound on one platform. */
export interface ClassBinding {
  /** The names that several of them share. */
  readonly overloaded: ReadonlySet<string>;
  readonly exportsSome: boolean;
  readonly registersSome: boolean;
  /** Users seem to reach none of them, and yet the library has some. So we have misread the class. */
  readonly isMisread: boolean;
  /** It has a `registerNatives` method that is bound. */
  readonly hasRegistrar: boolean;
}

/** How sure it is that a call of a method without a function fails. Undefined where there is no reason to think so. */
export function severityOf(
  method: NativeMethod,
  { exportsSome, registersSome, isMisread, hasRegistrar }: ClassBinding,
  comparison: Comparison,
): 'error' | 'warning' | undefined {
  const { here, others, before, strays, bindsNothing, registrations } = comparison;
  if (before?.binds(method)) {
    // A release that moves to RegisterNatives gains a JNI_OnLoad, or drops the whole class at once.
    const mayHaveMoved = hasRegistrar || (here.mayRegister && !(exportsSome && before.mayRegister));
    return mayHaveMoved ? 'warning' : 'error';
  }
  if (isForOtherSystems(method, comparison)) return undefined;
  if (bindsNothing) return 'error';
  const having = others.filter((other) => other.binds(method)).map(({ platform }) => systemOf(platform));
  const byReach = severityByReach(method.reaches, systemOf(here.platform), having);
  const isLeftover = !method.isCalled && comparison.foreignClasses.has(method.owner);
  const highest = isMisread || (byReach && isLeftover) ? 'warning' : byReach;
  // A smoke test sees one platform, so it leaves a test of the system that we cannot follow to merge and inspect.
  const isLeftToThem = registrations && method.reaches[systemOf(here.platform)] === REACH.onSomeSystems;
  if (!highest || isLeftToThem) return undefined;
  const hasNearMiss = strays.evidenceFor(method) !== undefined;
  if (registrations) {
    // Its author meant it to be found by name, whatever strings the library has.
    if (here.isMangled(method) && (exportsSome || !registrations.mayFollow(method))) return highest;
    if (registrations.mayFollow(method)) return hasRegistrar ? undefined : 'warning';
    return registersSome || hasNearMiss ? highest : 'warning';
  }
  if (hasRegistrar) return undefined;
  // Users get to the class only under a condition, and of three systems or more just one has it.
  const systems = new Set([here, ...others].map(({ platform }) => systemOf(platform).replace('-musl', '')));
  const isForOneOther = new Set(having).size === 1 && !having.includes(systemOf(here.platform));
  if (highest === 'warning' && !exportsSome && isForOneOther && systems.size > 2) return undefined;
  // A JAR of several projects may ship a library for some platforms only, which is no fault of this one's.
  const isElsewhere = others.some((other) =>
    exportsSome ? other.binds(method) : here.hasCounterpart(other, method),
  );
  // A build that exports no function at all may register them all.
  if (isElsewhere) return here.mayRegister && here.names.length === 0 ? 'warning' : highest;
  if (here.mayRegister) return exportsSome || hasNearMiss ? 'warning' : undefined;
  return hasNearMiss ? highest : 'warning';
}

/** The exports can refute an ambiguous name: a class `Mac` that Linux binds is about message authentication. */
function isForOtherSystems(method: NativeMethod, { here, others }: Comparison): boolean {
  const hints = osHintsOf(method.owner);
  if (!hints) return false;
  const isOutside = ({ platform }: JniExports): boolean => !hints.systems.includes(systemOf(platform));
  const isRefuted = !hints.isUnambiguous && others.some((other) => isOutside(other) && other.binds(method));
  return isOutside(here) && !isRefuted;
}
