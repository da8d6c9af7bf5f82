import type { Entry } from '../formats/zip/entry.ts';
import { entryOf, type BundledLibrary, type NativeFolder } from '../libraries/folder.ts';
import { leafOf } from '../model/glob.ts';
import type { Platform } from '../model/platform.ts';
import { scanOwnLayout } from '../scan/own-layout.ts';
import type { Part } from './parts/read.ts';

/** A library that the binding's JAR had, and keeps beside a part's library of the same name and platform. */
export interface LibraryCopy {
  readonly platform: Platform;
  readonly copy: BundledLibrary;
  /** The part's library, with its entry in the bundle. */
  readonly current: BundledLibrary;
}

/** `kept` are the binding's entries that the bundle has unchanged. Only those with a root's name are read. */
export async function findLibraryCopies(
  kept: readonly Entry[],
  parts: readonly Part[],
  folders: readonly NativeFolder[],
): Promise<LibraryCopy[]> {
  const roots = parts.flatMap(({ record: { platform, libraries } }) => {
    const folder = folders.find((each) => each.platform === platform);
    return libraries
      .filter(({ role }) => role === 'root')
      .flatMap(({ name, sha256 }) => {
        // A layout may rename a library, and a copy may have either name.
        const placed = folder?.libraries.find((each) => each.sha256 === sha256);
        if (!folder || !placed) return [];
        const current = { ...placed, path: entryOf(folder, placed) };
        return { platform, names: [name, placed.name], current };
      });
  });
  const names = new Set(roots.flatMap((root) => root.names));
  const found = await scanOwnLayout(
    kept.filter(({ name }) => names.has(leafOf(name))),
    '',
  );
  return found.folders.flatMap(({ platform, libraries }) =>
    libraries.flatMap((copy) => {
      const root = roots.find((each) => each.platform === platform && each.names.includes(copy.name));
      return root ? { platform, copy, current: root.current } : [];
    }),
  );
}
