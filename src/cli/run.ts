import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { bundle } from '../commands/bundle.ts';
import { collect } from '../commands/collect.ts';
import { inspect } from '../commands/inspect.ts';
import { merge } from '../commands/merge.ts';
import { report } from '../commands/report.ts';
import { smokeTest } from '../commands/smoke-test.ts';
import { stage } from '../commands/stage.ts';
import { oneFile } from '../io/one-file.ts';
import { writeWhole } from '../io/pending-file.ts';
import { findPartSources } from '../merge/parts/sources.ts';
import type { Outcome, Result } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import {
  bundleOptions,
  collectOptions,
  inspectOptions,
  type MergeOptions,
  mergeOptions,
  policyOf,
  reportOptions,
  smokeTestOptions,
} from '../options/options.ts';
import { claimResultOutput, mergeOutput } from '../options/outputs.ts';
import { COMMANDS } from '../options/parameters.ts';
import { stageOptions } from '../options/stage-options.ts';
import { exitStatusOf, fatalResult, formatResult, resultOf } from '../report/result.ts';
import { localJvm } from '../smoke-test/jvm/source.ts';
import { findResultSources } from '../smoke-test/result-files.ts';
import { type Call, parseFlags, withProgramArgumentsJoined } from './flags.ts';
import type { StampFile } from './stamps.ts';
import { writeStandardOutput } from './standard-output.ts';
import { Terminal } from './terminal.ts';
import { watchMerge } from './watch-merge.ts';

/** Returns the exit status. */
export async function runCli(
  words: readonly string[],
  print = writeStandardOutput,
  stamp?: StampFile,
): Promise<number> {
  const args = withProgramArgumentsJoined(words);
  const terminal = new Terminal();
  let result: Result;
  let resultFile: string | undefined;
  let isVerbose = false;
  const command = args.find((word) => COMMANDS.some((each) => each === word)) ?? '';
  try {
    const call = parseFlags(args);
    if (!call) return 0;
    if (call.command === 'smoke-test') resultFile = claimResultOutput(call.given);
    isVerbose = call.given.flag('verbose') ?? false;
    const policy = policyOf(call.given);
    const leaveStamp = stamp && (await watchMerge(call, stamp));
    result = resultOf(call.command, await dispatch(call, { policy, progress: terminal }), policy);
    await leaveStamp?.(result);
  } catch (error) {
    result = fatalResult(command, error);
  }
  try {
    if (resultFile !== undefined) writeWhole(resultFile, formatResult(result));
  } catch (error) {
    result = fatalResult(command, error, result);
  }
  try {
    if (args.includes('--json')) await print(formatResult(result));
  } catch (error) {
    result = fatalResult(command, error, result);
  }
  terminal.show(result, isVerbose);
  return exitStatusOf(result);
}

const bundleOf = (given: Call['given']): string => oneFile(given.text('bundle') ?? '');

function dispatch({ command, given }: Call, context: Context): Promise<Outcome> {
  const outputFor = (options: MergeOptions) => mergeOutput(given, options, () => resolve('bundle.jar'));
  const testing = () => ({ ...context, jvms: localJvm(given.text('java')), runner: hostname() });
  switch (command) {
    case 'collect':
      return collect(collectOptions(given), given.path('output') ?? resolve('parts'), context);
    case 'merge': {
      const options = mergeOptions(given);
      const output = outputFor(options);
      return merge(findPartSources(given.paths('parts')), options, output, context);
    }
    case 'smoke-test':
      return smokeTest(bundleOf(given), smokeTestOptions(given), {
        ...testing(),
        output: given.path('output'),
      });
    case 'report': {
      const options = reportOptions(given);
      return report(bundleOf(given), findResultSources(given.paths('results')), options, context);
    }
    case 'inspect': {
      const options = inspectOptions(given);
      return inspect(bundleOf(given), options, context);
    }
    case 'stage': {
      const options = stageOptions(given, resolve('staged'));
      return stage(bundleOf(given), options, context);
    }
    case 'bundle': {
      const options = bundleOptions(given);
      return bundle(options, outputFor(options.merge), testing());
    }
  }
}
