import { someOf } from '../../model/text.ts';
import { classesDiffer } from '../../stage/compare.ts';
import { pathOf } from '../../stage/layout.ts';
import { defineRule, type Detail, error, option, say, warning } from '../rule.ts';
import { rebuiltJar } from './rebuilt-jar.ts';

const REMEDY = say`Build and publish once, merge with ${option('jar')} set to the JAR of that build, and test that bundle.`;

export const differentBuild = defineRule('different-build', {
  ...rebuiltJar,
  staging({ file, component, comparison }) {
    const jar = pathOf(component, 'jar');
    if (classesDiffer(comparison)) {
      const statement = `The classes of ${file} are not those of ${jar}, so its sources and POM may not fit them.`;
      const details: Detail[] = [
        ['changed', someOf(comparison.changedClasses, 4)],
        ['only in the bundle', someOf(comparison.extraClasses, 4)],
        ['only in the build', someOf(comparison.missingClasses, 4)],
      ];
      return error(statement, { file: jar, details, remedy: REMEDY, waivable: false });
    }
    const statement = `${file} has the classes of ${jar}, but not all its other files.`;
    const details: Detail[] = [['changed or absent', someOf(comparison.resources, 4)]];
    return comparison.resources.length > 0 && warning(statement, { file: jar, details, remedy: REMEDY });
  },
});
