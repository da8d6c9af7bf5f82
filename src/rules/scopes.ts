import type { Binding } from '../binding/binding.ts';
import type { ClassSummary } from '../binding/class-summary.ts';
import type { Closure } from '../collect/closure.ts';
import type { Plan } from '../collect/plan.ts';
import type { PartRecord } from '../formats/part/record.ts';
import type { Defect } from '../libraries/defect.ts';
import type { NativeFolder } from '../libraries/folder.ts';
import type { Assembly } from '../merge/assemble.ts';
import type { Part } from '../merge/parts/read.ts';
import type { Platform } from '../model/platform.ts';
import type { TestRun } from '../model/result.ts';
import type { Baseline } from '../scan/baseline.ts';
import type { JarModel } from '../scan/model.ts';
import type { CurrentTests } from '../smoke-test/current-tests.ts';
import type { JvmTest } from '../smoke-test/jvm-test.ts';
import type { Jvm } from '../smoke-test/jvm/jvm.ts';
import type { Registrations } from '../smoke-test/registrations.ts';
import type { Difference } from '../stage/same-as.ts';
import type { Staging } from '../stage/staging.ts';

/** What rules can read. A command gathers the subject of a scope, and the runner gives it to every rule for that scope. */
export interface Scopes {
  /** collect has searched for one platform's dependencies. */
  search: Closure;
  /** collect has relinked them and written the part. */
  part: {
    readonly closure: Closure;
    readonly patterns: Readonly<Record<'exclude' | 'keep-names', readonly string[]>>;
    readonly plan: Plan;
    readonly record: PartRecord;
  };
  /** One platform's libraries, and the classes that use them. collect has no classes. */
  folder: { readonly folder: NativeFolder; readonly classes?: readonly ClassSummary[] };
  /** The parts that merge was given. `current` are those that no re-run has replaced. */
  parts: {
    readonly all: readonly Part[];
    readonly current: readonly Part[];
    readonly expected: readonly Platform[];
  };
  /** What merge has done to the binding's JAR. */
  assembly: Assembly;
  /** What could not be read in a JAR. */
  defects: readonly Defect[];
  /** A whole JAR: how its classes, loaders and libraries fit together. */
  jar: { readonly jar: JarModel; readonly baseline?: JarModel };
  /** The platforms that the option `platforms` asks for, and those that are there. */
  platforms: {
    readonly command: 'merge' | 'inspect' | 'report';
    readonly expected: readonly Platform[];
    readonly present: readonly Platform[];
  };
  /** A JAR beside its last release. */
  baseline: { readonly jar: JarModel; readonly baseline: JarModel };
  /** What was found of the last release. */
  lastRelease: Baseline;
  /** A JAR that was built again, beside the one that the gate has tested. */
  rebuild: {
    readonly file: string;
    readonly testedFile: string;
    readonly differences: readonly Difference[];
  };
  /** The files that inspect was given, by the names that messages use. */
  inspection: {
    readonly jar: JarModel;
    readonly file: string;
    readonly expected: readonly Platform[];
    readonly baseline?: { readonly jar: JarModel; readonly file: string };
  };
  /** A bundle that merge has already checked, against the limits that a later command is given. */
  limits: JarModel;
  /** The action's merge has chosen the runners for a platform. `isChosen` is true if `runners` or `allow-untested` names it. */
  runners: { readonly platform: Platform; readonly count: number; readonly isChosen: boolean };
  /** smoke-test has a JVM, and has not yet started it. */
  jvm: {
    readonly jvm: Jvm;
    readonly bundled: readonly Platform[];
    readonly binding: Binding;
  };
  /** A JVM has tried to load a bundle's libraries. */
  load: JvmTest;
  /** They did load, and the JVM has tried to initialize the binding's classes. */
  initializers: JvmTest;
  /** No library of the bundle was loaded, and no rule has found an error that says why. */
  nothingLoaded: JvmTest;
  /** Nothing has failed, and the JVM has told which methods RegisterNatives bound. */
  nativeMethods: JvmTest & { readonly registrations: Registrations };
  /** A JVM has run the user's main class. */
  mainClass: Required<JvmTest>;
  /** All the tests of one smoke-test. */
  tests: readonly TestRun[];
  /** stage has found the JAR that the bundle replaces, and has not yet written the folder. */
  staging: Staging;
  /** The stored results that report gives its verdict on. */
  gate: CurrentTests & {
    readonly bundle: { readonly sha256: string; readonly platforms: readonly Platform[] };
    readonly allowUntested: readonly Platform[];
  };
}

export type Scope = keyof Scopes;
