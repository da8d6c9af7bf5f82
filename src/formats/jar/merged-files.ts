import { LIMITS } from '../../model/limits.ts';
import { parseSbom } from '../sbom/cyclonedx.ts';
import { isSbomName, LICENCES } from '../sbom/names.ts';
import { CATALOG_NAME, INDEX_NAME } from '../turnkey/embedded-names.ts';
import { METADATA_NAME } from '../turnkey/metadata.ts';
import { isFolder, readEntry, type Entry } from '../zip/entry.ts';
import type { RecordedPlacement } from './merge-record.ts';

/** What a merge has put into a JAR. Nothing, for a JAR whose libraries the build packed by itself. */
export interface MergedFiles {
  readonly libraries: readonly Entry[];
  /** The names of the libraries, and of the tables, SBOMs and licences that go with them. */
  readonly names: ReadonlySet<string>;
}

const TABLES = [METADATA_NAME, INDEX_NAME, CATALOG_NAME];

const folderPart = (name: string): string => name.slice(0, name.lastIndexOf('/') + 1);
const isTable = (name: string): boolean => TABLES.includes(name.slice(folderPart(name).length));

/** Each sign may be absent: jarsigner drops the record, old parts give no SBOM, and only the embedded loader has an index. */
export async function mergedFilesOf(
  entries: readonly Entry[],
  placements: readonly RecordedPlacement[],
): Promise<MergedFiles> {
  const files = entries.filter((entry) => !isFolder(entry));
  const present = new Set(files.map(({ name }) => name));
  const listed = new Set(placements.flatMap(({ paths }) => paths));
  for (const entry of files.filter(({ name, size }) => isSbomName(name) && size <= LIMITS.textBytes))
    for (const { path } of parseSbom(await readEntry(entry))?.components ?? []) listed.add(path);

  const libraries = files.filter(
    ({ name }) => listed.has(name) || (present.has(folderPart(name) + INDEX_NAME) && !isTable(name)),
  );
  const companions = [...present].filter(
    (name) => libraries.length > 0 && (isTable(name) || isSbomName(name) || name.startsWith(LICENCES)),
  );
  return { libraries, names: new Set([...libraries.map(({ name }) => name), ...companions]) };
}

/** Those of the libraries that `entries` lacks, or has with other content. */
export function lostIn(entries: readonly Entry[], libraries: readonly Entry[]): Entry[] {
  const checksums = new Map(entries.map(({ name, crc32 }) => [name, crc32]));
  return libraries.filter(({ name, crc32 }) => checksums.get(name) !== crc32);
}
