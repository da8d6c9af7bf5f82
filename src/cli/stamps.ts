import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import * as v from 'valibot';
import { digestOf, statesOf } from '../io/file-states.ts';
import { sha256 } from '../model/digest.ts';

// A build calls merge every time, and mostly nothing has changed. Finding that out must not take the rest of the
// program, which is slower to load than Node is to start. So this file imports next to nothing.

const STAMP_FORMAT = 1;
const KEPT_MILLISECONDS = 30 * 24 * 3600 * 1000;

const StampSchema = v.object({
  formatVersion: v.literal(STAMP_FORMAT),
  /** The files and folders that the merge read and wrote. */
  paths: v.array(v.string()),
  digest: v.string(),
  /** What the merge prints as long as they stay as they are. */
  log: v.string(),
  json: v.string(),
});

export type Stamp = Omit<v.InferOutput<typeof StampSchema>, 'formatVersion'>;

/** The stamp of one command line. It is only a cache, so no fault in it is an error. */
export class StampFile {
  /** The folder of the running program. */
  readonly program: string;
  private readonly words: readonly string[];
  private readonly env: NodeJS.ProcessEnv;

  constructor(words: readonly string[], program: string, env = process.env) {
    this.words = words;
    this.program = program;
    this.env = env;
  }

  private path(): string {
    const cache = [this.env.XDG_CACHE_HOME, this.env.LOCALAPPDATA].find(Boolean) ?? join(homedir(), '.cache');
    const key = sha256(JSON.stringify([this.program, process.cwd(), this.words])).slice(0, 32);
    return join(cache, 'turnkey-bundle', 'stamps', `${key}.json`);
  }

  /** Undefined unless the same call has passed before, and none of its files has changed since. */
  async current(): Promise<Stamp | undefined> {
    try {
      const stamp = v.parse(StampSchema, JSON.parse(readFileSync(this.path(), 'utf8')));
      return digestOf(await statesOf(stamp.paths)) === stamp.digest ? stamp : undefined;
    } catch {
      return undefined;
    }
  }

  store(stamp: Stamp): void {
    try {
      const folder = dirname(this.path());
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      writeFileSync(this.path(), JSON.stringify({ formatVersion: STAMP_FORMAT, ...stamp }));
      for (const old of readdirSync(folder).map((name) => join(folder, name)))
        if (Date.now() - statSync(old).mtimeMs > KEPT_MILLISECONDS) rmSync(old);
    } catch {
      // The next run does the whole merge.
    }
  }
}
