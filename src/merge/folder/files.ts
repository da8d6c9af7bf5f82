import { formatMergeRecord, type RecordedPlacement } from '../../formats/jar/merge-record.ts';
import { MANIFEST_NAME } from '../../formats/jar/manifest.ts';
import { PACKED_RECORD_NAME } from '../../formats/jar/packed-record.ts';
import { isFolder, storedEntry, type Entry } from '../../formats/zip/entry.ts';
import { groupBy, uniqueBy } from '../../model/collections.ts';
import { assemble } from '../assemble.ts';
import type { InputJar } from '../input-jar.ts';
import { splitModule, templatesFor, type LayoutLine } from '../layout-lines.ts';
import type { Part } from '../parts/read.ts';

/** A bundle's entries as the files of a folder. The build writes the manifest. */
export function filesOf(entries: readonly Entry[], placements: readonly RecordedPlacement[]): Entry[] {
  const files = entries.filter((entry) => !isFolder(entry) && entry.name.toUpperCase() !== MANIFEST_NAME);
  // All else that the record says, later steps can read from the JAR.
  if (placements.every(({ excluded }) => excluded.length === 0)) return files;
  return [...files, storedEntry(PACKED_RECORD_NAME, formatMergeRecord({ findings: [], placements }))];
}

/**
 * For a layout whose lines lead with modules: each module as a bundle of its own, with the licences and the SBOM for
 * its libraries. `entries` has them all as one class path would.
 */
export async function fillModules(
  empty: InputJar,
  parts: readonly Part[],
  layout: readonly LayoutLine[],
): Promise<{ files: Entry[]; entries: Entry[] }> {
  const placed = parts.flatMap((part) => {
    const { platform } = part.record;
    return templatesFor(layout, platform).map((line) => {
      const { module, template } = splitModule(line);
      return { module, part, line: { platform, template } };
    });
  });
  const files: Entry[] = [];
  const all: Entry[] = [];
  for (const [module, own] of groupBy(placed, (each) => each.module)) {
    const { entries, ownLayout } = await assemble(
      empty,
      [...new Set(own.map(({ part }) => part))],
      { loader: 'own' },
      own.map(({ line }) => line),
      'The JAR',
    );
    all.push(...entries);
    for (const file of filesOf(entries, ownLayout?.placements ?? []))
      files.push({ ...file, name: module + file.name });
  }
  return { files, entries: uniqueBy(all, ({ name }) => name) };
}
