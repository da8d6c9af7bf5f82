import { createHash } from 'node:crypto';
import { formatMergeRecord, type MergeRecord } from '../formats/jar/merge-record.ts';
import { classifiedPath } from '../formats/maven/classifiers.ts';
import type { Entry } from '../formats/zip/entry.ts';
import { ZipWriter } from '../formats/zip/zip-writer.ts';
import { PendingFile } from '../io/pending-file.ts';
import { sumBy } from '../model/collections.ts';
import type { Progress } from '../model/progress.ts';
import { classifiedAs, type BundleReport, type ClassifiedReport } from '../model/result.ts';
import { type ClassifiedJar } from './per-platform.ts';

export interface Jars {
  readonly preamble: Buffer;
  readonly entries: readonly Entry[];
  readonly classified: readonly ClassifiedJar[];
  /** The libraries of an earlier merge that the bundle no longer has. */
  readonly superseded: readonly Entry[];
}

/** `files` are still under temporary names, and have the bundle first. */
export async function writeJars(
  output: string,
  { preamble, entries, classified, superseded }: Jars,
  record: MergeRecord,
  progress: Progress,
): Promise<{ files: PendingFile[]; bundle: BundleReport; jars?: ClassifiedReport[] }> {
  const files: PendingFile[] = [];
  const all = [entries, ...classified.map((jar) => jar.entries)].flat();
  const total = sumBy(all, ({ storedSize }) => storedSize);
  let done = 0;

  const write = async (
    path: string,
    content: readonly Entry[],
    comment: Buffer,
    front?: Buffer,
  ): Promise<BundleReport> => {
    const file = new PendingFile(path, front?.toString('latin1', 0, 2) === '#!' ? 0o777 : undefined);
    files.push(file);
    const hash = createHash('sha256');
    let size = 0;
    const zip = new ZipWriter((bytes) => {
      file.write(bytes);
      hash.update(bytes);
      size += bytes.length;
    }, front);
    for (const entry of content) {
      await zip.add(entry);
      progress.advance('Merging', (done += entry.storedSize), total);
    }
    zip.finish(comment);
    file.finish();
    return { path, size, sha256: hash.digest('hex') };
  };

  try {
    const recorded = classified.flatMap((jar) => jar.recorded ?? []);
    const whole = {
      ...record,
      jars: recorded.length > 0 ? recorded : undefined,
      superseded: superseded.length > 0 ? superseded.map(({ crc32 }) => crc32) : undefined,
    };
    const bundle = await write(output, entries, formatMergeRecord(whole), preamble);
    const jars: ClassifiedReport[] = [];
    for (const { classifier, platforms, entries: content } of classified) {
      const placements = record.placements.filter(({ platform }) => platforms.includes(platform));
      const comment = formatMergeRecord({ findings: [], placements });
      const path = classifiedPath(output, classifier);
      const report = await write(path, content, comment, platforms.length > 0 ? undefined : preamble);
      jars.push({ ...classifiedAs(classifier, platforms), ...report });
    }
    return { files, bundle, jars: jars.length > 0 ? jars : undefined };
  } catch (error) {
    for (const file of files) file.discard();
    throw error;
  }
}
