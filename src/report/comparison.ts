import type { Outcome } from '../model/result.ts';
import type { Policy } from '../rules/policy.ts';
import { checkJar, runRules } from '../rules/runner.ts';
import type { Baseline } from '../scan/baseline.ts';
import { flattened } from '../scan/model.ts';
import type { Release } from '../scan/releases.ts';
import { changesSince } from './changes.ts';
import { compareFaults, withoutRepeated } from './known-faults.ts';

/** Checks a JAR. Beside its last release, only what is new counts, and the result says what differs. */
export function checkRelease(
  current: Release,
  { baseline, last }: { readonly baseline: Baseline | undefined; readonly last: Release | undefined },
  policy: Policy,
): Pick<Outcome, 'findings' | 'baseline' | 'changes' | 'mended'> {
  const jar = current.withClasses;
  const found = checkJar(jar, policy, last?.withClasses);
  if (!baseline) return { findings: found };
  const { release } = baseline;
  if (!last)
    return {
      findings: [...found, ...runRules('lastRelease', baseline, policy)],
      baseline: { release, isAbsent: true },
    };

  const regressions = runRules('baseline', { jar, baseline: last.withClasses }, policy);
  // The class path has this release's classes. Judged with those, the baseline would lack each new function too, and excuse that.
  const { findings, mended } = compareFaults(
    withoutRepeated(found, regressions),
    checkJar(last.alone, policy),
    flattened(jar).folders.map(({ platform }) => platform),
  );
  return {
    findings: [...findings, ...regressions],
    baseline: { release },
    changes: changesSince(last.alone, jar),
    mended,
  };
}
