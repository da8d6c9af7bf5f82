import { join } from 'node:path';
import { lostIn } from '../formats/jar/merged-files.ts';
import { InputError } from '../model/errors.ts';
import { classifierOf } from '../model/platform.ts';
import { option, say } from '../model/wording.ts';
import type { ClassifiedFile } from './classified-jars.ts';
import { mergedInto, unlessUnreadable, withJarFiles } from './jar-files.ts';
import { pathOf, type Component, type Repository } from './layout.ts';
import type { TestedJar } from './tested-jar.ts';

/** A JAR that stage puts into the folder. */
export interface Addition {
  readonly path: string;
  /** Absent for the main JAR. */
  readonly classifier: string | undefined;
}

/** A JAR of another merge that an addition takes the place of. */
export interface Overwritten {
  /** Its path in the repository. */
  readonly file: string;
  /** Its libraries that the bundle lacks, or has with other content. */
  readonly lost: readonly string[];
  /** The bundle was merged from it, as when the build calls merge for the host's library. */
  readonly isSuperseded: boolean;
}

/** Under `cuda`, `linux-x86_64` becomes `cuda-linux-x86_64`. A project's own name that has that word already stays. */
export function under(outer: string | undefined, jar: ClassifiedFile): ClassifiedFile {
  if (outer === undefined) return jar;
  const { classifier, platform } = jar;
  const asWords = (text: string): string => `-${text.toLowerCase().replace(/[_.]/g, '-')}-`;
  const isOwn = platform !== undefined && classifier !== classifierOf(platform);
  const stays = isOwn && classifier.length > outer.length && asWords(classifier).includes(asWords(outer));
  return stays ? jar : { ...jar, classifier: `${outer}-${classifier}` };
}

/** Windows and macOS take names that differ in case for one file. */
export function refuseNamesakes(
  { files }: Repository,
  component: Component,
  additions: readonly Addition[],
): void {
  const added = additions.map(({ classifier }) => pathOf(component, 'jar', classifier));
  for (const file of added) {
    const others = [
      ...added.toSpliced(added.indexOf(file), 1),
      ...[...files].filter((each) => each !== file),
    ];
    const namesake = others.find((each) => each.toLowerCase() === file.toLowerCase());
    if (namesake !== undefined)
      throw new InputError('name-clash', `${file} and ${namesake} would be one file on Windows and macOS.`, {
        file,
        remedy: say`Choose another name with ${option('as-classifier')}, or with ${option('classifier')} when you merge.`,
      });
  }
}

export async function overwrittenBy(
  additions: readonly Addition[],
  bundle: TestedJar,
  { root, files }: Repository,
  component: Component,
): Promise<Overwritten[]> {
  const overwritten: Overwritten[] = [];
  const places = additions.map(({ classifier }) => pathOf(component, 'jar', classifier));
  for (const file of places.filter((each) => files.has(each))) {
    // A placeholder that is no JAR has nothing to lose.
    const merged = await unlessUnreadable(withJarFiles(join(root, file), mergedInto));
    const lost = lostIn(bundle.all, merged?.libraries ?? []);
    const isSuperseded = lost.every(({ crc32 }) => bundle.record.superseded?.includes(crc32));
    if (lost.length > 0) overwritten.push({ file, lost: lost.map(({ name }) => name), isSuperseded });
  }
  return overwritten;
}
