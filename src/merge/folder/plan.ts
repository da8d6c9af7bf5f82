import { isClassEntry } from '../../binding/binding.ts';
import { patchBetween } from '../../formats/jar/byte-patch.ts';
import type { WrittenFile } from '../../formats/jar/folder-record.ts';
import { readEntry, type Entry } from '../../formats/zip/entry.ts';
import { pace } from '../../formats/zip/pace.ts';
import { compareText } from '../../model/text.ts';
import { isSameFile, type FoundFolder } from './found-folder.ts';
import { refuseCaseClash, refuseEscape, refuseObstacle } from './obstacles.ts';

/** What brings a folder up to date. */
export interface FolderPlan {
  /** What the folder's record lists afterwards. */
  readonly record: readonly WrittenFile[];
  readonly writes: readonly Entry[];
  readonly removals: readonly string[];
}

export interface FolderContent {
  /** The files that the folder is to have. */
  readonly files: readonly Entry[];
  /** The binding's entries before any edit. */
  readonly binding: readonly Entry[];
  /** The folder is the binding's own. */
  readonly isInPlace: boolean;
}

export async function planFolder(folder: FoundFolder, content: FolderContent): Promise<FolderPlan> {
  for (const { name } of content.isInPlace ? [] : content.files) refuseEscape(folder.path, name);
  const originals = new Map(content.binding.map((entry) => [entry.name, entry]));
  const wanted = new Set(content.files.map(({ name }) => name));
  const stale = [...new Set(folder.recorded.map(({ path }) => path))].flatMap((name) =>
    wanted.has(name) ? [] : (folder.writtenAt(name) ?? []),
  );
  const removals = stale.filter(({ kind }) => kind !== 'edited').map(({ path }) => path);
  const writes = stale.flatMap(({ kind, path }) =>
    kind === 'edited' ? (folder.originalAt(path) ?? []) : [],
  );
  // Where names ignore case, a file that is renamed only in case seems to be there already.
  const vacated = new Set(removals.map((name) => name.toLowerCase()));

  const record: WrittenFile[] = [];
  for (const file of content.files) {
    await pace();
    const original = originals.get(file.name);
    const isEdited = original !== undefined && isClassEntry(file) && !isSameFile(original, file);
    const isBindings = isEdited || (original !== undefined && isSameFile(original, file));
    const isVacated = vacated.has(file.name.toLowerCase());
    const earlier = folder.writtenAt(file.name);
    // The binding's own files stay as they are, unless an earlier edit has to be taken back.
    if (content.isInPlace && isBindings && !isEdited) {
      if (earlier?.original) writes.push(file);
      continue;
    }
    const present = isVacated ? undefined : folder.fileAt(file.name);
    const isCurrent = present !== undefined && isSameFile(present, file);
    const isUsers =
      present !== undefined &&
      !content.isInPlace &&
      (!folder.wasWritten(file.name) || earlier?.kind === 'edited');
    // An equal file of the user's serves, and stays the user's.
    if (isCurrent && isUsers) {
      if (earlier) record.push(earlier);
      continue;
    }
    if (!isCurrent) {
      refuseObstacle(folder.path, file.name, isUsers);
      writes.push(file);
    }
    record.push({
      path: file.name,
      kind: !isBindings ? 'added' : content.isInPlace ? 'edited' : 'copied',
      size: file.size,
      crc32: file.crc32,
      original: isEdited ? await wayBack(file, original) : undefined,
    });
  }
  refuseCaseClash(
    folder.path,
    record.map(({ path }) => path),
  );
  return { record: record.sort((a, b) => compareText(a.path, b.path)), writes, removals };
}

const wayBack = async (edited: Entry, original: Entry): Promise<WrittenFile['original']> => ({
  crc32: original.crc32,
  patch: patchBetween(await readEntry(edited), await readEntry(original)),
});
