import { untagged } from '../../libraries/tags.ts';
import { groupBy } from '../../model/collections.ts';
import type { Platform } from '../../model/platform.ts';
import type { LibraryReport, Result, TestRun } from '../../model/result.ts';
import { formatSize, sortedUnique } from '../../model/text.ts';
import { describeOwnTests, describeProof } from '../../report/text.ts';
import { totalSize } from '../../scan/platform-report.ts';
import { code, table, text, unbroken } from './markdown.ts';

const NONE = '–';
const TEST_MARKS = { passed: '✅', failed: '❌', 'not-run': '➖' };

/** A row for each platform, also for one that is only missed. */
export function overview(result: Result): string | undefined {
  const { platforms, findings, tests = [] } = result;
  const named = sortedUnique([...platforms, ...tests, ...findings].flatMap(({ platform }) => platform ?? []));
  if (named.length === 0) return undefined;
  const rows = named.map((platform) => {
    const reports = platforms.filter((each) => each.platform === platform);
    const libraries = reports.flatMap((each) => each.libraries);
    const runs = tests.filter((each) => each.platform === platform);
    return [
      platform,
      libraries.length === 0 ? NONE : librariesCell(libraries),
      libraries.length === 0 ? NONE : unbroken(formatSize(totalSize(libraries))),
      reports
        .flatMap(({ oldestSystem }) => (oldestSystem === undefined ? [] : systemCell(oldestSystem)))
        .join('<br>') || NONE,
      jvmCell(runs) || NONE,
      ...(result.tests ? [ownTestsCell(runs)] : []),
      verdictCell(platform, result, runs).replace(/(?<=^\W+) /, '&nbsp;'),
    ];
  });
  const ownTests = result.tests ? ['Your tests'] : [];
  return table(['Platform', 'Libraries', 'Size', 'Oldest system', 'JVM', ...ownTests, 'Verdict'], rows);
}

function librariesCell(libraries: readonly LibraryReport[]): string {
  const needed = new Set(libraries.flatMap(({ needs = [] }) => needs));
  const first =
    libraries.find(({ role, name }) => (role ? role === 'root' : !needed.has(name))) ?? libraries[0];
  return (
    code(untagged(first?.name ?? '')) +
    (libraries.length > 1 ? `<br><sub>and ${libraries.length - 1} more</sub>` : '')
  );
}

/** "glibc 2.28: RHEL 8, Debian 10" has its examples in small print. */
function systemCell(oldestSystem: string): string {
  const [floor = '', ...examples] = oldestSystem.split(': ');
  return text(floor) + (examples.length > 0 ? `<br><sub>${text(examples.join(': '))}</sub>` : '');
}

const javaOf = ({ javaVersion }: TestRun): string =>
  javaVersion === undefined ? 'no JVM' : `Java ${javaVersion}`;

const placeOf = ({ runner, container }: TestRun): string =>
  `${container === undefined ? '' : `in ${code(container.replace('docker.io/library/', ''))} `}on ${text(runner)}`;

/** It names the JVMs only where they differ. */
function ownTestsCell(runs: readonly TestRun[]): string {
  const endings = [...groupBy(runs, describeOwnTests)];
  if (endings.length <= 1) return endings[0]?.[0] ?? 'not run';
  const where = (run: TestRun): string => `<br><sub>${javaOf(run)} ${placeOf(run)}</sub>`;
  return endings.map(([ending, own]) => ending + own.map(where).join('')).join('<br>');
}

function jvmCell(runs: readonly TestRun[]): string {
  const describe = (run: TestRun): string => {
    const { status } = run;
    const proof = status === 'passed' ? `: ${describeProof(run)}` : '';
    return unbroken(`${TEST_MARKS[status]} ${javaOf(run)}${status === 'not-run' ? ' not run' : proof}`);
  };
  return [...groupBy(runs, placeOf)]
    .map(([place, own]) => `${own.map(describe).join('<br>')}<br><sub>${place}</sub>`)
    .join('<br>');
}

function verdictCell(platform: Platform, { findings }: Result, runs: readonly TestRun[]): string {
  const own = findings.filter((finding) => finding.platform === platform);
  const errors = own
    .filter(({ severity, ignored }) => severity === 'error' && !ignored)
    .map(({ rule }) => rule);
  if (runs.some(({ status }) => status === 'failed')) return '❌ failed';
  if (errors.includes('missing-platform')) return '❌ missing';
  if (errors.length > 0)
    return errors.every((rule) => ['untested-platform', 'no-container'].includes(rule))
      ? '❌ untested'
      : '❌ failed';
  if (own.some(({ rule }) => rule === 'untested-platform')) return '⚠️ untested, allowed';
  return runs.some(({ status }) => status === 'passed') ? '✅ loads' : 'not loaded in this step';
}
