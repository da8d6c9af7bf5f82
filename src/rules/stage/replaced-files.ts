import { someOf } from '../../model/text.ts';
import { pathOf } from '../../stage/layout.ts';
import type { Overwritten } from '../../stage/additions.ts';
import type { Staging } from '../../stage/staging.ts';
import { defineRule, type Detail, error, note, option, type Problem, say, warning } from '../rule.ts';

export const checksumMismatch = defineRule('checksum-mismatch', {
  staging: ({ plan }) =>
    plan.mismatched.map((file) =>
      warning(
        `${file} does not match the checksum that the build wrote, so it was edited or damaged since. It gets a new one.`,
        { file, remedy: 'Unless you edited it, have the build publish again.' },
      ),
    ),
});

export const replacedArtifact = defineRule('replaced-artifact', {
  staging(staging) {
    const { plan, overwritten, classifier, component } = staging;
    // The per-platform JARs of the other bundle would only repeat this.
    const [refused] = overwritten.filter(({ isSuperseded }) => !isSuperseded);
    if (refused) return otherBundle(refused, staging);
    const own = pathOf(component, 'jar', classifier);
    return [
      ...overwritten.map(({ file, lost }) =>
        note(`${staging.file} was merged from the libraries of ${file}, and replaces ${someOf(lost, 3)}.`, {
          file,
          remedy: say`If users are to choose between the two, stage this one with ${option('as-classifier')}.`,
        }),
      ),
      ...plan.displaced.map((file) =>
        warning(
          `The build published ${file}, and ${file === own ? staging.file : 'a per-platform JAR'} takes its place.`,
          { file, remedy: 'Have the build leave it out, or give it another classifier.' },
        ),
      ),
    ];
  },
});

function otherBundle({ file, lost }: Overwritten, staging: Staging): Problem {
  const details: Detail[] = [['changed or absent', someOf(lost, 4)]];
  return error(
    `${file} has the libraries of another merge, and staging ${staging.file} would replace them.`,
    {
      file,
      details,
      remedy: say`To publish both, give this bundle a name of its own with ${option('as-classifier')}. To publish only this one, stage the folder that the build published, with a bundle that was merged from its JAR.`,
    },
  );
}

export const staleSignature = defineRule('stale-signature', {
  staging({ file, classifier, component, comparison, plan: { droppedSignatures } }) {
    const jar = pathOf(component, 'jar');
    const dropped = `Signatures of files that have changed are left out: ${someOf(droppedSignatures, 4)}.`;
    const remedy = 'Sign the staged folder before you upload it.';
    const lost = `jarsigner has signed ${jar}, but not ${file}, which takes its place.`;
    return [
      droppedSignatures.length > 0 && note(dropped, { remedy }),
      comparison.losesSignature &&
        classifier === undefined &&
        warning(lost, { file: jar, remedy: 'Sign the bundle after the merge, and test that.' }),
    ];
  },
});
