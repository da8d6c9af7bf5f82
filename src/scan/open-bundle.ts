import { statSync } from 'node:fs';
import { isClassEntry, readBinding, type Binding } from '../binding/binding.ts';
import type { MergeRecord } from '../formats/jar/merge-record.ts';
import { mergeRecordOf } from '../formats/jar/packed-record.ts';
import { hasNativeMagic } from '../formats/native/read.ts';
import { turnKeyFolders, type FolderPlace } from '../formats/turnkey/layout.ts';
import { JAR } from '../formats/zip/archive.ts';
import { isFolder, type Entry } from '../formats/zip/entry.ts';
import { openArchive } from '../formats/zip/streamed-archive.ts';
import { fileChunks } from '../io/file-chunks.ts';
import { shown } from '../io/paths.ts';
import { reading } from '../io/system-errors.ts';
import { headOf, withLibraryBytes } from '../libraries/read-library.ts';
import { memoized } from '../model/collections.ts';
import { sha256OfChunks } from '../model/digest.ts';
import { FormatError, InputError } from '../model/errors.ts';
import type { Platform } from '../model/platform.ts';
import type { BundleReport } from '../model/result.ts';
import { sortedUnique } from '../model/text.ts';
import { option, say } from '../model/wording.ts';
import { librariesIn, type WithLibrary } from './library-bytes.ts';
import { flattened, platformsIn, type JarModel } from './model.ts';
import { withOnlyPlaced } from './placed-libraries.ts';
import { scanJar } from './scan-jar.ts';
import { hasLibrariesOutside, scanPlaces } from './turnkey-layout.ts';

/** A JAR to test, one platform at a time. */
export interface OpenBundle {
  readonly report: BundleReport;
  readonly platforms: readonly Platform[];
  readonly record: MergeRecord;
  binding(): Promise<Binding>;
  /** The model of the JAR with this platform's folders alone. */
  scan(platform: Platform): Promise<JarModel>;
  readonly withLibrary: WithLibrary;
  /** The name of the first library in the JAR, for any platform, whose content matches. */
  findLibraryEntry(matches: (content: Buffer) => boolean): Promise<string | undefined>;
}

type Contents = Pick<OpenBundle, 'platforms' | 'binding' | 'scan'>;

export async function describeBundle(path: string): Promise<BundleReport> {
  return { path, size: statSync(path).size, sha256: await sha256OfChunks(fileChunks(path)) };
}

export async function withBundle<T>(path: string, use: (bundle: OpenBundle) => Promise<T>): Promise<T> {
  const archive = await reading(path, JAR, () => openArchive(path));
  try {
    const entries = new Map(archive.entries.map((entry) => [entry.name, entry]));
    const record = await reading(path, JAR, () => mergeRecordOf(archive));
    // Beside a TurnKey folder, other libraries are another project's, as in a fat JAR.
    const places = record.placements.length > 0 ? [] : turnKeyFolders([...entries.keys()]);
    const contents =
      places.length > 0 ? inTurnKeyLayout(path, entries, places) : await inOwnLayout(path, record);
    return await use({
      ...contents,
      report: await describeBundle(path),
      record,
      withLibrary: librariesIn(archive.entries),
      findLibraryEntry: (matches) => findLibraryEntry([...entries.values()], matches),
    });
  } finally {
    archive.close();
  }
}

/** A smoke test needs one platform, so the others are not unpacked. */
function inTurnKeyLayout(
  path: string,
  entries: ReadonlyMap<string, Entry>,
  places: readonly FolderPlace[],
): Contents {
  let read: Promise<Binding> | undefined;
  const binding = (): Promise<Binding> =>
    (read ??= reading(path, JAR, () => readBinding([...entries.values()])));
  const hasUnscannedLibraries = hasLibrariesOutside(
    entries.keys(),
    places.map(({ prefix }) => prefix),
  );
  const scan = (platform: Platform): Promise<JarModel> =>
    reading(path, JAR, async () => {
      const own = places.filter((place) => place.platform === platform);
      return { ...(await scanPlaces(entries, await binding(), own)), hasUnscannedLibraries };
    });
  return {
    platforms: sortedUnique(places.map(({ platform }) => platform)),
    binding,
    scan: memoized(scan),
  };
}

async function inOwnLayout(path: string, { placements }: MergeRecord): Promise<Contents> {
  const jar = withOnlyPlaced(await scanJar(path), placements);
  const platforms = platformsIn(jar);
  if (platforms.length === 0) {
    const file = shown(path);
    const [unchecked] = flattened(jar).unchecked;
    if (unchecked)
      throw new InputError('bad-metadata', `${file} has no native library that the test can read.`, {
        file,
        details: [`${unchecked.path}: ${unchecked.reason}`],
        remedy:
          'Test it with a program of your own. A compressed library can be stored as it is, since the JAR compresses it anyway.',
      });
    throw new InputError('bad-metadata', `${file} has no native library, so there is nothing to load.`, {
      file,
      remedy: say`Give the JAR that has the libraries, such as the one that merge wrote. A JAR of classes goes on ${option('classpath')}.`,
    });
  }
  const { folders, defects, unchecked } = flattened(jar);
  const isFor = (platform: Platform) => (each: { platform?: Platform }) => each.platform === platform;
  return {
    platforms,
    // The classes of a nested JAR are not on the class path.
    binding: () => Promise.resolve(jar),
    scan: (platform) =>
      Promise.resolve({
        ...jar,
        android: [],
        folders: folders.filter(isFor(platform)),
        loaders: [{ kind: 'own' }],
        defects: defects.filter(isFor(platform)),
        unchecked,
        nested: [],
      }),
  };
}

async function findLibraryEntry(
  entries: readonly Entry[],
  matches: (content: Buffer) => boolean,
): Promise<string | undefined> {
  for (const entry of entries.filter((each) => !isFolder(each) && !isClassEntry(each))) {
    try {
      if (hasNativeMagic(await headOf(entry)) && (await withLibraryBytes(entry, matches))) return entry.name;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  }
  return undefined;
}
