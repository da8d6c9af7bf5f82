import { oneFile } from '../io/one-file.ts';
import { shown } from '../io/paths.ts';
import type { Finding } from '../model/finding.ts';
import type { Outcome } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import type { InspectOptions } from '../options/options.ts';
import { checkRelease } from '../report/comparison.ts';
import { runRules } from '../rules/runner.ts';
import { withBaseline } from '../scan/baseline.ts';
import { resolveClassPath } from '../scan/class-path-files.ts';
import { flattened, platformsIn } from '../scan/model.ts';
import { describeBundle } from '../scan/open-bundle.ts';
import { platformReportsOf } from '../scan/platform-report.ts';
import { scanReleases } from '../scan/releases.ts';
import { differencesFrom } from '../stage/same-as.ts';

export function inspect(path: string, options: InspectOptions, context: Context): Promise<Outcome> {
  const { policy, progress } = context;
  const classPath = resolveClassPath(options.classPath);
  return withBaseline(options.baseline, progress, async (baseline) => {
    const file = shown(path);
    progress.say(`Inspecting ${file}`);
    const { current, last } = await scanReleases(path, baseline?.path, classPath);
    const jar = current.withClasses;

    // The comparison with the baseline reports the platforms that it had.
    const had = last ? platformsIn(last.alone) : [];
    const expected = options.platforms.filter((platform) => !had.includes(platform));
    const { findings, ...comparison } = checkRelease(current, { baseline, last }, policy);
    const files = {
      jar: current.alone,
      file,
      expected,
      baseline: baseline && last && { jar: last.alone, file: baseline.release },
    };
    return {
      platforms: [...platformReportsOf(jar).values()],
      findings: [
        ...(options.sameAs === undefined
          ? []
          : await compareWithTested(path, oneFile(options.sameAs), context)),
        ...runRules('platforms', { command: 'inspect', expected, present: platformsIn(jar) }, policy),
        ...findings,
        ...runRules('inspection', files, policy),
      ],
      bundle: await describeBundle(path),
      unchecked: flattened(jar).unchecked,
      ...comparison,
    };
  });
}

async function compareWithTested(
  path: string,
  tested: string,
  { policy, progress }: Context,
): Promise<Finding[]> {
  const differences = await differencesFrom(tested, path);
  if (!differences.some(({ isCode }) => isCode))
    progress.say(`Its classes and libraries are those of ${shown(tested)}`);
  return runRules('rebuild', { file: shown(path), testedFile: shown(tested), differences }, policy);
}
