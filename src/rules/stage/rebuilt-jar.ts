import { someOf } from '../../model/text.ts';
import type { Difference } from '../../stage/same-as.ts';
import { error, warning, type Checks, type Detail } from '../rule.ts';

const LABELS = {
  changed: 'changed',
  added: 'not in the tested JAR',
  absent: 'only in the tested JAR',
} as const;

const detailsOf = (differences: readonly Difference[]): Detail[] =>
  Object.entries(LABELS).map(([kind, label]) => [
    label,
    someOf(differences.filter((each) => each.kind === kind).map(({ name }) => name)),
  ]);

export const rebuiltJar: Checks = {
  rebuild({ file, testedFile, differences }) {
    const ofCode = differences.filter(({ isCode }) => isCode);
    if (ofCode.length > 0)
      return error(
        `The classes and libraries of ${file} are not those of ${testedFile}, so it is untested.`,
        {
          file,
          details: detailsOf(ofCode),
          remedy:
            'Build both from the same commit, with the same JDK, the same parts and the same options for merge.',
          waivable: false,
        },
      );
    return (
      differences.length > 0 &&
      warning(`${file} has the classes and libraries of ${testedFile}, but other files differ.`, {
        file,
        details: detailsOf(differences),
        remedy: 'Check that your code does not depend on what differs.',
      })
    );
  },
};
