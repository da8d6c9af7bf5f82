import { JAR } from '../formats/zip/archive.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { reading } from '../io/system-errors.ts';
import { withClassesFrom } from './class-path.ts';
import { librariesIn, withExports, withExportsOf } from './library-bytes.ts';
import type { JarModel } from './model.ts';
import { scanJar } from './scan-jar.ts';

/** A JAR to inspect, or its baseline. */
export interface Release {
  readonly alone: JarModel;
  /** With the binding's classes from the class path, if it lacks them. */
  readonly withClasses: JarModel;
}

interface Scanned {
  readonly path: string;
  readonly jar: JarModel;
}

export async function scanReleases(
  path: string,
  baselinePath: string | undefined,
  classPath: readonly string[],
): Promise<{ current: Release; last?: Release }> {
  const baseline =
    baselinePath === undefined ? undefined : { path: baselinePath, jar: await scanJar(baselinePath) };
  const current = { path, jar: await scanJar(path) };
  return {
    current: await completed(current, baseline?.jar, classPath),
    last: baseline && (await completed(baseline, current.jar, classPath)),
  };
}

async function completed(
  { path, jar }: Scanned,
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
      const withLibrary = librariesIn(entries);
      const model = await withExports({ ...joined, folders }, withLibrary);
      // Plain functions are the whole interface of a library without JNI, so two releases are compared by them.
      return other ? withExportsOf(({ facts }) => facts.jniExports.length === 0, model, withLibrary) : model;
    }),
  );
  return { alone: jar, withClasses };
}
