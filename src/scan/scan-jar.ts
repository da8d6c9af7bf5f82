import { isClassEntry, readBinding } from '../binding/binding.ts';
import { mergeRecordOf } from '../formats/jar/packed-record.ts';
import type { RecordedPlacement } from '../formats/jar/merge-record.ts';
import { hasLibraryName } from '../formats/native/read.ts';
import { type Archive, JAR } from '../formats/zip/archive.ts';
import type { Entry } from '../formats/zip/entry.ts';
import { withNestedArchive } from '../formats/zip/memory-archive.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { reading } from '../io/system-errors.ts';
import { isTurnKeyFolder, type NativeFolder } from '../libraries/folder.ts';
import { asDamage } from '../model/errors.ts';
import { leafOf } from '../model/glob.ts';
import { librariesIn, withExports } from './library-bytes.ts';
import type { JarModel } from './model.ts';
import { scanOwnLayout } from './own-layout.ts';
import { withExcluded } from './placed-libraries.ts';
import { expectedPlaces, scanPlaces } from './turnkey-layout.ts';

const isNestedJar = ({ name }: Entry): boolean => /\.(jar|aar|war|zip)$/i.test(name);

/** The model of any JAR, with the JARs that lie in it. */
export async function scanJar(path: string): Promise<JarModel> {
  return { ...(await reading(path, JAR, () => withArchive(path, scanArchive))), fileName: leafOf(path) };
}

const scanArchive = async (archive: Archive): Promise<JarModel> =>
  scanContents(archive.entries, (await mergeRecordOf(archive)).placements);

/** `placements` are those of the JAR's merge record. */
export async function scanContents(
  entries: readonly Entry[],
  placements: readonly RecordedPlacement[],
): Promise<JarModel> {
  const outer = await scanEntries(entries, '');
  const unchecked = [...outer.unchecked];
  const nested: JarModel[] = [];
  for (const entry of entries.filter(isNestedJar)) {
    try {
      nested.push(await withNestedArchive(entry, (inner) => scanNested(inner, `${entry.name}!/`)));
    } catch (error) {
      unchecked.push({ path: entry.name, size: entry.size, reason: asDamage(error).message });
    }
  }
  const all = [outer, ...nested].flatMap(({ folders }) => folders);
  const link = (jar: JarModel): JarModel => ({
    ...jar,
    folders: jar.folders.map((folder) => withNeighbours(folder, all)),
  });
  const jar = { ...link(withExcluded(outer, placements)), unchecked, nested: nested.map(link) };
  return withExports(jar, librariesIn(entries));
}

/** A loader of the JAR's own may take a library from another nested JAR. */
function withNeighbours(folder: NativeFolder, all: readonly NativeFolder[]): NativeFolder {
  if (folder.layout !== 'own') return folder;
  const names = all
    .filter((other) => other !== folder && other.platform === folder.platform)
    .flatMap(({ libraries }) => libraries.flatMap(({ name, facts }) => [name, facts.ownName ?? name]));
  return { ...folder, unread: [...(folder.unread ?? []), ...names] };
}

async function scanNested(entries: readonly Entry[], outer: string): Promise<JarModel> {
  const inner = await scanEntries(entries, outer);
  const deeper = entries
    .filter(isNestedJar)
    .map(({ name, size }) => ({ path: outer + name, size, reason: 'it is nested two levels deep' }));
  return { ...inner, unchecked: [...inner.unchecked, ...deeper] };
}

async function scanEntries(all: readonly Entry[], outer: string): Promise<JarModel> {
  const byName = new Map(all.map((entry) => [entry.name, entry]));
  const entries = [...byName.values()];
  const binding = await readBinding(entries);
  const turnKey = await scanPlaces(byName, binding, expectedPlaces(entries, binding.classes), outer);

  const listedIn = new Map(
    turnKey.folders
      .filter(isTurnKeyFolder)
      .map(({ location, metadata }) => [location?.path, new Set(metadata.bundledLibraries)]),
  );
  const listBeside = ({ name }: Entry): Set<string> | undefined =>
    listedIn.get(outer + name.slice(0, name.lastIndexOf('/') + 1));
  const others = entries.filter(
    (entry) => !listBeside(entry)?.has(leafOf(entry.name)) && !isClassEntry(entry) && !isNestedJar(entry),
  );
  const isStray = (entry: Entry): boolean => hasLibraryName(entry.name) && listBeside(entry) !== undefined;
  const strays = others
    .filter(isStray)
    .map(({ name, size }) => ({ path: outer + name, size, reason: 'turnkey.xml does not list it' }));
  const own = await scanOwnLayout(
    others.filter((entry) => !isStray(entry)),
    outer,
  );
  return {
    ...binding,
    folders: [...turnKey.folders, ...own.folders],
    loaders: own.folders.length > 0 ? [...turnKey.loaders, { kind: 'own' }] : turnKey.loaders,
    android: own.android,
    defects: [...turnKey.defects, ...own.defects],
    unchecked: [...strays, ...own.unchecked],
    hasOtherPayload: own.hasOtherPayload,
    nested: [],
  };
}
