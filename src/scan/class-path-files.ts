import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MANIFEST_NAME, parseManifest } from '../formats/jar/manifest.ts';
import { readEntry } from '../formats/zip/entry.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { expandGlob } from '../io/find-files.ts';
import { isFile, splitPathList, typedPath } from '../io/paths.ts';
import { FormatError, InputError } from '../model/errors.ts';

/** Absolute paths for typed entries. Java would pass over a missing one in silence, and so test less than was asked. */
export function resolveClassPath(typed: readonly string[]): string[] {
  const entries = typed.flatMap((text) => (existsSync(typedPath(text)) ? text : splitPathList(text)));
  return entries.flatMap((entry) => {
    if (existsSync(typedPath(entry))) return typedPath(entry);
    const matches = expandGlob(entry).filter((path) => /\.(jar|zip)$/i.test(path));
    if (matches.length > 0) return matches;
    throw new InputError('bad-input', `${entry} is on the class path, but does not exist.`, {
      file: entry,
      remedy: 'Build or download it before this step.',
    });
  });
}

/** With what each JAR's manifest adds to the class path, in Java's order. A container sees only what it is given. */
export async function withManifestEntries(classPath: readonly string[]): Promise<string[]> {
  const all = new Set<string>();
  const add = async (path: string): Promise<void> => {
    if (all.has(path)) return;
    all.add(path);
    for (const entry of await manifestEntriesOf(path)) await add(entry);
  };
  for (const path of classPath) await add(path);
  return [...all];
}

async function manifestEntriesOf(path: string): Promise<string[]> {
  if (!isFile(path)) return [];
  try {
    const [main = []] = await withArchive(path, async ({ entries }) => {
      const entry = entries.find(({ name }) => name === MANIFEST_NAME);
      return entry ? parseManifest(await readEntry(entry)).sections : [];
    });
    // Of a repeated attribute, Java takes the last.
    const addresses =
      main.findLast(({ name }) => name.toLowerCase() === 'class-path')?.value.match(/[^ ]+/g) ?? [];
    return addresses
      .map((each) => resolve(fileURLToPath(new URL(each, pathToFileURL(path)))))
      .filter(existsSync);
  } catch (error) {
    // Java passes over what it cannot read, and over an address that is no file.
    if (error instanceof FormatError || error instanceof TypeError || error instanceof URIError) return [];
    throw error;
  }
}
