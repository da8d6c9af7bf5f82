import { MANIFEST_NAME } from '../formats/jar/manifest.ts';
import { isSigned } from '../formats/jar/signature.ts';
import { CLASSES_CLASSIFIER, classifiedPath } from '../formats/maven/classifiers.ts';
import { LICENCES } from '../formats/sbom/names.ts';
import { isFile, shown } from '../io/paths.ts';
import { groupBy } from '../model/collections.ts';
import { InputError } from '../model/errors.ts';
import type { Platform } from '../model/platform.ts';
import { classifiedAs, type Classified } from '../model/result.ts';
import { someOf } from '../model/text.ts';
import { option, say } from '../model/wording.ts';
import { withJarFiles } from './jar-files.ts';
import { namePlatformJars, type NamedJar } from './name-platform-jars.ts';
import { differenceFrom, nameInBundle } from './same-merge.ts';
import type { TestedJar } from './tested-jar.ts';

export type ClassifiedFile = Classified & { readonly path: string };

/** The JARs that `--per-platform` wrote beside the bundle. Nobody has tested them, so together they must hold exactly its files. */
export async function classifiedJarsOf(
  bundle: TestedJar,
  platforms: readonly Platform[],
): Promise<ClassifiedFile[]> {
  const named: NamedJar[] = [
    { classifier: CLASSES_CLASSIFIER, platforms: [] },
    ...(await namePlatformJars(bundle, platforms)),
  ];
  const wanted = named.map((jar) => ({ ...jar, path: classifiedPath(bundle.path, jar.classifier) }));
  const absent = wanted.filter(({ path }) => !isFile(path)).map(({ path }) => shown(path));
  if (absent.length === wanted.length) return [];
  const file = shown(bundle.path);
  const refusal = (cause: string): InputError =>
    new InputError('wrong-bundle', `${cause}.`, {
      file,
      remedy: say`Keep all the JARs of one merge with ${option('per-platform')} together. If an earlier merge left these, delete them.`,
    });
  if (absent.length > 0)
    throw refusal(`Only some of the per-platform JARs lie beside ${file}. It lacks ${someOf(absent)}`);
  const twins = [...groupBy(named, (each) => each.platforms.join()).values()].find(
    ({ length }) => length > 1,
  );
  if (twins && !bundle.record.jars)
    throw refusal(
      `The JARs ${someOf(twins.map(({ classifier }) => classifier))} beside ${file} hold the same libraries`,
    );

  const unseen = new Set(bundle.files.keys());
  let notices: string[] = [];
  for (const {
    path,
    classifier,
    platforms: [platform],
    manifestCrc32,
  } of wanted) {
    await withJarFiles(path, async (jar) => {
      const names = new Set([...jar.files.keys()].map((name) => nameInBundle(name, classifier, bundle)));
      // Every JAR has the user's notices. The JAR of classes has no other texts, unless it has libraries and so an SBOM.
      if (!platform && [...jar.files.keys()].every((name) => names.has(name)))
        notices = [...names].filter((name) => name.startsWith(LICENCES));
      const hasOtherManifest =
        manifestCrc32 !== undefined && jar.manifest?.crc32 !== manifestCrc32 && !isSigned(jar.all);
      const difference =
        (await differenceFrom(bundle, { ...jar, classifier, platform })) ??
        (hasOtherManifest ? MANIFEST_NAME : notices.find((name) => !names.has(name)));
      if (difference !== undefined)
        throw refusal(`${shown(path)} is not from the merge that made ${file}: they differ in ${difference}`);
      for (const name of names) unseen.delete(name);
    });
  }
  if (unseen.size > 0)
    throw refusal(`The per-platform JARs beside ${file} lack its ${someOf([...unseen], 3)}`);
  return wanted.map((jar) => ({ ...classifiedAs(jar.classifier, jar.platforms), path: jar.path }));
}
