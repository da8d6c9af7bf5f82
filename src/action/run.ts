import { mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as core from '@actions/core';
import { writeWhole } from '../io/pending-file.ts';
import { slugOf } from '../model/platform.ts';
import type { Result } from '../model/result.ts';
import { messageFor } from '../model/wording.ts';
import { policyOf } from '../options/options.ts';
import { claimResultOutput } from '../options/outputs.ts';
import { exitStatusOf, fatalResult, findingOf, formatResult, resultOf } from '../report/result.ts';
import { RunStore } from './artifacts/store.ts';
import { asInput } from './input-names.ts';
import { readStep } from './inputs.ts';
import { log, showResult } from './log.ts';
import { MODES } from './modes.ts';
import { renderSummary } from './summary/summary.ts';
import { ReportFiles } from './test-reports.ts';

/** Returns the exit status. */
export async function runAction(): Promise<number> {
  const temporary = resolve(process.env.RUNNER_TEMP || tmpdir());
  mkdirSync(temporary, { recursive: true });
  const folder = mkdtempSync(join(temporary, 'turnkey-bundle-'));
  const defaultResultPath = join(folder, 'result.json');
  let resultPath = defaultResultPath;
  let result: Result | undefined;
  let isVerbose = false;
  try {
    const step = readStep();
    if (step.mode === 'smoke-test') resultPath = claimResultOutput(step.given) ?? resultPath;
    isVerbose = step.given.flag('verbose') ?? false;
    const policy = policyOf(step.given);
    const store = new RunStore(step, folder);
    const reports = new ReportFiles(step.given, folder);
    const done = await MODES[step.mode]({
      ...step,
      folder,
      resultPath,
      store,
      reports,
      context: { policy, progress: log, leg: step.leg },
    });
    result = resultOf(step.mode, done.outcome, policy);
    writeWhole(resultPath, formatResult(result, asInput));

    const platform = result.tests?.[0]?.platform;
    const subject = platform ? slugOf(platform) : 'unknown';
    // A failure is stored too, or an earlier pass would stand.
    if (step.mode !== 'report' && result.tests && result.bundle) {
      await store.put('result', subject, resultPath);
    }
    const crashLogs =
      step.mode === 'report' ? [] : (result.tests ?? []).flatMap((test) => test.crashLogs ?? []);
    const artifact = crashLogs.length > 0 && (await store.put('crash', subject, ...crashLogs));
    if (artifact) log.say(`The crash log is in the artifact ${artifact}`);
    if (result.tests?.some(({ mainClass }) => mainClass)) await reports.upload(store, subject);
    if (step.mode === 'inspect' && result.bundle) await store.put('result', 'inspect', resultPath);
    if (step.mode === 'report' && result.bundle)
      await store.put('verdict', result.bundle.sha256.slice(0, 12), resultPath);
    // The outputs that a publishing job reads are set only after a pass.
    if (result.ok)
      for (const [name, value] of Object.entries(done.outputs ?? {})) core.setOutput(name, value ?? '');
  } catch (error) {
    result = fatalResult(core.getInput('mode'), error, result);
    const text = formatResult(result, asInput);
    // The output `result` names a file even if the user's place cannot be written.
    if (!(await attempt(() => writeWhole(resultPath, text)))) {
      resultPath = defaultResultPath;
      await attempt(() => writeWhole(resultPath, text));
    }
  }
  core.setOutput('result', resultPath);
  showResult(result, isVerbose);
  if (process.env.GITHUB_STEP_SUMMARY) {
    const summary = renderSummary(result, core.getInput('name') || 'bundle');
    await attempt(() => core.summary.addRaw(summary).write());
  }
  return exitStatusOf(result);
}

/** For output that must not hide the verdict when it cannot be written. Returns whether it was. */
async function attempt(write: () => unknown): Promise<boolean> {
  try {
    await write();
    return true;
  } catch (error) {
    log.say(messageFor(findingOf(error), asInput));
    return false;
  }
}
