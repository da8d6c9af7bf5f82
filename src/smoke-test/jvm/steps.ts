import type { BundledLibrary } from '../../libraries/folder.ts';
import type { Platform } from '../../model/platform.ts';
import type { CrashLog } from './crash-log.ts';
import type { LoggedException } from './jvm-log.ts';
import type { Mapped } from './mapped.ts';

/** What the probe can do in a JVM. Steps.java takes them in order, and goes on after one that throws. */
export type ProbeStep =
  | { readonly kind: 'initialize'; readonly className: string }
  /** Calls a constructor or a method that takes no arguments. */
  | {
      readonly kind: 'call';
      readonly className: string;
      readonly method: string;
      readonly mayThrow?: boolean;
    }
  /** Loads copies of libraries in order, in place of the JAR's own loader. */
  | { readonly kind: 'load-copies'; readonly libraries: readonly BundledLibrary[] }
  /** Loads a prefix as an application would, unless one of `files` is loaded. After a failure it ends the run instead. */
  | {
      readonly kind: 'load';
      readonly prefix: string;
      readonly platform: Platform;
      readonly embeddedLoader: string | undefined;
      readonly files: readonly string[];
    }
  /** Has the embedded loader load a library by name, unless it is loaded. */
  | {
      readonly kind: 'load-root';
      readonly embeddedLoader: string;
      readonly name: string;
      readonly file: string;
    }
  /** Loads a file from the folder that one of `neighbours` was loaded from. */
  | { readonly kind: 'open'; readonly file: string; readonly neighbours: readonly string[] }
  | { readonly kind: 'list-mapped' }
  /** The steps after it use a second class loader. */
  | { readonly kind: 'redeploy' }
  /** Has the JVM collect the class loaders, and with them their libraries. */
  | { readonly kind: 'unload' }
  /** Fails if the JVM no longer gets the signal. */
  | { readonly kind: 'signal'; readonly signal: Signal };

export const SIGNALS = ['SIGSEGV', 'SIGFPE', 'SIGTERM'] as const;
export type Signal = (typeof SIGNALS)[number];

/** The folder beside the working one that has the files for `load-copies`. */
export const COPIES_FOLDER = 'copies';

/** The test does the loading there, in place of the binding. */
export const isProbesLoad = ({ kind }: ProbeStep): boolean => kind === 'load' || kind === 'load-copies';

interface Frame {
  readonly className: string;
  readonly method: string;
  readonly isNative: boolean;
}

export interface Thrown extends LoggedException {
  readonly isLinkageError: boolean;
  /** The innermost first. */
  readonly frames: readonly Frame[];
}

export interface Failure {
  /** All but `thrown` ended the JVM. */
  readonly kind: 'thrown' | 'crash' | 'exit' | 'timeout';
  /** A clause. */
  readonly text: string;
  /** The JVM had taken every step, and failed as it exited. */
  readonly isAtExit?: boolean;
  /** What was thrown, and then its causes. */
  readonly chain: readonly Thrown[];
  readonly crashLog?: CrashLog;
}

export interface StepResult {
  readonly step: ProbeStep;
  /** A step that loads has found something left to load. */
  readonly hasActed: boolean;
  readonly failure?: Failure;
  /** Every exception that was thrown meanwhile, caught or not. Empty for a JVM that does not log them. */
  readonly logged: readonly LoggedException[];
  /** What `list-mapped` found. Undefined where the JVM cannot tell. */
  readonly mapped?: Mapped;
}

export const formatStep = (step: ProbeStep): string => [step.kind, ...fieldsOf(step)].join('\t');

function fieldsOf(step: ProbeStep): readonly string[] {
  switch (step.kind) {
    case 'initialize':
      return [step.className];
    case 'call':
      return [step.className, step.method, String(step.mayThrow === true)];
    case 'load-copies':
      return step.libraries.map(({ name }) => `../${COPIES_FOLDER}/${name}`);
    case 'signal':
      return [step.signal];
    case 'load':
      return [step.prefix, step.platform, step.embeddedLoader ?? '', ...step.files];
    case 'load-root':
      return [step.embeddedLoader, step.name, step.file];
    case 'open':
      return [step.file, ...step.neighbours];
    default:
      return [];
  }
}
