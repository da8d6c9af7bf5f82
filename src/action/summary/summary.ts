import { describeSettings } from '../../merge/settings.ts';
import type { Finding } from '../../model/finding.ts';
import { leafOf } from '../../model/glob.ts';
import type { PlatformReport, Result } from '../../model/result.ts';
import { count, formatSize, someOf } from '../../model/text.ts';
import { describeMended, type Item, itemsOf, placeOfItem } from '../../report/findings.ts';
import { describeComparison, describeFolder, describeStaged } from '../../report/text.ts';
import { asInput } from '../input-names.ts';
import { helpAddress } from '../manual.ts';
import { dependencyDiagram } from './diagram.ts';
import { code, folded, MOST_ROWS, preformatted, table, text } from './markdown.ts';
import { overview } from './overview.ts';
import { classifiedJars, differences, uncheckedFiles } from './tables.ts';

// GitHub drops a summary of over 1 MiB whole.
const MOST_BYTES = 1_000_000;

const SEVERITY_MARKS = { error: '❌', warning: '⚠️', note: 'ℹ️' };

export function renderSummary(result: Result, name: string): string {
  const { ok, command, bundle, platforms } = result;
  const findings = itemsOf(result.findings, false, asInput);
  const isMinor = ({ severity, ignored }: Finding): boolean => severity === 'note' && !ignored;
  const notes = findings.filter(isMinor);
  // Platforms mostly have one shape, so one diagram is in the open and the others are folded away.
  const diagrams = platforms.map(({ libraries }) => dependencyDiagram(libraries));
  const featured = diagrams.findIndex(Boolean);
  const comparison = describeComparison(result);
  const blocks = [
    `### ${ok ? '✅' : '❌'} ${text(name)}: ${text(command)} ${ok ? 'passed' : 'failed'}${tally(result)}`,
    comparison && `${result.baseline?.isAbsent ? 'ℹ️ ' : ''}${text(comparison)}`,
    differences(result),
    bundle && `${code(leafOf(bundle.path))}, ${formatSize(bundle.size)}, SHA-256 ${code(bundle.sha256)}`,
    result.folder && text(describeFolder(result.folder)),
    result.staged && text(describeStaged(result.staged)),
    ...(result.settings ? describeSettings(result.settings).map(text) : []),
    overview(result),
    ...findings.filter((finding) => !isMinor(finding)).map(describeFinding),
    ...itemsOf(result.mended ?? []).map((item) => `✅ ${text(describeMended(item, asInput))}`),
    featured >= 0 &&
      `What needs what on ${platforms[featured]?.platform ?? ''}:\n\n${diagrams[featured] ?? ''}`,
    classifiedJars(result),
    uncheckedFiles(result),
    notes.length > 0 &&
      folded(count(notes.length, 'note'), notes.slice(0, MOST_ROWS).map(describeFinding).join('\n\n')),
    ...platforms.map((each, index) =>
      describePlatform(each, index === featured ? undefined : diagrams[index]),
    ),
  ].filter((block) => typeof block === 'string');

  let size = 0;
  const fitting = blocks.filter((block) => (size += Buffer.byteLength(block) + 2) <= MOST_BYTES);
  if (fitting.length < blocks.length)
    fitting.push('The rest does not fit in a summary. The output `result` has it all.');
  return `${fitting.join('\n\n')}\n`;
}

function tally({ command, platforms, tests = [] }: Result): string {
  const all = [...new Set(platforms.map(({ platform }) => platform))];
  if (command !== 'report' || all.length === 0) return '';
  const has = (platform: string, status: string): boolean =>
    tests.some((test) => test.platform === platform && test.status === status);
  const loading = all.filter((platform) => has(platform, 'passed') && !has(platform, 'failed'));
  return `, ${loading.length} of ${count(all.length, 'platform')} loaded`;
}

function ruleWithHelp(finding: Finding): string {
  const { rule, help } = finding;
  const address = helpAddress(finding);
  if (address !== undefined) return `[**${rule}**](${address})`;
  return help === undefined ? `**${rule}**` : `**${rule}** (\`${help}\`)`;
}

function describeFinding(finding: Item): string {
  const { severity, message, ignored, known } = finding;
  const platform = placeOfItem(finding);
  const heading = `${SEVERITY_MARKS[ignored ? 'warning' : severity]} ${ruleWithHelp(finding)}${platform ? ` on ${platform}` : ''}${known ? ' (known from the baseline)' : ignored ? ' (not counted)' : ''}`;
  return message.includes('\n') ? `${heading}\n\n${preformatted(message)}` : `${heading}: ${text(message)}`;
}

function describePlatform(
  { platform, libraries, systemLibraries }: PlatformReport,
  diagram: string | undefined,
): string {
  const withOrigins = libraries.some(({ origin }) => origin !== undefined);
  const withNeeds = libraries.some(({ path, needs = [] }) => path !== undefined && needs.length > 0);
  const head = ['Library', 'Size'];
  if (withOrigins) head.push('Came from', 'Needed through');
  if (withNeeds) head.push('Needs');
  const rows = libraries.map(
    ({ name, path, size, origin = '', neededThrough = [], role = '', needs = [] }) => [
      code(path ?? name),
      formatSize(size),
      ...(withOrigins
        ? [code(origin), neededThrough.length > 1 ? text(neededThrough.join(' → ')) : role]
        : []),
      ...(withNeeds ? [text(someOf(needs))] : []),
    ],
  );
  const body = [
    diagram,
    table(head, rows),
    systemLibraries.length > 0 &&
      `From the system: ${systemLibraries.slice(0, MOST_ROWS).map(code).join(', ')}`,
  ].filter((block) => typeof block === 'string');
  return folded(`${platform}: ${count(libraries.length, 'library', 'libraries')}`, body.join('\n\n'));
}
