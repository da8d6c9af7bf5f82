import type { Archive } from '../zip/archive.ts';
import { readEntry } from '../zip/entry.ts';
import { RECORDS } from './folder-record.ts';
import { parseMergeRecord, type MergeRecord } from './merge-record.ts';

/** A folder has no comment, so there the merge record is a file, which the build packs with the rest. */
export const PACKED_RECORD_NAME = `${RECORDS}merge-record.txt`;

/** The record in a JAR's comment, or else the one that was packed from a folder. */
export async function mergeRecordOf({
  entries,
  comment,
}: Pick<Archive, 'entries' | 'comment'>): Promise<MergeRecord> {
  const inComment = parseMergeRecord(comment);
  const entry = entries.find(({ name }) => name === PACKED_RECORD_NAME);
  if (!entry || inComment.findings.length + inComment.placements.length > 0) return inComment;
  const packed = parseMergeRecord(await readEntry(entry));
  // Shading may have moved the libraries.
  const names = new Set(entries.map(({ name }) => name));
  return packed.placements.every(({ paths }) => paths.every((path) => names.has(path))) ? packed : inComment;
}
