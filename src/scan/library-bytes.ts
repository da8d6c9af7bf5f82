import { dataSectionsOf } from '../formats/native/data-sections.ts';
import { suits } from '../formats/native/library.ts';
import { plainExportsOf } from '../formats/native/plain-exports.ts';
import { readSlices } from '../formats/native/read.ts';
import type { Entry } from '../formats/zip/entry.ts';
import { withNestedArchive } from '../formats/zip/memory-archive.ts';
import { entryOf, isJni, type BundledLibrary, type NativeFolder } from '../libraries/folder.ts';
import { withLibraryBytes } from '../libraries/read-library.ts';
import { flattened, type JarModel } from './model.ts';

/** Lends a bundled library's code: its file, or of a universal file the folder's CPU. Undefined if that cannot be read. */
export type WithLibrary = <T>(
  folder: NativeFolder,
  library: BundledLibrary,
  use: (slice: Buffer, file: Buffer) => T,
) => Promise<T | undefined>;

/** `all` are the entries of the JAR that the folders are in. */
export function librariesIn(all: readonly Entry[]): WithLibrary {
  const entries = new Map(all.map((entry) => [entry.name, entry]));
  return async (folder, library, use) => {
    const lend = async (entry: Entry | undefined) =>
      entry &&
      withLibraryBytes(entry, (bytes) => {
        const slice = readSlices(bytes).find((each) => suits(each.library, folder.platform));
        return slice && use(bytes.subarray(slice.offset, slice.offset + slice.size), bytes);
      });
    const path = entryOf(folder, library);
    const [outerName = '', innerName] = path.split('!/');
    const outer = entries.get(outerName);
    if (entries.has(path) || !outer) return lend(entries.get(path));
    return withNestedArchive(outer, (inner) => lend(inner.findLast(({ name }) => name === innerName)));
  };
}

/** The model with every library's plain exports. They are many, so they are read only for a JAR that binds by name. */
export async function withExports(jar: JarModel, withLibrary: WithLibrary): Promise<JarModel> {
  if (!flattened(jar).classes.some(({ usesFfmOrJna }) => usesFfmOrJna)) return jar;
  return withExportsOf(() => true, jar, withLibrary);
}

/** The model with the plain exports of some libraries, whatever its classes do. */
export async function withExportsOf(
  isChosen: (library: BundledLibrary) => boolean,
  jar: JarModel,
  withLibrary: WithLibrary,
): Promise<JarModel> {
  const extend = async (model: JarModel): Promise<JarModel> => {
    const folders: NativeFolder[] = [];
    for (const folder of model.folders) {
      const libraries: BundledLibrary[] = [];
      for (const library of folder.libraries) {
        if (library.exports || !isChosen(library)) libraries.push(library);
        else
          libraries.push({
            ...library,
            exports: new Set(await withLibrary(folder, library, plainExportsOf)),
          });
      }
      folders.push({ ...folder, libraries });
    }
    return { ...model, folders };
  };
  const nested: JarModel[] = [];
  for (const each of jar.nested) nested.push(await extend(each));
  return { ...(await extend(jar)), nested };
}

/** Those of the texts that a JNI library has in its data. */
export async function textsHeld(
  texts: readonly string[],
  { folders }: JarModel,
  withLibrary: WithLibrary,
): Promise<Set<string>> {
  const wanted = new Set(texts);
  const held = new Set<string>();
  for (const folder of folders) {
    for (const library of folder.libraries.filter(isJni)) {
      if (wanted.size === 0) return held;
      await withLibrary(folder, library, (bytes) => {
        const sections = dataSectionsOf(bytes);
        for (const text of wanted) {
          if (sections.some((section) => section.includes(text)) && wanted.delete(text)) held.add(text);
        }
      });
    }
  }
  return held;
}
