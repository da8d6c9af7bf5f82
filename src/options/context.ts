import type { Leg } from '../model/leg.ts';
import type { Progress } from '../model/progress.ts';
import type { Policy } from '../rules/policy.ts';
import type { JvmSource } from '../smoke-test/jvm/source.ts';

/** What a shell gives every command. */
export interface Context {
  readonly policy: Policy;
  readonly progress: Progress;
  /** The CI job that is running it, if any. */
  readonly leg?: Leg;
}

/** What it also gives the commands that start a JVM. */
export interface SmokeContext extends Context {
  readonly jvms: JvmSource;
  /** What results call this machine. */
  readonly runner: string;
  /** The file that the command writes. Crash logs are kept beside it. */
  readonly output?: string;
}
