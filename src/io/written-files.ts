import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from './find-files.ts';

/**
 * Notes the files below a folder. The function that it returns lists those that have been written since, by their paths
 * from that folder, with slashes. Links are not followed, since a container may leave one that leads out of the folder.
 */
export function watchForWrites(folder: string, isWanted: (path: string) => boolean): () => string[] {
  const before = stampsBelow(folder, isWanted);
  return () =>
    [...stampsBelow(folder, isWanted)].flatMap(([path, stamp]) => (before.get(path) === stamp ? [] : path));
}

/** A file is compared with itself and not with the clock, since one that was unpacked may bear any date. */
function stampsBelow(folder: string, isWanted: (path: string) => boolean): Map<string, string> {
  const stamps = new Map<string, string>();
  const queue = [''];
  for (const parent of queue) {
    for (const entry of listFolder(join(folder, parent))) {
      const path = parent + entry.name;
      if (entry.isDirectory() && entry.name !== '.git') queue.push(`${path}/`);
      if (!entry.isFile() || !isWanted(path)) continue;
      const file = lstatSync(join(folder, path), { bigint: true, throwIfNoEntry: false });
      if (file) stamps.set(path, [file.mtimeNs, file.size, file.ino].join());
    }
  }
  return stamps;
}
