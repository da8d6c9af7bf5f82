import type { NativeFolder } from '../../libraries/folder.ts';
import { needsOf, type Need } from '../../libraries/needs.ts';
import { leafOf } from '../../model/glob.ts';
import { fileKey, type Platform } from '../../model/platform.ts';
import { sortedUnique } from '../../model/text.ts';
import { type JarModel, librariesOf } from '../../scan/model.ts';
import type { Mapped } from '../../smoke-test/jvm/mapped.ts';
import type { Load } from '../../smoke-test/trial.ts';

/** Equal for a library's name and the path that it was mapped from. */
export const mappedKey = (platform: Platform, path: string): string => fileKey(platform, leafOf(path));

/** The keys of the folder's libraries that were loaded. `mapped` is undefined for a JVM that cannot list them. */
export function loadedKeys(folder: NativeFolder, mapped: Mapped | undefined): Set<string> {
  const names = mapped?.inside ?? (folder.layout === 'turnkey' ? folder.metadata.loadCommands : []);
  return new Set(names.map((name) => mappedKey(folder.platform, name)));
}

/** The needs that a successful load must have met, from the bundle or from elsewhere. */
export function needsMetBy(folder: NativeFolder, mapped: Mapped | undefined): Need[] {
  const loaded = loadedKeys(folder, mapped);
  return needsOf(folder).filter(
    ({ from, dependency }) =>
      loaded.has(mappedKey(folder.platform, from.name)) &&
      dependency.kind === 'required' &&
      !dependency.isDelayInit,
  );
}

/** The dependencies that the bundle leaves to the user's machine on purpose, and that a failure may be about. */
export function leftOutIn(failure: string, { folders }: JarModel): string[] {
  const isLeftOut = ({ resolution }: Need): boolean =>
    resolution.kind === 'excluded' || (resolution.kind === 'system' && resolution.supplier === 'desktop');
  const names = folders
    .flatMap(needsOf)
    .filter(isLeftOut)
    .map(({ dependency }) => dependency.name);
  // Windows does not say which.
  return sortedUnique(names).filter(
    (name) => failure.includes("Can't find dependent libraries") || failure.includes(leafOf(name)),
  );
}

/** The bundled library that the system's loader names last in a failure, or else the one that was being loaded. */
export function culpritOf(jar: JarModel, load: Pick<Load, 'failure' | 'loading'>): string | undefined {
  const names = librariesOf(jar).map(({ name }) => name);
  return load.failure?.split(/[\s:[\]+]+/).findLast((word) => names.includes(word)) ?? load.loading;
}
