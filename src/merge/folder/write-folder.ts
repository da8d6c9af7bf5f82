import {
  FOLDER_RECORD_NAME,
  formatFolderRecord,
  RECORDS,
  type WrittenFile,
} from '../../formats/jar/folder-record.ts';
import { contentOf, storedEntry } from '../../formats/zip/entry.ts';
import { PendingUpdate } from '../../io/pending-update.ts';
import { sumBy } from '../../model/collections.ts';
import type { Progress } from '../../model/progress.ts';
import type { FolderReport } from '../../model/result.ts';
import { FoundFolder, isSameFile } from './found-folder.ts';
import { planFolder, type FolderContent } from './plan.ts';

/** Nothing in the folder changes until `update` is committed. */
export async function writeFolder(
  path: string,
  content: FolderContent,
  progress: Progress,
): Promise<{ update: PendingUpdate; folder: FolderReport }> {
  const found = new FoundFolder(path);
  const { record, writes, removals } = await planFolder(found, content);
  const update = new PendingUpdate(path, RECORDS);
  const writeRecord = (files: readonly WrittenFile[]): Promise<void> =>
    update.write(FOLDER_RECORD_NAME, [formatFolderRecord(files)]);
  try {
    const changesFiles = writes.length + removals.length > 0;
    // Wherever the run is killed, the record knows each file in the version that it then has.
    if (changesFiles) await writeRecord([...found.recorded, ...record]);
    for (const name of removals) update.remove(name);
    const total = sumBy(writes, ({ size }) => size);
    let done = 0;
    for (const file of writes) {
      await update.write(file.name, contentOf(file), (file.mode ?? 0) & 0o100 ? 0o777 : 0o666);
      progress.advance('Merging', (done += file.size), total);
    }
    const stored = found.fileAt(FOLDER_RECORD_NAME);
    if (changesFiles || !stored || !isSameFile(stored, storedEntry('', formatFolderRecord(record))))
      await writeRecord(record);
  } catch (error) {
    update.discard();
    throw error;
  }
  const written = writes.map(({ name }) => name).sort();
  return { update, folder: { path, files: record.map((file) => file.path), written, removed: removals } };
}
