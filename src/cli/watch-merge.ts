import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FOLDER_RECORD_NAME, RECORDS } from '../formats/jar/folder-record.ts';
import { changedBetween, digestOf, statesOf, type FileStates } from '../io/file-states.ts';
import { typedPath } from '../io/paths.ts';
import { systemCause } from '../io/system-errors.ts';
import type { Result } from '../model/result.ts';
import { namesFolder } from '../options/outputs.ts';
import { formatResult } from '../report/result.ts';
import type { Call } from './flags.ts';
import type { StampFile } from './stamps.ts';
import { Terminal } from './terminal.ts';

/**
 * To be called before a command. Returns a function that takes its result, and leaves a stamp if it was a merge into a
 * folder that the same files would repeat.
 */
export async function watchMerge(
  { command, given }: Call,
  stamp: StampFile,
): Promise<((result: Result) => Promise<void>) | undefined> {
  // A baseline may be a release that is yet to come.
  if (command !== 'merge' || !namesFolder(given) || given.text('baseline') !== undefined) return undefined;
  const typed = [...given.paths('parts'), given.text('jar')].flatMap((text) => text ?? []);
  const inputs = [stamp.program, ...typed.map(typedPath)];
  // Any other is a glob, which a file anywhere may come to match.
  const before = inputs.every((path) => existsSync(path)) ? await readableStates(inputs) : undefined;
  if (!before) return undefined;

  return async (result) => {
    const { folder, ok, findings } = result;
    if (!ok || !folder) return;
    // A warning may be about a file that this run has replaced.
    if (folder.written.length > 0 && findings.some(({ severity }) => severity !== 'note')) return;
    const inFolder = (names: readonly string[]): string[] => names.map((name) => join(folder.path, name));
    const paths = [...inputs, ...inFolder([RECORDS, ...folder.files])];
    const after = await readableStates(paths);
    if (!after) return;
    // An IDE may have compiled a class meanwhile.
    const own = new Set(inFolder([FOLDER_RECORD_NAME, ...folder.written, ...folder.removed]));
    const outputs = new Set(inFolder(folder.files));
    const isOwn = (path: string): boolean => own.has(path) || (outputs.has(path) && !before.has(path));
    if (!changedBetween(before, after).every(isOwn)) return;

    const repeated = { ...result, folder: { ...folder, written: [], removed: [] } };
    let log = '';
    const write = (text: string | Uint8Array): boolean => Boolean((log += String(text)));
    new Terminal({ isTTY: false, write }, {}).show(repeated, given.flag('verbose'));
    stamp.store({ paths, digest: digestOf(after), log, json: formatResult(repeated) });
  };
}

/** What cannot be read is the command's to report. */
async function readableStates(paths: readonly string[]): Promise<FileStates | undefined> {
  try {
    return await statesOf(paths);
  } catch (error) {
    if (systemCause(error) === undefined) throw error;
    return undefined;
  }
}
