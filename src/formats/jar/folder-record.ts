import * as v from 'valibot';
import { FormatError } from '../../model/errors.ts';
import { parseVersioned, SizeSchema } from '../../model/schema.ts';
import { isPlainName } from '../turnkey/metadata.ts';
import { crc32 } from '../zip/crc32.ts';
import { applyPatch, type BytePatch } from './byte-patch.ts';

// It lies in the folder, so that it is copied, cached and deleted with the files that it lists.

export const FOLDER_RECORD_FORMAT = 1;
/** Holds what merge stores in a folder for its own use. */
export const RECORDS = 'META-INF/turnkey-bundle/';
export const FOLDER_RECORD_NAME = `${RECORDS}folder.json`;

/** Whether a name leads to a file inside a folder, and to nothing outside it. */
export const isPathInFolder = (name: string): boolean => name.split('/').every(isPlainName);

const PatchSchema: v.GenericSchema<BytePatch> = v.array(
  v.union([v.string(), v.tuple([SizeSchema, SizeSchema])]),
);

const WrittenFileSchema = v.object({
  path: v.pipe(v.string(), v.check(isPathInFolder)),
  /** `copied` is from a binding that lies elsewhere. `edited` is the user's own file, and is never removed. */
  kind: v.picklist(['added', 'copied', 'edited']),
  size: SizeSchema,
  crc32: SizeSchema,
  /** For a class that merge has changed: how to get back what the compiler wrote. */
  original: v.optional(v.object({ crc32: SizeSchema, patch: PatchSchema })),
});

const FolderRecordSchema = v.object({
  formatVersion: v.literal(FOLDER_RECORD_FORMAT),
  files: v.array(WrittenFileSchema),
});

/** One version of a file that merge wrote. It says nothing about a file at that path with other content. */
export type WrittenFile = v.InferOutput<typeof WrittenFileSchema>;

export function formatFolderRecord(files: readonly WrittenFile[]): Buffer {
  const lines = files.map(({ path, kind, size, crc32: checksum, original }) =>
    JSON.stringify({ path, kind, size, crc32: checksum, original }),
  );
  return Buffer.from(`{"formatVersion":${FOLDER_RECORD_FORMAT},"files":[\n${lines.join(',\n')}\n]}\n`);
}

export const parseFolderRecord = (bytes: Buffer): WrittenFile[] =>
  parseVersioned(bytes, FolderRecordSchema, FOLDER_RECORD_FORMAT, 'it').files;

/** What a file held before merge changed it to `content`. */
export function originalOf({ path, original }: WrittenFile, content: Buffer): Buffer {
  if (!original) return content;
  const restored = applyPatch(content, original.patch);
  if (crc32(restored) !== original.crc32) throw new FormatError(`its patch does not restore ${path}`);
  return restored;
}
