import { randomUUID } from 'node:crypto';
import * as core from '@actions/core';
import type { Progress } from '../model/progress.ts';
import type { Result } from '../model/result.ts';
import { formatSize, printable } from '../model/text.ts';
import { describeMended, headingOf, type Item, itemsOf, placeOfItem } from '../report/findings.ts';
import { describeOutcome, itemsToShow, verdictOf } from '../report/text.ts';
import { throttled } from '../report/throttle.ts';
import { asInput } from './input-names.ts';
import { helpAddress } from './manual.ts';

// The runner drops a step's annotations of one kind after the tenth.
const MOST_ANNOTATIONS = 10;

/** Writes text that the runner will not take for a command. */
function say(message: string): void {
  const text = printable(message);
  if (!/::|##\[/.test(text)) {
    core.info(text);
    return;
  }
  const token = randomUUID();
  core.info(`::stop-commands::${token}\n${text}\n::${token}::`);
}

export const log: Progress = {
  say,
  advance: throttled(2000, (task, done, total) =>
    say(`${task}: ${formatSize(done)} of ${formatSize(total)}`),
  ),
  relay(output) {
    if (output.trim() !== '') say(output.trimEnd());
  },
};

/** The toolkit escapes line ends, but not the older form of command, which counts anywhere in a line. */
const asAnnotation = (message: string): string => printable(message).replaceAll('##[', '##\\[');

/** For what concerns the workflow, and is no finding about the bundle. */
export const warn = (title: string, message: string): void => core.warning(asAnnotation(message), { title });

export function showResult(result: Result, isVerbose: boolean): void {
  for (const line of describeOutcome(result, isVerbose, 'The input verbose')) say(line);
  for (const item of itemsOf(result.mended ?? [])) say(describeMended(item, asInput));
  const findings = itemsToShow(result, isVerbose, asInput);
  const counted = (severity: string): Item[] =>
    findings.filter((each) => each.severity === severity && !each.ignored);
  const annotated = new Set([
    ...annotate(counted('error'), core.error),
    ...annotate(counted('warning'), core.warning),
  ]);
  for (const finding of findings.filter((each) => !annotated.has(each)))
    say(`${headingOf(finding)}: ${withHelp(finding)}`);
  say(verdictOf(result));
}

function withHelp(finding: Item): string {
  const { message, severity, ignored, help } = finding;
  return severity === 'note' || ignored || !help
    ? message
    : `${message}\nSee ${helpAddress(finding) ?? help}`;
}

function annotate(findings: readonly Item[], emit: typeof core.error): readonly Item[] {
  const shown = findings.length > MOST_ANNOTATIONS ? findings.slice(0, MOST_ANNOTATIONS - 1) : findings;
  for (const finding of shown) {
    const place = placeOfItem(finding);
    emit(asAnnotation(withHelp(finding)), {
      title: place ? `${finding.rule} on ${place}` : finding.rule,
    });
  }
  if (shown.length < findings.length)
    emit(`${findings.length - shown.length} more are in the log and the job summary.`);
  return shown;
}
