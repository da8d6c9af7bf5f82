import { isClassEntry, joinBindings, readBinding, type Binding } from '../binding/binding.ts';
import { RECORDS } from '../formats/jar/folder-record.ts';
import {
  formatManifest,
  MANIFEST_NAME,
  parseManifest,
  withAttributes,
  type Attribute,
} from '../formats/jar/manifest.ts';
import type { RecordedPlacement } from '../formats/jar/merge-record.ts';
import { mergeRecordOf } from '../formats/jar/packed-record.ts';
import { isSigned } from '../formats/jar/signature.ts';
import type { Archive } from '../formats/zip/archive.ts';
import { readEntry, storedEntry, verifyEntry, type Entry } from '../formats/zip/entry.ts';
import { shown } from '../io/paths.ts';
import { reading, type FileKind } from '../io/system-errors.ts';
import { groupBy } from '../model/collections.ts';
import { InputError } from '../model/errors.ts';

/** The binding's own JAR, ready to be copied. */
export interface InputJar {
  readonly manifest: Entry;
  /** Without the manifest, each name once. */
  readonly entries: readonly Entry[];
  readonly binding: Binding;
  readonly preamble: Buffer;
  /** Where an earlier merge put libraries for the JAR's own loader. */
  readonly placements: readonly RecordedPlacement[];
  /** The names of entries that it has twice, with different content. */
  readonly duplicates: readonly string[];
  /** What Java would have misread in the original manifest. */
  readonly manifestFlaws: readonly string[];
}

const isManifest = ({ name }: Entry): boolean => name.toUpperCase() === MANIFEST_NAME;

export function manifestEntry(
  attributes: readonly Attribute[],
  original = parseManifest(Buffer.alloc(0)),
): Entry {
  // Stored, since deflated bytes may differ between releases of zlib.
  return storedEntry(MANIFEST_NAME, formatManifest(withAttributes(original, attributes)));
}

export const brokenSignature = (file: string, change: string): InputError =>
  new InputError('signed-jar', `${file} is signed, and ${change} would break the signature.`, {
    file,
    remedy: 'Merge the unsigned JAR, and sign the bundle afterwards.',
  });

export function emptyInputJar(attributes: readonly Attribute[]): InputJar {
  return {
    manifest: manifestEntry(attributes),
    entries: [],
    binding: joinBindings([]),
    preamble: Buffer.alloc(0),
    placements: [],
    duplicates: [],
    manifestFlaws: [],
  };
}

export function readInputJar(
  archive: Archive,
  path: string,
  attributes: readonly Attribute[],
  kind: FileKind,
): Promise<InputJar> {
  return reading(path, kind, async () => {
    const namesakes = [...groupBy(archive.entries, ({ name }) => name).values()];
    // Of several entries with one name, Java's class loader reads the last.
    const entries = namesakes.map((group) => group.at(-1) ?? group[0]);
    // Reading the classes verifies those.
    for (const entry of entries.filter((each) => !isClassEntry(each))) await verifyEntry(entry);
    const binding = await readBinding(entries);
    const ambiguous = namesakes.filter((group) => group.some(({ crc32 }) => crc32 !== group[0].crc32));

    const original = entries.findLast(isManifest);
    const parsed = original && parseManifest(await readEntry(original));
    const edited = manifestEntry(attributes, parsed);
    const untouched =
      parsed?.flaws.length === 0 && edited.crc32 === storedEntry('', formatManifest(parsed)).crc32;
    if (!untouched && isSigned(entries)) throw brokenSignature(shown(path), 'a change to its manifest');
    return {
      manifest: original && untouched ? original : edited,
      // The records of the folder that the JAR was packed from would not describe the bundle.
      entries: entries.filter((entry) => !isManifest(entry) && !entry.name.startsWith(RECORDS)),
      binding,
      preamble: archive.preamble(),
      placements: (await mergeRecordOf(archive)).placements,
      duplicates: ambiguous.map(([{ name }]) => name),
      manifestFlaws: parsed?.flaws ?? [],
    };
  });
}
