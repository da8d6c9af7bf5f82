import { oneFile } from '../io/one-file.ts';
import { shown } from '../io/paths.ts';
import type { Outcome } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import type { InspectOptions } from '../options/options.ts';
import { changesSince } from '../report/changes.ts';
import { compareFaults, withoutRepeated } from '../report/known-faults.ts';
import { checkJar, runRules } from '../rules/runner.ts';
import { resolveClassPath } from '../scan/class-path-files.ts';
import { flattened, platformsIn } from '../scan/model.ts';
import { describeBundle } from '../scan/open-bundle.ts';
import { platformReportsOf } from '../scan/platform-report.ts';
import { scanReleases } from '../scan/releases.ts';

export async function inspect(
  path: string,
  options: InspectOptions,
  { policy, progress }: Context,
): Promise<Outcome> {
  const baselinePath = options.baseline === undefined ? undefined : oneFile(options.baseline);
  const classPath = resolveClassPath(options.classPath);
  const file = shown(path);
  progress.say(`Inspecting ${file}`);
  const { current, baseline } = await scanReleases(path, baselinePath, classPath);
  const jar = current.withClasses;

  // The comparison with the baseline reports the platforms that it had.
  const had = baseline ? platformsIn(baseline.alone) : [];
  const expected = options.platforms.filter((platform) => !had.includes(platform));
  const regressions = baseline ? runRules('baseline', { jar, baseline: baseline.withClasses }, policy) : [];
  const found = withoutRepeated(checkJar(jar, policy, baseline?.withClasses), regressions);
  // The class path has this release's classes. Judged with those, the baseline would lack each new function too, and excuse that.
  const compared =
    baseline &&
    compareFaults(
      found,
      checkJar(baseline.alone, policy),
      flattened(jar).folders.map(({ platform }) => platform),
    );
  const files = {
    jar: current.alone,
    file,
    expected,
    baseline: baseline && { jar: baseline.alone, file: options.baseline ?? '' },
  };
  return {
    platforms: [...platformReportsOf(jar).values()],
    findings: [
      ...runRules('platforms', { command: 'inspect', expected, present: platformsIn(jar) }, policy),
      ...(compared?.findings ?? found),
      ...regressions,
      ...runRules('inspection', files, policy),
    ],
    bundle: await describeBundle(path),
    unchecked: flattened(jar).unchecked,
    changes: baseline && changesSince(baseline.alone, jar),
    mended: compared?.mended,
  };
}
