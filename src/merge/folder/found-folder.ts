import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  FOLDER_RECORD_NAME,
  originalOf,
  parseFolderRecord,
  type WrittenFile,
} from '../../formats/jar/folder-record.ts';
import { crc32 } from '../../formats/zip/crc32.ts';
import { STORED, storedEntry, type Entry } from '../../formats/zip/entry.ts';
import { readSmallFile } from '../../io/file-chunks.ts';
import { isFile } from '../../io/paths.ts';
import { readingSync, type FileKind } from '../../io/system-errors.ts';
import { groupBy, memoized } from '../../model/collections.ts';

const RECORD: FileKind = {
  noun: 'a usable record of an earlier merge',
  code: 'bad-input',
  remedy: 'Clean the folder, and build again.',
};
const FILE: FileKind = { noun: 'a usable file', code: 'bad-input', remedy: 'Build it again.' };

/** A larger file is read again when it is needed, so that no tree of libraries is held in memory. */
const KEPT_BYTES = 1 << 20;

export const isSameFile = (a: Pick<Entry, 'size' | 'crc32'>, b: Pick<Entry, 'size' | 'crc32'>): boolean =>
  a.size === b.size && a.crc32 === b.crc32;

/** A folder as merge finds it, and which of its files an earlier merge wrote. */
export class FoundFolder {
  readonly path: string;
  /** After an interrupted run, a path comes once for each version that it may have. */
  readonly recorded: readonly WrittenFile[];
  /** Undefined where there is no file. Each is read once. */
  readonly fileAt = memoized((name: string) => readFile(join(this.path, name), name));
  private readonly versions: ReadonlyMap<string, readonly WrittenFile[]>;

  constructor(path: string) {
    const record = join(path, FOLDER_RECORD_NAME);
    this.path = path;
    this.recorded = existsSync(record)
      ? readingSync(record, RECORD, () => parseFolderRecord(readSmallFile(record)))
      : [];
    this.versions = groupBy(this.recorded, (file) => file.path);
  }

  wasWritten(name: string): boolean {
    return this.versions.has(name);
  }

  /** Undefined unless the file is still as merge wrote it. */
  writtenAt(name: string): WrittenFile | undefined {
    const versions = this.versions.get(name);
    const file = versions && this.fileAt(name);
    return file && versions.findLast((each) => isSameFile(each, file));
  }

  /** The file as the build left it. Undefined for one that merge added. */
  originalAt(name: string): Entry | undefined {
    const written = this.writtenAt(name);
    if (written?.kind === 'added') return undefined;
    if (!written?.original) return this.fileAt(name);
    const path = join(this.path, name);
    const content = readingSync(path, FILE, () => readFileSync(path));
    const record = join(this.path, FOLDER_RECORD_NAME);
    return storedEntry(
      name,
      readingSync(record, RECORD, () => originalOf(written, content)),
    );
  }
}

function readFile(path: string, name: string): Entry | undefined {
  if (!isFile(path)) return undefined;
  const read = (): Buffer => readingSync(path, FILE, () => readFileSync(path));
  const content = read();
  const size = content.length;
  const kept = size <= KEPT_BYTES ? content : undefined;
  const mode = statSync(path).mode & 0o100 ? 0o100755 : undefined;
  const stored = (): Buffer[] => [kept ?? read()];
  return { name, method: STORED, crc32: crc32(content), size, storedSize: size, mode, stored };
}
