import type { RecordedPlacement } from '../formats/jar/merge-record.ts';
import { JAR } from '../formats/zip/archive.ts';
import type { Entry } from '../formats/zip/entry.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { reading } from '../io/system-errors.ts';
import { withClassesFrom } from './class-path.ts';
import { librariesIn, withExports, withExportsOf } from './library-bytes.ts';
import type { JarModel } from './model.ts';
import { scanContents, scanJar } from './scan-jar.ts';

/** A JAR to check, or its baseline. */
export interface Release {
  readonly alone: JarModel;
  /** With the binding's classes from the class path, if it lacks them. */
  readonly withClasses: JarModel;
}

export async function scanReleases(
  path: string,
  baselinePath: string | undefined,
  classPath: readonly string[],
): Promise<{ current: Release; last?: Release }> {
  const baseline =
    baselinePath === undefined ? undefined : { path: baselinePath, jar: await scanJar(baselinePath) };
  const jar = await scanJar(path);
  return {
    current: await completed(path, jar, baseline?.jar, classPath),
    last: baseline && (await completed(baseline.path, baseline.jar, jar, classPath)),
  };
}

/** The same for a bundle that merge has not yet written. It is read as inspect would read it. */
export async function scanBeforeWriting(
  entries: readonly Entry[],
  placements: readonly RecordedPlacement[],
  baselinePath: string,
): Promise<{ current: Release; last: Release }> {
  const jar = await scanContents(entries, placements);
  return {
    current: { alone: jar, withClasses: await withPlainExports(jar, entries) },
    last: await completed(baselinePath, await scanJar(baselinePath), jar, []),
  };
}

async function completed(
  path: string,
  jar: JarModel,
  other: JarModel | undefined,
  classPath: readonly string[],
): Promise<Release> {
  if (!other && classPath.length === 0) return { alone: jar, withClasses: jar };
  // A class whose functions are all lost is known only by the other release's libraries.
  const { folders } = jar;
  const joined =
    classPath.length === 0
      ? jar
      : await withClassesFrom(path, classPath, { ...jar, folders: [...folders, ...(other?.folders ?? [])] });
  const withClasses = await reading(path, JAR, () =>
    withArchive(path, async ({ entries }) => {
      const model = await withExports({ ...joined, folders }, librariesIn(entries));
      return other ? withPlainExports(model, entries) : model;
    }),
  );
  return { alone: jar, withClasses };
}

/** Plain functions are the whole interface of a library without JNI, so two releases are compared by them. */
const withPlainExports = (jar: JarModel, entries: readonly Entry[]): Promise<JarModel> =>
  withExportsOf(({ facts }) => facts.jniExports.length === 0, jar, librariesIn(entries));
