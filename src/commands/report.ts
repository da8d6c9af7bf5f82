import { type Outcome, type PlatformReport, unsettled } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import type { ReportOptions } from '../options/options.ts';
import { checkDefects, runRules } from '../rules/runner.ts';
import { withBundle } from '../scan/open-bundle.ts';
import { reportOf } from '../scan/platform-report.ts';
import { currentTests } from '../smoke-test/current-tests.ts';
import { readResult, type ResultSource } from '../smoke-test/result-files.ts';

export function report(
  path: string,
  results: readonly ResultSource[],
  { allowUntested, platforms: expected }: ReportOptions,
  { policy }: Context,
): Promise<Outcome> {
  return withBundle(path, async (bundle) => {
    const stored = await Promise.all(results.map(readResult));
    const identity = { sha256: bundle.report.sha256, platforms: bundle.platforms };
    const current = currentTests(
      identity,
      stored.flatMap(({ tests }) => tests),
    );
    const findings = [
      ...runRules('gate', { ...current, bundle: identity, allowUntested }, policy),
      ...runRules('platforms', { command: 'report', expected, present: bundle.platforms }, policy),
    ];
    const platforms: PlatformReport[] = [];
    for (const platform of bundle.platforms) {
      const jar = await bundle.scan(platform);
      platforms.push(...jar.folders.map((folder) => reportOf(folder)));
      findings.push(...checkDefects(jar, policy), ...runRules('limits', jar, policy));
    }
    const inspected = stored.flatMap(({ inspection }) =>
      inspection?.bundleSha256 === identity.sha256 ? inspection.findings : [],
    );
    const earlier = [...bundle.record.findings, ...inspected];
    findings.push(...unsettled(earlier, current.tests), ...current.warnings);
    return { platforms, findings, bundle: bundle.report, tests: current.tests };
  });
}
