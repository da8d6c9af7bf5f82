import { basename, join } from 'node:path';
import { isClassEntry } from '../binding/binding.ts';
import { isModuleInfo } from '../formats/classfile/module-info.ts';
import { lostIn } from '../formats/jar/merged-files.ts';
import { shown } from '../io/paths.ts';
import { highestBy } from '../model/collections.ts';
import { InputError } from '../model/errors.ts';
import { someOf } from '../model/text.ts';
import { option, say } from '../model/wording.ts';
import { classesDiffer, compareWithBuild, NO_DIFFERENCE, type Comparison } from './compare.ts';
import { mergedInto, withJarFiles, type JarContents } from './jar-files.ts';
import { coordinatesOf, pathOf, type Component, type Repository } from './layout.ts';
import type { TestedJar } from './tested-jar.ts';

/** The component whose JAR the bundle is to replace, or to go beside. */
export interface Target {
  readonly component: Component;
  readonly comparison: Comparison;
}

interface Candidate extends Target {
  /** The number of the bundle's classes that its JAR has. */
  readonly shared: number;
  /** Its JAR has the libraries of another merge. */
  readonly isTaken: boolean;
}

const classesIn = ({ files }: JarContents): string[] =>
  [...files.values()]
    .filter((entry) => isClassEntry(entry) && !isModuleInfo(entry.name))
    .map(({ name }) => name);

/** The one with the bundle's classes, or else the nearest to that. A bundle's file name only settles a tie. */
export async function findTarget(
  bundle: TestedJar,
  repository: Repository,
  classifier: string | undefined,
): Promise<Target> {
  const { root, label, files, components } = repository;
  const hasClasses = classesIn(bundle).length > 0;
  const withJars = components.filter((each) => files.has(pathOf(each, 'jar')));
  const targets: Candidate[] = [];
  for (const component of withJars) {
    const jar = join(root, pathOf(component, 'jar'));
    const { classes, isTaken } = await withJarFiles(jar, async (contents) => ({
      classes: classesIn(contents),
      isTaken: lostIn(bundle.all, (await mergedInto(contents)).libraries).length > 0,
    }));
    const shared = classes.filter((name) => bundle.files.has(name)).length;
    if (classifier !== undefined && !hasClasses)
      targets.push({ component, shared, isTaken, comparison: NO_DIFFERENCE });
    else if (hasClasses ? shared > 0 : classes.length === 0)
      targets.push({ component, shared, isTaken, comparison: await compareWithBuild(bundle, jar) });
  }

  const isNamed = ({ artifactId, version }: Component): boolean =>
    [`${artifactId}-${version}`, artifactId]
      .flatMap((stem) => (classifier ? [stem, `${stem}-${classifier}`] : stem))
      .some((stem) => `${stem}.jar` === basename(bundle.path));
  const preferences: ((target: Candidate) => number)[] = [
    ({ comparison }) => Number(!classesDiffer(comparison)),
    ({ shared }) => shared,
    ({ comparison }) => -comparison.resources.length,
    ({ component }) => Number(isNamed(component)),
    ({ isTaken }) => Number(classifier !== undefined || !isTaken),
  ];
  const best = preferences.reduce((left, score) => highestBy(left, score), targets);
  const [target, rival] = best;
  const file = shown(bundle.path);
  if (!target) {
    const cause = hasClasses
      ? `No JAR in ${label} has the classes of ${file}.`
      : `${file} has no classes, so it cannot replace a JAR of ${label}.`;
    const present = someOf(withJars.map(coordinatesOf)) || 'no JAR without a classifier';
    throw new InputError('different-build', cause, {
      file,
      details: [['it has', present]],
      remedy: say`Merge with ${option('jar')} set to the JAR that the build published, and stage that bundle.`,
    });
  }
  if (rival && !classesDiffer(target.comparison)) {
    throw new InputError(
      'bad-input',
      `${file} fits several JARs in ${label}: ${someOf(best.map(({ component }) => coordinatesOf(component)))}.`,
      {
        file,
        remedy: `Have the build publish to an empty folder, or name the bundle as the JAR that it replaces, such as ${target.component.artifactId}-${target.component.version}.jar.`,
      },
    );
  }
  return target;
}
