import { join } from 'node:path';
import { isPathInFolder } from '../../formats/jar/folder-record.ts';
import { foldersAbove } from '../../formats/turnkey/layout.ts';
import { isFile, isFolder, shown } from '../../io/paths.ts';
import { groupBy } from '../../model/collections.ts';
import { InputError } from '../../model/errors.ts';

// What keeps a file from its place in a folder. All of it is found before the folder is changed.

export function refuseEscape(folder: string, name: string): void {
  if (isPathInFolder(name)) return;
  throw new InputError('bad-input', `The entry ${JSON.stringify(name)} has no place in ${shown(folder)}.`, {
    file: name,
    remedy: 'Give it a plain relative name, or write a JAR.',
  });
}

/** `isUsers` says that a file is there which is neither the binding's nor an earlier merge's. */
export function refuseObstacle(folder: string, name: string, isUsers: boolean): void {
  const file = shown(join(folder, name));
  const refusal = (cause: string): InputError =>
    new InputError('bad-input', `Cannot write ${file}: ${cause}.`, {
      file,
      remedy: 'Remove that if it is left over from another way of packaging, or choose another output.',
    });
  if (isUsers) throw refusal('a different file is there, which merge did not write');
  if (isFolder(join(folder, name))) throw refusal('a folder has that name');
  const above = foldersAbove(name)
    .map((each) => join(folder, each.slice(0, -1)))
    .find(isFile);
  if (above !== undefined) throw refusal(`${shown(above)} is a file, not a folder`);
}

/** On every system, so that a build which works on Linux does not lose a file elsewhere. */
export function refuseCaseClash(folder: string, names: readonly string[]): void {
  for (const [first, second] of groupBy(names, (name) => name.toLowerCase()).values()) {
    if (second === undefined) continue;
    throw new InputError(
      'name-clash',
      `${first} and ${second} would be one file in ${shown(folder)} on Windows and macOS.`,
      { file: second, remedy: 'Rename one of them, or write a JAR.' },
    );
  }
}
