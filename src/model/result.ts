import * as v from 'valibot';
import type { Finding } from './finding.ts';
import { LegSchema } from './leg.ts';
import type { Platform } from './platform.ts';
import { PlatformSchema, RuleIdSchema, SizeSchema, TextSchema } from './schema.ts';

export const RESULT_FORMAT = 1;

export const ROLES = ['root', 'included', 'dependency'] as const;
export type Role = (typeof ROLES)[number];

export interface LibraryReport {
  readonly name: string;
  /** Its entry in an inspected JAR. `!/` leads into a nested one. */
  readonly path?: string;
  readonly size: number;
  readonly sha256: string;
  /** The bundled libraries that it needs. */
  readonly needs?: readonly string[];
  readonly role?: Role;
  /** The file that it was copied from, relative to the working folder where it lay inside. */
  readonly origin?: string;
  /** From a root down to this library, by the names that they had. */
  readonly neededThrough?: readonly string[];
  /** The package that it came from, and the licence that this states. */
  readonly package?: {
    readonly name: string;
    readonly version: string;
    readonly purl: string;
    readonly license?: string;
  };
}

export type FloorKind = 'GLIBC' | 'GLIBCXX' | 'CXXABI' | 'macOS' | 'Windows';

/** A version that the user's system must have, and what asks for it. */
export interface Floor {
  readonly kind: FloorKind;
  readonly version: string;
  readonly library: string;
  /** A few of them. */
  readonly symbols: readonly string[];
}

export interface PlatformReport {
  readonly platform: Platform;
  readonly libraries: readonly LibraryReport[];
  readonly systemLibraries: readonly string[];
  /** What a bundle needs, and neither holds nor leaves to the user's machine. Absent when there is none. */
  readonly missingLibraries?: readonly string[];
  /** The oldest system that can load it, in words. */
  readonly oldestSystem?: string;
  readonly floors?: readonly Floor[];
  /** The part that collect wrote. */
  readonly part?: string;
}

export interface BundleReport {
  readonly path: string;
  readonly size: number;
  readonly sha256: string;
}

