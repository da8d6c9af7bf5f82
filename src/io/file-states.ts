import { statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256, sha256OfChunks } from '../model/digest.ts';
import { fileChunks } from './file-chunks.ts';
import { isFolder } from './paths.ts';
import { walkFolder } from './walk-folder.ts';

/** For each file, a text that changes when the file does. */
export type FileStates = ReadonlyMap<string, string>;

/** Of these files, and of all in these folders. One that is missing is left out. */
export async function statesOf(paths: readonly string[]): Promise<FileStates> {
  const files = paths.flatMap((path) =>
    isFolder(path) ? walkFolder(path).map((name) => join(path, name)) : path,
  );
  const states = new Map<string, string>();
  for (const file of new Set(files)) {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    if (!stats) continue;
    // collect writes its part anew in every build, mostly with the same bytes.
    const state = file.endsWith('.zip')
      ? await sha256OfChunks(fileChunks(file))
      : [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
    states.set(file, state);
  }
  return states;
}

export const digestOf = (states: FileStates): string => sha256(JSON.stringify([...states]));

export const changedBetween = (before: FileStates, after: FileStates): string[] =>
  [...new Set([...before.keys(), ...after.keys()])].filter((path) => before.get(path) !== after.get(path));
