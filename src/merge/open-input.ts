import pMap from 'p-map';
import { RECORDS } from '../formats/jar/folder-record.ts';
import { MANIFEST_NAME, type Attribute } from '../formats/jar/manifest.ts';
import { isSigned } from '../formats/jar/signature.ts';
import { foldersAbove } from '../formats/turnkey/layout.ts';
import { JAR, type Archive } from '../formats/zip/archive.ts';
import { deflateEntry } from '../formats/zip/deflate.ts';
import { readEntry, storedEntry, type Entry } from '../formats/zip/entry.ts';
import { openJar } from '../formats/zip/memory-archive.ts';
import { pace } from '../formats/zip/pace.ts';
import { isFolder, shown } from '../io/paths.ts';
import { reading, type FileKind } from '../io/system-errors.ts';
import { walkFolder } from '../io/walk-folder.ts';
import { LIMITS } from '../model/limits.ts';
import { compareText } from '../model/text.ts';
import { FoundFolder } from './folder/found-folder.ts';
import { brokenSignature, emptyInputJar, readInputJar, type InputJar } from './input-jar.ts';
import type { MergeOutput } from './output.ts';

const CLASSES: FileKind = {
  noun: 'a usable folder of classes',
  code: 'bad-input',
  remedy: 'Clean the folder, and build again.',
};

export interface OpenInput {
  readonly original: InputJar;
  close(): void;
}

/** Reads the binding from its JAR, or from its folder of classes as that was before any merge into it. */
export async function openInput(
  path: string | undefined,
  attributes: readonly Attribute[],
  output: MergeOutput,
): Promise<OpenInput> {
  if (path === undefined) return { original: emptyInputJar(attributes), close: () => undefined };
  const kind = isFolder(path) ? CLASSES : JAR;
  const archive = await reading(path, kind, () => (kind === JAR ? openJar(path) : openFolder(path, output)));
  try {
    if (output.isFolder && isSigned(archive.entries))
      throw brokenSignature(shown(path), 'the manifest that the build writes for a folder');
    const input = await readInputJar(archive, path, attributes, kind);
    // A folder gets no manifest, so none is repaired.
    const original = output.isFolder ? { ...input, manifestFlaws: [] } : input;
    return { original, close: () => archive.close() };
  } catch (error) {
    archive.close();
    throw error;
  }
}

async function openFolder(path: string, output: MergeOutput): Promise<Archive> {
  const folder = new FoundFolder(path);
  // A plugin may write a manifest there after us, and the next run must not depend on that.
  const isSkipped = (name: string): boolean =>
    name.startsWith(RECORDS) || (output.isFolder && name.toUpperCase() === MANIFEST_NAME);
  const files: Entry[] = [];
  for (const name of walkFolder(path)) {
    await pace();
    const file = isSkipped(name) ? undefined : folder.originalAt(name);
    if (file) files.push(file);
  }
  const folders = [...new Set(files.flatMap(({ name }) => foldersAbove(name)))];
  const entries = [
    ...folders.map((name) => storedEntry(name)),
    ...(output.isFolder ? files : await pMap(files, deflated, { concurrency: 8 })),
  ].sort((a, b) => compareText(a.name, b.name));
  const nothing = Buffer.alloc(0);
  return { entries, comment: nothing, preamble: () => nothing, close: () => undefined };
}

const deflated = async (file: Entry): Promise<Entry> => ({
  ...(await deflateEntry(file.name, await readEntry(file, LIMITS.libraryBytes))),
  mode: file.mode,
});
