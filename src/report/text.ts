import { shown } from '../io/paths.ts';
import type { Finding } from '../model/finding.ts';
import type {
  FolderReport,
  LibraryReport,
  PlatformReport,
  Result,
  StagedReport,
  TestCounts,
  TestRun,
} from '../model/result.ts';
import { count, formatSize, someOf, sortedUnique } from '../model/text.ts';
import { asFlag } from '../model/wording.ts';
import { totalSize } from '../scan/platform-report.ts';
import { type Item, itemsOf } from './findings.ts';
import { describeLeftOut, platformTable, tallyOf } from './inspection.ts';
import { columns } from './layout.ts';

const MOST_LIBRARIES = 12;
const DEEPEST_INDENT = 12;

/** What was made and tested, as plain lines for a terminal or a log. */
export function describeOutcome(result: Result, isVerbose: boolean, verbose = '--verbose'): string[] {
  const { command, platforms, jars = [], tests = [], unchecked = [], changes } = result;
  const rows = changes?.map(({ platform, subject, before, after }) => [platform, subject, before, after]);
  const comparison = describeComparison(result);
  const inDetail = command !== 'inspect' || isVerbose;
  return [
    ...(command === 'inspect' ? platformTable(result) : []),
    ...(inDetail && (command !== 'stage' || isVerbose)
      ? platforms.flatMap((report) => describePlatform(report, isVerbose))
      : []),
    ...(inDetail ? unchecked.map(({ path, reason }) => `unchecked: ${path} (${reason})`) : []),
    ...(comparison === undefined ? [] : [comparison]),
    ...(rows?.length ? ['', ...columns([['platform', 'differs in', 'baseline', 'this JAR'], ...rows])] : []),
    ...(result.staged ? [describeStaged(result.staged)] : []),
    ...columns(jars.map(({ path, size }) => [shown(path), formatSize(size).padStart(8)])),
    ...tests.map(describeTest),
    ...(inDetail ? [] : describeLeftOut(result, verbose)),
  ];
}

/** The sentence that leads to the differences from the baseline, or says that there are none. */
export function describeComparison({ baseline, changes }: Result): string | undefined {
  if (baseline?.isAbsent)
    return `There is no release of ${baseline.release} yet, so nothing was compared. If there should be one, check the coordinates and the repository.`;
  if (!changes) return undefined;
  const release = baseline ? `the baseline, ${baseline.release}` : 'the baseline';
  return changes.length === 0
    ? `Platforms, libraries, floors and sizes are as in ${release}.`
    : `This JAR differs from ${release}:`;
}

export const describeStaged = ({ path, coordinates, files, size }: StagedReport): string =>
  `Staged ${coordinates} in ${shown(path)}: ${count(files, 'file')}, ${formatSize(size)}.`;

/** The items to show, the most severe last, where the eye is when a command ends. */
export function itemsToShow({ command, findings }: Result, isVerbose: boolean, spell = asFlag): Item[] {
  const rank = ({ severity, ignored }: Finding): number =>
    severity === 'note' ? 0 : ignored ? 1 : severity === 'warning' ? 2 : 3;
  const wanted = findings.filter(({ severity }) => severity !== 'note' || command !== 'inspect' || isVerbose);
  return itemsOf(wanted, isVerbose, spell).sort((a, b) => rank(a) - rank(b));
}

/** Each library once, indented under the first one that needs it. */
function dependencyTree(libraries: readonly LibraryReport[]): { library: LibraryReport; depth: number }[] {
  const byName = new Map(libraries.map((library) => [library.name, library]));
  const needed = new Set(libraries.flatMap(({ needs = [] }) => needs));
  const isTop = ({ name, role }: LibraryReport): boolean =>
    role ? role !== 'dependency' : !needed.has(name);
  const children = new Map<LibraryReport, LibraryReport[]>();
  const placed = new Set(libraries.filter(isTop));
  for (const library of placed) {
    const fresh = (library.needs ?? [])
      .flatMap((name) => byName.get(name) ?? [])
      .filter((each) => !placed.has(each));
    children.set(library, fresh);
    for (const each of fresh) placed.add(each);
  }
  const tops = libraries.filter((library) => isTop(library) || !placed.has(library));
  const pending = tops.map((library) => ({ library, depth: 0 })).reverse();
  const rows = [];
  for (let row; (row = pending.pop());) {
    rows.push(row);
    const depth = row.depth + 1;
    pending.push(...(children.get(row.library) ?? []).map((library) => ({ library, depth })).reverse());
  }
  return rows;
}

