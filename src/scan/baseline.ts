import { readFileSync } from 'node:fs';
import {
  formatCoordinates,
  jarPathOf,
  metadataPathsOf,
  newestReleaseIn,
  type Coordinates,
} from '../formats/maven/coordinates.ts';
import { withTemporaryFolder } from '../io/cleanup.ts';
import { oneFile } from '../io/one-file.ts';
import { Repository } from '../io/repository.ts';
import { asDamage, InputError } from '../model/errors.ts';
import type { Progress } from '../model/progress.ts';
import { option, say } from '../model/wording.ts';

/** The last release, as the user has named it. */
export type BaselineRequest =
  { readonly file: string } | { readonly coordinates: Coordinates; readonly repository: URL };

export type Baseline =
  /** `release` is what messages call it. */
  | { readonly release: string; readonly path: string }
  /** The repository has no release of it yet. */
  | { readonly release: string; readonly path?: undefined; readonly repository: string };

/** Lends the baseline's file. A download is gone afterwards. */
export function withBaseline<T>(
  request: BaselineRequest | undefined,
  progress: Progress,
  use: (baseline: Baseline | undefined) => Promise<T>,
): Promise<T> {
  if (!request) return use(undefined);
  if ('file' in request) return use({ release: request.file, path: oneFile(request.file) });
  const repository = new Repository(request.repository, progress);
  return withTemporaryFolder(async (folder) =>
    use(await fetchRelease(request.coordinates, repository, folder, progress)),
  );
}

async function fetchRelease(
  asked: Coordinates,
  repository: Repository,
  folder: string,
  progress: Progress,
): Promise<Baseline> {
  const version = asked.version ?? (await newestRelease(asked, repository, folder));
  const release = formatCoordinates({ ...asked, version });
  if (version === undefined) return { release, repository: repository.label };
  progress.say(`Downloading the baseline ${release}`);
  const path = await repository.download(jarPathOf(asked, version), folder, { isChecked: true });
  if (path !== undefined) return { release, path };
  // A platform's JAR may be new in this release.
  if (asked.version === undefined && asked.classifier !== undefined)
    return { release, repository: repository.label };
  throw new InputError('no-baseline', `${repository.label} has no JAR for ${release}.`, {
    remedy: say`Check the coordinates in ${option('baseline')}. Without a version, they stand for the newest release.`,
  });
}

async function newestRelease(
  asked: Coordinates,
  repository: Repository,
  folder: string,
): Promise<string | undefined> {
  for (const path of metadataPathsOf(asked)) {
    // A proxy may merge the lists of several repositories, and leave a checksum that no longer fits.
    const file = await repository.download(path, folder, { isChecked: false });
    if (file !== undefined) return newestListedIn(file, `${repository.label}/${path}`);
  }
  return undefined;
}

function newestListedIn(file: string, address: string): string | undefined {
  try {
    return newestReleaseIn(readFileSync(file));
  } catch (error) {
    throw new InputError('no-baseline', `${address} is no list of releases: ${asDamage(error).message}.`, {
      remedy: say`Check that ${option('baseline-repository')} is the root of a Maven repository.`,
    });
  }
}
