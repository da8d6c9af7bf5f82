import { FILTERED } from '../../formats/native/filtered.ts';
import type { Defect } from '../../libraries/defect.ts';
import { lostDependencies } from '../baseline/lost-dependencies.ts';
import { lostLibraries } from '../baseline/lost-libraries.ts';
import { about, defineRule, error, option, type Problem, say, type Text, warning } from '../rule.ts';
import { wrongVariant } from './wrong-variant.ts';

// What could not be read where a JAR should have a library or a loader's table.

const REBUILD = 'Build the bundle again with collect and merge.';
const MERGE_AGAIN = say`Merge again with ${option('loader', 'embedded')}.`;
const DO_NOT_FILTER =
  "Keep libraries out of the filter: with nonFilteredFileExtensions in Maven, or filesMatching around Gradle's filter or expand.";

export const badMetadata = defineRule('bad-metadata', {
  defects: (defects) => [
    ...reported(defects, 'bad-metadata', error, () => REBUILD),
    ...reported(defects, 'bad-index', error, () => MERGE_AGAIN),
    ...reported(defects, 'stale-index', warning, () => MERGE_AGAIN),
  ],
});

export const missingLibrary = defineRule('missing-library', {
  defects: (defects) => reported(defects, 'absent', error, () => REBUILD),
  baseline: (releases) => [...lostDependencies(releases), ...lostLibraries(releases)],
});

export const notALibrary = defineRule('not-a-library', {
  defects: (defects) =>
    reported(defects, 'not-a-library', error, ({ layout, cause }) => {
      if (cause.endsWith(FILTERED)) return DO_NOT_FILTER;
      return layout === 'own' ? 'Package the real file: fetch it with Git LFS, and follow links.' : REBUILD;
    }),
});

export const wrongArchitecture = defineRule('wrong-architecture', {
  defects: (defects) =>
    reported(defects, 'wrong-architecture', error, ({ layout }) =>
      layout === 'own' ? "Check the compiler's target, and which file the build copies there." : REBUILD,
    ),
  ...wrongVariant,
});

function reported(
  defects: readonly Defect[],
  kind: Defect['kind'],
  report: typeof error,
  remedyFor: (defect: Defect) => Text,
): Problem[] {
  return defects
    .filter((defect) => defect.kind === kind)
    .map((defect) => {
      const { entry, cause, platform, file, path } = defect;
      return about(entry, { platform, file, path }, report(`${cause}.`, { remedy: remedyFor(defect) }));
    });
}