/** The folder that merge wrote in place of a JAR. The lists have paths in it. */
export interface FolderReport {
  readonly path: string;
  /** All that merge has added, copied or edited there. */
  readonly files: readonly string[];
  /** What this run has changed. */
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

/** One of the JARs of `--per-platform`. */
export interface Classified {
  readonly classifier: string;
  /** Absent for the JAR of classes. */
  readonly platform?: Platform;
  /** Only for a JAR that several platforms share. `platform` is the first of them. */
  readonly platforms?: readonly Platform[];
}

export const classifiedAs = (classifier: string, platforms: readonly Platform[]): Classified => ({
  classifier,
  platform: platforms[0],
  ...(platforms.length > 1 && { platforms }),
});

export type ClassifiedReport = Classified & BundleReport;

export interface RedirectedCall {
  /** The class's entry in the JAR. */
  readonly file: string;
  /** Absent for a method reference. */
  readonly method?: string;
  /** What the source calls, such as `System.loadLibrary`. */
  readonly callee: string;
  /** The name or prefix that it is given, where that is a constant. */
  readonly argument?: string;
}

/** What merge was told or has chosen. A reason is a clause, and is there only for a choice of its own. */
export type MergeSettings = PrefixSettings | { readonly loader: 'own'; readonly loaderReason?: string };

export interface PrefixSettings {
  readonly prefix: string;
  readonly prefixReason?: string;
  readonly loader: 'turnkey' | 'embedded';
  readonly loaderReason?: string;
}

export interface LoaderReport {
  readonly className: string;
  readonly calls: readonly RedirectedCall[];
}

/** What a test that passed has shown: the libraries load, the binding's classes load them, or the main class ran. */
const PROOFS = ['loaded', 'initialized', 'main-class'] as const;
export type Proof = (typeof PROOFS)[number];

const TestCountsSchema = v.object({ passed: SizeSchema, failed: SizeSchema, skipped: SizeSchema });
export type TestCounts = v.InferOutput<typeof TestCountsSchema>;

/** The run of the project's own tests, which is that of its main class. */
const MainClassRunSchema = v.object({
  name: v.string(),
  ok: v.boolean(),
  /** From the JUnit reports that it wrote. Absent if it wrote none. */
  counts: v.optional(TestCountsSchema),
});

/** One JVM's try at a bundle. */
export const TestRunSchema = v.object({
  /** Absent when the test failed before any JVM could be asked. */
  platform: v.optional(PlatformSchema),
  runner: v.string(),
  /** The image that the JVM was to start in. */
  container: v.optional(v.string()),
  /** It did not run because the container, or a JVM for it, could not be had. */
  blocked: v.optional(v.boolean()),
  /** The feature release, such as 17. */
  javaVersion: v.optional(v.number()),
  jvm: v.optional(v.string()),
  status: v.picklist(['passed', 'failed', 'not-run']),
  /** Why it failed or did not run. */
  reason: v.optional(v.string()),
  /** The same, with the options that it names as data. Absent in the results of earlier releases. */
  explanation: v.fallback(v.optional(TextSchema), undefined),
  /** The rule that it failed. Absent in the results of earlier releases. */
  rule: v.optional(RuleIdSchema),
  leg: v.optional(LegSchema),
  /** The files that the process had mapped from the unpacked bundle. */
  loaded: v.optional(v.array(v.string())),
  /** The files that have the logs of JVMs that crashed, on the machine that ran the test. */
  crashLogs: v.optional(v.array(v.string())),
  /** It has checked in the JVM that each native method is bound. */
  methodsChecked: v.optional(v.boolean()),
  /** Absent unless it passed, and in the results of earlier releases. A kind from a later release counts as absent. */
  proved: v.fallback(v.optional(v.picklist(PROOFS)), undefined),
  /** Absent if no main class ran, and in the results of earlier releases. */
  mainClass: v.fallback(v.optional(MainClassRunSchema), undefined),
});

export type TestRun = v.InferOutput<typeof TestRunSchema>;

/** A native file of a format or platform that the rules do not cover. */
export interface UncheckedFile {
  readonly path: string;
  readonly size: number;
  readonly reason: string;
}

/** One difference from the baseline. Of a list, each side has only what the other lacks. */
export interface Change {
  readonly platform: Platform;
  readonly subject: string;
  readonly before: string;
  readonly after: string;
}

/** The folder that stage wrote. */
export interface StagedReport {
  readonly path: string;
  /** `group:artifact:version` of the JAR that the bundle has replaced. */
  readonly coordinates: string;
  readonly files: number;
  readonly size: number;
}

/** What a command found and made. */
export interface Outcome {
  readonly platforms: readonly PlatformReport[];
  readonly findings: readonly Finding[];
  readonly bundle?: BundleReport;
  readonly folder?: FolderReport;
  readonly jars?: readonly ClassifiedReport[];
  readonly staged?: StagedReport;
  readonly settings?: MergeSettings;
  /** The embedded loader that merge added. */
  readonly loader?: LoaderReport;
  readonly tests?: readonly TestRun[];
  readonly unchecked?: readonly UncheckedFile[];
  readonly baseline?: { release: string; isAbsent?: true };
  readonly changes?: readonly Change[];
  /** The baseline's errors and warnings that are gone. */
  readonly mended?: readonly Finding[];
}

/** The document that `--json` prints. */
export interface Result extends Outcome {
  readonly formatVersion: number;
  readonly command: string;
  readonly ok: boolean;
}

/** Leaves out the provisional findings that one of the tests has judged anew. */
export const unsettled = (findings: readonly Finding[], tests: readonly TestRun[] = []): Finding[] =>
  findings.filter(
    ({ provisional, platform }) =>
      !provisional || !tests.some((test) => test.platform === platform && test.methodsChecked),
  );