export function verdictOf({ ok, findings, bundle, folder, platforms, command, tests = [] }: Result): string {
  const tally = tallyOf(findings);
  const found = tally.length > 0 ? ` with ${tally.join(' and ')}` : '';
  const isSpared = ok && tests.some(({ status }) => status === 'failed');
  const verdict = `${command} ${ok ? 'passed' : 'failed'}${found}${isSpared ? ', only because fail-on is never' : ''}`;
  if (!ok) {
    const errors = findings.filter(({ severity, ignored }) => severity === 'error' && !ignored);
    const rules = sortedUnique(errors.map(({ rule }) => rule));
    return command === 'inspect' && rules.length > 0 ? `${verdict}: ${rules.join(', ')}.` : `${verdict}.`;
  }
  if (bundle)
    return `${verdict}: ${shown(bundle.path)} (${formatSize(bundle.size)}, SHA-256 ${bundle.sha256})`;
  if (folder) return `${verdict}: ${describeFolder(folder)}`;
  const parts = platforms.flatMap(({ part }) => (part === undefined ? [] : shown(part)));
  return parts.length > 0 ? `${verdict}: ${parts.join(', ')}` : `${verdict}.`;
}

export function describeFolder({ path, written, removed }: FolderReport): string {
  if (written.length + removed.length === 0) return `${shown(path)}/ is up to date`;
  return `${shown(path)}/ (${count(written.length, 'file')} written, ${removed.length} removed)`;
}

function describePlatform(
  { platform, libraries, systemLibraries, missingLibraries, oldestSystem }: PlatformReport,
  inFull: boolean,
): string[] {
  const most = inFull ? Infinity : MOST_LIBRARIES;
  const rows = dependencyTree(libraries)
    .slice(0, most)
    .map(({ library: { name, path, size, origin }, depth }) => [
      '  '.repeat(Math.min(depth, DEEPEST_INDENT) + 1) + (path ?? name),
      formatSize(size).padStart(8),
      origin === undefined ? '' : `from ${origin}`,
    ]);
  return [
    `${platform}: ${count(libraries.length, 'library', 'libraries')}, ${formatSize(totalSize(libraries))}`,
    ...columns(rows),
    ...(libraries.length > rows.length ? [`  and ${libraries.length - rows.length} more`] : []),
    ...(systemLibraries.length > 0 ? [`  from the system: ${someOf(systemLibraries, most)}`] : []),
    ...(missingLibraries ? [`  missing:         ${someOf(missingLibraries, most)}`] : []),
    ...(oldestSystem === undefined ? [] : [`  oldest system:   ${oldestSystem}`]),
  ];
}

const jvmOf = ({ jvm, javaVersion }: TestRun): string =>
  jvm ?? (javaVersion === undefined ? 'no JVM' : `Java ${javaVersion}`);

/** A result from an earlier release does not say, and proved at least the load. */
export const describeProof = ({ proved = 'loaded' }: TestRun): string =>
  proved === 'main-class' ? 'main class ran' : proved;

/** Whether the project's own tests ran, and how they ended. An earlier release tells only of a main class that passed. */
export function describeOwnTests({ mainClass, proved, rule }: TestRun): string {
  if (mainClass?.counts) {
    const { ok, counts } = mainClass;
    return describeCounts(counts) + (ok || counts.failed > 0 ? '' : ', but the main class failed');
  }
  if (mainClass) return `${mainClass.ok ? 'ran' : 'failed'}, no report`;
  if (rule === 'main-class-failed') return 'failed';
  return proved === 'main-class' ? 'ran' : 'not run';
}

function describeCounts(counts: TestCounts): string {
  const endings = (['failed', 'passed', 'skipped'] as const).filter((ending) => counts[ending] > 0);
  return endings.map((ending) => `${counts[ending]} ${ending}`).join(', ') || 'none found';
}

function describeTest(test: TestRun): string {
  const proof = test.status === 'passed' ? `: ${describeProof(test)}` : '';
  const counts = test.mainClass?.counts ? ` (tests: ${describeOwnTests(test)})` : '';
  return `${test.status.replace('-', ' ')}: ${test.platform ?? 'unknown platform'}${test.container ? ` in ${test.container}` : ''} on ${test.runner} with ${jvmOf(test)}${proof}${counts}`;
}
