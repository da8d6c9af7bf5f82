import { isBindingClass } from '../../binding/class-summary.ts';
import { isForReading, isForTests } from '../../formats/maven/classifiers.ts';
import { sumBy } from '../../model/collections.ts';
import { formatSize, someOf } from '../../model/text.ts';
import { libraryStem } from '../../scan/platform-from-path.ts';
import type { Staging } from '../../stage/staging.ts';
import type { HeldLibrary, Holdings, Survey } from '../../stage/survey.ts';
import { option, say, warning, type Found } from '../rule.ts';

/** Whether users may have a JAR with this classifier on their class path. */
export const isForRunning = (classifier = ''): boolean =>
  !isForReading(classifier) && !isForTests(classifier);

/** The part of untested-platform that reads the JARs which stage copies. */
export function checkCopiedLibraries({ survey }: Staging): Found[] {
  const merged = survey.all
    .flatMap(({ classifier, holdings }) => (isForRunning(classifier) ? (holdings?.libraries ?? []) : []))
    .filter(({ isMerged }) => isMerged);
  const tested = new Set(merged.map(({ sha256 }) => sha256));
  return survey.copied.map(({ file, classifier, holdings }) => {
    if (!holdings || !isForRunning(classifier)) return false;
    const own = classifier === undefined ? holdings.libraries : withoutDependencies(holdings, merged, survey);
    const untested = own.filter(({ sha256 }) => !tested.has(sha256)).map(({ path }) => path);
    if (untested.length + holdings.unusable.length === 0) return false;
    return warning(`${file} has libraries that are in no staged bundle, so they ship untested.`, {
      file,
      details: [
        ['untested', someOf(untested, 4)],
        ['cannot be loaded', someOf(holdings.unusable, 4)],
      ],
      remedy:
        classifier === undefined
          ? 'Merge and test a bundle for that JAR too, and stage it next.'
          : say`Replace it with a tested JAR: merge with ${option('per-platform')} and ${option('classifier')}, or stage a bundle with ${option('as-classifier', classifier)}. Or have the build leave it out.`,
    });
  });
}

/** A shaded JAR may have another project's binding. Only namesakes of the merged libraries are then this project's. */
function withoutDependencies(
  { classes, libraries }: Holdings,
  merged: readonly HeldLibrary[],
  { all }: Survey,
): readonly HeldLibrary[] {
  const published = new Set(
    all.flatMap(({ classifier, holdings }) =>
      classifier === undefined ? (holdings?.classes.map(({ name }) => name) ?? []) : [],
    ),
  );
  const isShaded =
    classes.some(({ name }) => published.has(name)) &&
    classes.some((each) => isBindingClass(each) && !published.has(each.name));
  const stems = new Set(merged.map(({ name }) => libraryStem(name)));
  return isShaded ? libraries.filter(({ name }) => stems.has(libraryStem(name))) : libraries;
}

/** The part of stale-library that reads the JARs of sources and Javadoc. */
export const checkLibrariesAmongSources = ({ survey }: Staging): Found[] =>
  survey.copied.map(({ file, classifier = '', holdings }) => {
    const libraries = holdings?.libraries ?? [];
    if (!isForReading(classifier) || libraries.length === 0) return false;
    return warning(
      `${file} holds native libraries. Nothing loads them there, and users download them all the same.`,
      {
        file,
        details: [
          [
            'libraries',
            someOf(
              libraries.map(({ path }) => path),
              4,
            ),
          ],
          ['unpacked size', formatSize(sumBy(libraries, ({ size }) => size))],
        ],
        remedy:
          'Exclude them from that JAR: with <excludes> of its plugin in Maven, or exclude in its task in Gradle.',
      },
    );
  });
