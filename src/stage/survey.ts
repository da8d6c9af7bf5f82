import { join, posix } from 'node:path';
import type { ClassSummary } from '../binding/class-summary.ts';
import { entryOf, type BundledLibrary, type NativeFolder } from '../libraries/folder.ts';
import { uniqueBy } from '../model/collections.ts';
import { flattened } from '../scan/model.ts';
import { scanJar } from '../scan/scan-jar.ts';
import type { Addition } from './additions.ts';
import { mergedInto, unlessUnreadable, withJarFiles } from './jar-files.ts';
import { jarsIn, pathOf, type Component, type Repository } from './layout.ts';

export interface HeldLibrary extends BundledLibrary {
  readonly path: string;
  /** A merge has put it there, so it is this run's or is taken for that of an earlier one. */
  readonly isMerged: boolean;
}

/** What a JAR of the staged folder holds. */
export interface Holdings {
  readonly classes: readonly ClassSummary[];
  readonly libraries: readonly HeldLibrary[];
  /** Files that are named as libraries, and that no JVM could load there. */
  readonly unusable: readonly string[];
  /** It has native files that no rule covers, or programs, scripts or archives. */
  readonly hasOtherPayload: boolean;
}

export interface SurveyedJar {
  readonly component: Component;
  readonly file: string;
  /** Absent for the main JAR. */
  readonly classifier?: string;
  /** Absent if it cannot be read. */
  readonly holdings?: Holdings;
}

export interface Survey {
  /** The JARs that stage copies as they are. */
  readonly copied: readonly SurveyedJar[];
  /** Those, and the bundle. */
  readonly all: readonly SurveyedJar[];
}

const librariesIn = (folders: readonly NativeFolder[], isMerged: (path: string) => boolean): HeldLibrary[] =>
  uniqueBy(
    folders.flatMap((folder) =>
      folder.libraries.map((library) => {
        const path = entryOf(folder, library);
        return { ...library, path, isMerged: isMerged(path) };
      }),
    ),
    ({ path }) => path,
  );

async function holdingsOf(path: string): Promise<Holdings> {
  const { classes, folders, defects, unchecked, hasOtherPayload = false } = flattened(await scanJar(path));
  const merged = await withJarFiles(path, mergedInto);
  // A layout's record lists the roots, and their dependencies lie beside them.
  const homes = new Set(merged.libraries.map(({ name }) => posix.dirname(name)));
  const isMerged = (entry: string): boolean => homes.has(posix.dirname(entry));
  return {
    classes,
    libraries: librariesIn(folders, isMerged),
    unusable: defects.flatMap(({ unusable, entry }) => (unusable && !isMerged(entry) ? entry : [])),
    hasOtherPayload: hasOtherPayload || unchecked.length > 0,
  };
}

/** `additions` has the bundle first. */
export async function surveyOf(
  repository: Repository,
  target: Component,
  additions: readonly [Addition, ...Addition[]],
  bundle: { readonly classes: readonly ClassSummary[]; readonly folders: readonly NativeFolder[] },
): Promise<Survey> {
  const added = new Set(additions.map(({ classifier }) => pathOf(target, 'jar', classifier)));
  const copied: SurveyedJar[] = [];
  for (const component of repository.components) {
    for (const jar of jarsIn(repository, component).filter(({ file }) => !added.has(file))) {
      const holdings = await unlessUnreadable(holdingsOf(join(repository.root, jar.file)));
      copied.push({ ...jar, component, holdings });
    }
  }
  const [{ classifier }] = additions;
  const libraries = librariesIn(bundle.folders, () => true);
  const holdings = { classes: bundle.classes, libraries, unusable: [], hasOtherPayload: false };
  const file = pathOf(target, 'jar', classifier);
  return { copied, all: [...copied, { component: target, file, classifier, holdings }] };
}
