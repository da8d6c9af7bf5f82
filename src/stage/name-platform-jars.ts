import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { RecordedJar } from '../formats/jar/merge-record.ts';
import { isSigned } from '../formats/jar/signature.ts';
import { CLASSES_CLASSIFIER, classifiedPath, objectionTo } from '../formats/maven/classifiers.ts';
import { isFile } from '../io/paths.ts';
import { entryOf } from '../libraries/folder.ts';
import { classifierOf, type Platform } from '../model/platform.ts';
import { sortedUnique } from '../model/text.ts';
import { unlessUnreadable, withJarFiles, type JarContents } from './jar-files.ts';
import { differenceFrom } from './same-merge.ts';
import type { TestedJar } from './tested-jar.ts';

export interface NamedJar extends Partial<Pick<RecordedJar, 'manifestCrc32'>> {
  readonly classifier: string;
  readonly platforms: readonly Platform[];
}

/** The classifiers that the bundle's merge gave to its platforms. */
export async function namePlatformJars(
  bundle: TestedJar,
  platforms: readonly Platform[],
): Promise<readonly NamedJar[]> {
  if (bundle.record.jars) return bundle.record.jars;
  // jarsigner drops the record.
  const hasLostRecord = isSigned(bundle.all) && isFile(classifiedPath(bundle.path, CLASSES_CLASSIFIER));
  const found = hasLostRecord ? await foundByContent(bundle) : [];
  const rest = platforms.filter((platform) => !found.some((jar) => jar.platforms.includes(platform)));
  return [
    ...found,
    ...rest.map((platform) => ({ classifier: classifierOf(platform), platforms: [platform] })),
  ];
}

async function foundByContent(bundle: TestedJar): Promise<NamedJar[]> {
  // No file's name has a slash, so it marks where the classifier goes.
  const [start = '', end = ''] = classifiedPath(basename(bundle.path), '/').split('/');
  const found: NamedJar[] = [];
  for (const name of readdirSync(dirname(bundle.path)).sort()) {
    const classifier = name.slice(start.length, -end.length);
    if (start + classifier + end !== name || objectionTo(classifier)) continue;
    // It may be anyone's file. If it was a platform's, that platform is reported as absent.
    const platforms = await unlessUnreadable(
      withJarFiles(join(dirname(bundle.path), name), (jar) => platformsHeld(bundle, jar, classifier)),
    );
    if (platforms?.length) found.push({ classifier, platforms });
  }
  return found;
}

async function platformsHeld(bundle: TestedJar, jar: JarContents, classifier: string): Promise<Platform[]> {
  const held = bundle.folders.filter((folder) =>
    folder.libraries.some((library) => jar.files.has(entryOf(folder, library))),
  );
  const platforms = sortedUnique(held.map(({ platform }) => platform));
  const [platform] = platforms;
  const fits = platform && (await differenceFrom(bundle, { ...jar, classifier, platform })) === undefined;
  return fits ? platforms : [];
}
