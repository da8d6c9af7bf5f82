import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { codeOf, InputError } from '../model/errors.ts';
import { untilExit } from './cleanup.ts';
import { isFolder, shown } from './paths.ts';
import { writeError } from './system-errors.ts';

/** What a folder holds. A new ext4 volume has `lost+found`, and is empty all the same. */
export const contentsOf = (folder: string): string[] =>
  readdirSync(folder).filter((name) => name !== 'lost+found');

export const temporaryNameFor = (path: string): string =>
  `.${basename(path).slice(0, 64)}.${randomBytes(4).toString('hex')}.tmp`;

/** Node's `recursive` reports ENOENT whatever the cause, such as a file system that is full or read-only. */
export function makeFolders(path: string): void {
  if (isFolder(path)) return;
  if (dirname(path) !== path) makeFolders(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (!isFolder(path)) throw error;
  }
}

/**
 * Makes a folder that appears whole or not at all: it is filled beside its place, then renamed. Only an empty one is replaced.
 * One that cannot be replaced, such as a mount point, gets its content from a hidden folder inside it.
 */
export async function writeWholeFolder(path: string, fill: (folder: string) => Promise<void>): Promise<void> {
  const name = temporaryNameFor(path);
  const [beside, inside] = [join(dirname(path), name), join(path, name)];
  const cleanUp = untilExit(() => {
    for (const folder of [beside, inside].filter(isFolder))
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  try {
    const temporary = isFolder(path) && !canMoveInto(beside, inside) ? inside : beside;
    makeFolders(temporary);
    await fill(temporary);
    // Windows renames nothing onto a folder.
    if (!isFolder(path) || (temporary === beside && tryToRemove(path))) renameSync(temporary, path);
    else moveContents(temporary, path);
  } catch (error) {
    throw writeError(error, path, 'Fix that, or choose another output.');
  } finally {
    cleanUp();
  }
}

/** Only a try can tell: a bind mount has the device number of the folder above it. */
function canMoveInto(beside: string, inside: string): boolean {
  try {
    mkdirSync(beside);
  } catch {
    return false;
  }
  try {
    renameSync(beside, inside);
  } catch (error) {
    return codeOf(error) !== 'EXDEV';
  }
  renameSync(inside, beside);
  return true;
}

/** The working folder stays, or the user's shell would be left in one that is deleted. */
function tryToRemove(folder: string): boolean {
  try {
    if (folder === process.cwd()) return false;
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}

/** Synchronous, so that no signal handler runs halfway. A Maven repository mostly has one folder at its top. */
function moveContents(from: string, to: string): void {
  const late = contentsOf(to).find((name) => join(to, name) !== from);
  if (late !== undefined) {
    const file = shown(to);
    throw new InputError('bad-input', `Cannot write ${file}: another program has put ${late} there.`, {
      file,
      remedy: 'Choose another output.',
    });
  }
  const moved: string[] = [];
  try {
    for (const name of readdirSync(from)) {
      renameSync(join(from, name), join(to, name));
      moved.push(name);
    }
  } catch (error) {
    for (const name of moved) rmSync(join(to, name), { recursive: true, force: true });
    throw error;
  }
}
