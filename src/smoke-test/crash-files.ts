import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { isFolder } from '../io/paths.ts';
import { writeWhole } from '../io/pending-file.ts';
import type { CrashLog } from './jvm/crash-log.ts';

/** Keeps crash logs beside a command's output: `linux.crash-1.log` beside `linux.json`. */
export class CrashFiles {
  private readonly folder: string;
  private readonly stem: string;
  private count = 0;

  /** Removes those of an earlier run, which would be taken for this one's. */
  constructor(output: string) {
    this.folder = dirname(output);
    this.stem = `${basename(output, extname(output))}.crash-`;
    const earlier = (isFolder(this.folder) ? readdirSync(this.folder) : []).filter(
      (name) => name.startsWith(this.stem) && /^\d+\.log$/.test(name.slice(this.stem.length)),
    );
    for (const name of earlier) rmSync(join(this.folder, name), { force: true });
  }

  /** Returns the file's path. */
  keep({ text }: CrashLog): string {
    const path = join(this.folder, `${this.stem}${++this.count}.log`);
    writeWhole(path, text);
    return path;
  }
}
