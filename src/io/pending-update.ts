import { closeSync, fsyncSync, openSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { untilExit } from './cleanup.ts';
import { namesIn } from './find-files.ts';
import { isFolder, isInside } from './paths.ts';
import { makeFolders, temporaryNameFor } from './pending-folder.ts';
import { writeError } from './system-errors.ts';

const STAGING = /^\.pending\.[0-9a-f]{8}\.tmp$/;

/**
 * Changes to some files of a folder that holds others too. All new content is written first, into a hidden folder.
 * `commit` then only renames and removes, in the order in which the changes were given.
 */
export class PendingUpdate {
  /** Does nothing after `commit`. */
  readonly discard: () => void;
  private readonly root: string;
  private readonly staging: string;
  /** Without `staged`, the file is removed. */
  private readonly steps: { path: string; staged?: string }[] = [];

  /** `workName` is the subfolder of `root` that may hold the hidden folder. */
  constructor(root: string, workName: string) {
    this.root = root;
    this.staging = join(root, workName, temporaryNameFor('pending'));
    let existing = dirname(this.staging);
    while (!isFolder(existing) && existing !== dirname(existing)) existing = dirname(existing);
    this.discard = untilExit(() => {
      if (isFolder(this.staging)) rmSync(this.staging, { recursive: true, force: true, maxRetries: 3 });
      removeEmptyFolders(dirname(this.staging), existing);
    });
  }

  async write(name: string, content: AsyncIterable<Buffer> | Iterable<Buffer>, mode = 0o666): Promise<void> {
    const path = join(this.root, name);
    const staged = join(this.staging, String(this.steps.length));
    const file = writing(path, () => {
      makeFolders(this.staging);
      return openSync(staged, 'wx', mode);
    });
    try {
      for await (const chunk of content) writing(path, () => writeFileSync(file, chunk));
      writing(path, () => fsyncSync(file));
    } finally {
      closeSync(file);
    }
    this.steps.push({ path, staged });
  }

  remove(name: string): void {
    this.steps.push({ path: join(this.root, name) });
  }

  /** Synchronous, so that no signal handler runs halfway. */
  commit(): void {
    for (const { path, staged } of this.steps) {
      writing(path, () => {
        if (staged === undefined) {
          rmSync(path, { force: true });
          removeEmptyFolders(dirname(path), this.root);
        } else {
          makeFolders(dirname(path));
          renameSync(staged, path);
        }
      });
    }
    // A run that was killed has left its own, which the build would pack.
    const work = dirname(this.staging);
    for (const name of namesIn(work).filter((each) => STAGING.test(each)))
      writing(work, () => rmSync(join(work, name), { recursive: true, force: true, maxRetries: 3 }));
    this.discard();
  }
}

/** From `folder` upwards, as far as they are empty. `top` stays. */
function removeEmptyFolders(folder: string, top: string): void {
  try {
    for (let each = folder; each !== top && isInside(top, each); each = dirname(each)) rmdirSync(each);
  } catch {
    // It holds something else.
  }
}

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw writeError(error, path, 'Fix that, and run the command again.');
  }
}
