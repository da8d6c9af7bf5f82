import type { Reference } from '../formats/classfile/class-file.ts';
import { isNamed } from '../formats/classfile/names.ts';
import { SYSTEMS, type System } from '../model/platform.ts';
import type { ClassOutline } from './class-outline.ts';
import type { EarlyCall } from './early-calls.ts';
import { REACH } from './interpreter/conditions.ts';
import type { LoadCall } from './load-calls.ts';
import type { Reaches } from './reach.ts';
import { osHintsOf } from './system-names.ts';
import type { WayToLoad } from './ways-to-load.ts';

export interface NativeMethod extends Reference {
  readonly isStatic: boolean;
  /** Some class calls it. */
  readonly isCalled: boolean;
  /** How certainly users call it. */
  readonly reaches: Reaches;
}

/** A class, with what the call graph shows of it. */
export interface ClassSummary extends ClassOutline {
  readonly nativeMethods: readonly NativeMethod[];
  readonly loadCalls: readonly LoadCall[];
  /** What its calls of TurnKey.load are given. Undefined where that is not a constant. */
  readonly turnKeyPrefixes: readonly (string | undefined)[];
  /** Its static initializer may ask for a library, itself or through other classes. */
  readonly loadsWhenInitialized: boolean;
  readonly waysToLoad: readonly WayToLoad[];
  readonly earlyCall: EarlyCall | undefined;
  /** How certainly users have it initialized. */
  readonly reaches: Reaches;
  /** Another class uses it behind a test of the system, or goes on if it fails. */
  readonly isDispensable: boolean;
  /** It is dispensable, or a class that uses it is. */
  readonly isGuarded: boolean;
}

export const loadsLibraries = ({ loadCalls, loadsByPath }: ClassSummary): boolean =>
  loadCalls.length > 0 || loadsByPath;

export const isBindingClass = (each: ClassSummary): boolean =>
  loadsLibraries(each) || each.nativeMethods.length > 0 || each.usesLoaderLookup;

/** Its name says so, or users get to it only on other systems. */
export const isForOtherSystems = ({ name, reaches }: ClassSummary, system: System): boolean =>
  osHintsOf(name)?.systems.includes(system) === false ||
  (reaches[system] === REACH.never && SYSTEMS.some((other) => reaches[other] > REACH.never));

/** The classes of tools.aqua:turnkey-support that it needs. A call that has been redirected leaves only an unused name. */
export const supportClassesUsedBy = ({ references, loadCalls }: ClassSummary): string[] =>
  references.filter(
    (name) =>
      name.startsWith('tools/aqua/turnkey/support/') &&
      (!isNamed(name, 'TurnKey') || loadCalls.some(({ owner }) => owner === name)),
  );
