import { leafOf } from '../model/glob.ts';
import { fileKey, systemOf, type Platform } from '../model/platform.ts';
import type { BundledLibrary, NativeFolder } from './folder.ts';
import { untagged } from './tags.ts';

/** The names by which System.loadLibrary would find a file: first as it is, then without its version number. */
function spellingsOf(platform: Platform, fileName: string): (string | undefined)[] {
  const name = fileKey(platform, untagged(fileName));
  const patterns = {
    windows: [/^(.+)\.dll$/],
    osx: [/^lib(.+)\.(?:dylib|jnilib)$/, /^lib(.+?)(?:\.\d+)+\.dylib$/],
    elf: [/^lib(.+)\.so$/, /^lib(.+)\.so(?:\.\d+)+$/],
  };
  const system = systemOf(platform);
  return patterns[system === 'windows' || system === 'osx' ? system : 'elf'].map(
    (pattern) => pattern.exec(name)?.[1],
  );
}

// Each load call of each class asks for them.
const named = new WeakMap<NativeFolder, ReadonlyMap<string, BundledLibrary>>();

/** The library that System.loadLibrary means by each name. On Windows and macOS the names are in lower case. */
export function librariesByName(folder: NativeFolder): ReadonlyMap<string, BundledLibrary> {
  const byName = named.get(folder) ?? nameLibraries(folder);
  named.set(folder, byName);
  return byName;
}

function nameLibraries({ platform, libraries }: NativeFolder): Map<string, BundledLibrary> {
  const byName = new Map<string, BundledLibrary>();
  for (const rank of [0, 1]) {
    for (const library of libraries) {
      const name = spellingsOf(platform, library.name)[rank];
      if (name !== undefined && !byName.has(name)) byName.set(name, library);
    }
  }
  return byName;
}

export const hasLibraryNamed = (folder: NativeFolder, name: string): boolean =>
  librariesByName(folder).has(fileKey(folder.platform, name));

/** Whether a string is the library's path, its file's name, or its name as System.loadLibrary takes it. */
export function namesLibrary(text: string, { name }: Pick<BundledLibrary, 'name'>): boolean {
  const bare = name.replace(/(\.\d+)*\.(so|dylib|jnilib|dll)(\.\d+)*$/i, '');
  return [name, bare, bare.replace(/^lib/, '')].includes(leafOf(text));
}
