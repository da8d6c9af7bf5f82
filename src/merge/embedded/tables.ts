import { CATALOG_NAME, INDEX_NAME } from '../../formats/turnkey/embedded-names.ts';
import { folderOf } from '../../formats/turnkey/layout.ts';
import { storedEntry, type Entry } from '../../formats/zip/entry.ts';
import {
  loadedLibrariesOf,
  type BundledLibrary,
  type NativeFolder,
  isTurnKeyFolder,
  type TurnKeyFolder,
} from '../../libraries/folder.ts';
import { librariesByName } from '../../libraries/load-names.ts';
import { bundledNeedsOf, reachableFrom } from '../../libraries/needs.ts';
import { sha256 } from '../../model/digest.ts';
import { classifierOf, systemOf, type Platform } from '../../model/platform.ts';
import { sortedUnique } from '../../model/text.ts';

type Row = readonly [key: string, ...fields: (string | number)[]];

/** Lines of fields with tabs between them, which Java reads with no parser. docs/formats.md has the rows. */
function table(rows: readonly Row[]): Buffer {
  const lines = [['format', 1], ...rows].filter((row) => row.length > 1).map((row) => `${row.join('\t')}\n`);
  return Buffer.from(lines.join(''));
}

/** The index of each folder, and the catalog of all in their order. `entries` has the libraries, under their names in the JAR. */
export function loaderTables(
  folders: readonly TurnKeyFolder[],
  prefix: string,
  entries: readonly Entry[],
): Entry[] {
  const checksums = new Map(entries.map(({ name, crc32 }) => [name, crc32]));
  const indexes = folders.map((folder) => {
    const path = folderOf(prefix, folder.platform);
    return storedEntry(
      path + INDEX_NAME,
      formatIndex(folder, (name) => checksums.get(path + name) ?? 0),
    );
  });
  return [...indexes, storedEntry(`${prefix}/${CATALOG_NAME}`, formatCatalog(folders, classifierOf))];
}

/** The entries, with a catalog that gives these classifiers. */
export function withCatalog(
  entries: readonly Entry[],
  folders: readonly NativeFolder[],
  prefix: string,
  classifierFor: (platform: Platform) => string,
): Entry[] {
  const catalog = storedEntry(
    `${prefix}/${CATALOG_NAME}`,
    formatCatalog(folders.filter(isTurnKeyFolder), classifierFor),
  );
  return entries.map((entry) => (entry.name === catalog.name ? catalog : entry));
}

/** The libraries that are there for Java. Windows loads every DLL, so the load commands alone do not tell. */
function rootsOf(folder: TurnKeyFolder): BundledLibrary[] {
  const commands = loadedLibrariesOf(folder);
  if (systemOf(folder.platform) !== 'windows') return commands;
  const exporting = commands.filter(({ facts }) => facts.jniExports.length > 0);
  const needed = new Set(bundledNeedsOf(folder).map(({ to }) => to));
  return exporting.length > 0 ? exporting : commands.filter((library) => !needed.has(library));
}

/** Empty unless System.loadLibrary could find each of them. */
function rootNamesOf(folder: TurnKeyFolder): string[] {
  const named = [...librariesByName(folder)];
  const roots = rootsOf(folder);
  const names = roots.flatMap((root) => named.find(([, library]) => library === root)?.[0] ?? []);
  return names.length === roots.length ? names : [];
}

/** A platform's turnkey.index. */
function formatIndex(folder: TurnKeyFolder, crc32Of: (fileName: string) => number): Buffer {
  const { platform, libraries } = folder;
  const needs = bundledNeedsOf(folder);
  const commands = loadedLibrariesOf(folder);
  const roots = rootsOf(folder);
  const reached = reachableFrom(roots, needs);
  // A delay-loaded DLL is opened by name at its first call, and until then nothing keeps it loaded.
  const imported = reachableFrom(
    roots,
    needs.filter(({ dependency }) => dependency.kind !== 'delayed' || systemOf(platform) !== 'windows'),
  );
  const numbers = (some: readonly BundledLibrary[]): number[] => some.map((each) => libraries.indexOf(each));

  const kindOf = (library: BundledLibrary): string => {
    if (!reached.has(library)) return 'extra';
    if (roots.includes(library) || library.facts.jniExports.length > 0) return 'jni';
    return imported.has(library) ? 'needed' : 'extra';
  };
  // Windows does not look beside a DLL, neither for what it needs nor for what it opens later.
  const sequenceFor = (library: BundledLibrary): BundledLibrary[] => {
    if (systemOf(platform) !== 'windows') return [library];
    const extras = roots.includes(library) ? libraries.filter((each) => !reached.has(each)) : [];
    const wanted = reachableFrom([library, ...extras], needs);
    return [...new Set([...commands.filter((each) => wanted.has(each)), library])];
  };
  const content = JSON.stringify([platform, libraries.map(({ name, sha256: digest }) => [name, digest])]);
  return table([
    ['key', sha256(content).slice(0, 32)],
    ...libraries.map((each): Row => ['file', each.name, kindOf(each), each.size, crc32Of(each.name)]),
    ['load', ...numbers(commands)],
    ['roots', ...rootNamesOf(folder)],
    ...[...librariesByName(folder)].map(([name, each]): Row => ['name', name, ...numbers(sequenceFor(each))]),
  ]);
}

/** turnkey.catalog, from which the loader explains a platform that has no index. */
function formatCatalog(
  folders: readonly TurnKeyFolder[],
  classifierFor: (platform: Platform) => string,
): Buffer {
  const names = folders.flatMap((folder) => [...librariesByName(folder).keys()]);
  return table([
    ['platforms', ...folders.map(({ platform }) => platform)],
    ['classifiers', ...folders.map(({ platform }) => classifierFor(platform))],
    ['roots', ...folders.slice(0, 1).flatMap(rootNamesOf)],
    ['names', ...sortedUnique(names.map((name) => name.toLowerCase()))],
  ]);
}
