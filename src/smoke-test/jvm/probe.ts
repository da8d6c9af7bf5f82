import type { Exit } from '../../io/process.ts';
import { groupBy } from '../../model/collections.ts';
import { systemOf } from '../../model/platform.ts';
import { type CrashLog, takeCrashLog } from './crash-log.ts';
import { type JvmLog, type LoggedException, readJvmLog } from './jvm-log.ts';
import { commandLine, type Launch, provide, type Setting } from './launch.ts';
import { sortMapped } from './mapped.ts';
import { PROBE_CLASS, readReport, REPORT_NAME } from './probe-files.ts';
import { failureOf, hasCrashed, type Sandbox, withSandbox } from './sandbox.ts';
import { COPIES_FOLDER, type Failure, formatStep, type ProbeStep, type StepResult } from './steps.ts';

export interface ProbeRun {
  /** Of the steps that it began. */
  readonly results: readonly StepResult[];
  /** It took every step. */
  readonly isComplete: boolean;
  /** How the JVM ended badly, if that was before the first step or after the last. */
  readonly failure?: Failure;
  readonly output: string;
  /** The last load command that it began. The official loader and the embedded one do not tell. */
  readonly loading?: string;
  /** Undefined where the probe's own copy of TurnKey's steps did the loading. */
  readonly loader?: 'embedded' | 'official';
  readonly registered: JvmLog['registered'];
  /** The resources that a child class loader was asked for in vain. */
  readonly absentResources?: readonly string[];
  /** The module path was asked for, and the JARs did resolve as modules. */
  readonly isModular?: boolean;
}

/** With `bindNow`, an undefined function fails the load, where it would otherwise kill the JVM at its first call. */
export type Probe = (
  steps: readonly ProbeStep[],
  bindNow: boolean,
  settings?: readonly Setting[],
) => Promise<ProbeRun>;

const UNPACKED_FOLDER =
  /(?:[A-Za-z]:)?[/\\][^:'(]*?[/\\](?:jvm-\w{6}[/\\]copies|tmp[/\\]turnkey\d+|turnkey-bundle-[\w-]+[/\\][0-9a-f]{32}[\w-]*)[/\\]/g;

/** Each run is a new JVM. They share their folders, so a later one finds the cache of an earlier one. */
export function withProbe<T>(launch: Launch, use: (probe: Probe) => Promise<T>): Promise<T> {
  return withSandbox(launch.jvm.container, (sandbox) =>
    use((steps, bindNow, settings = []) => runSteps(launch, sandbox, steps, bindNow, settings)),
  );
}

async function runSteps(
  launch: Launch,
  sandbox: Sandbox,
  steps: readonly ProbeStep[],
  bindNow: boolean,
  settings: readonly Setting[],
): Promise<ProbeRun> {
  const { jvm, timeoutSeconds } = launch;
  const copies = steps.flatMap((step) => (step.kind === 'load-copies' ? step.libraries : []));
  await provide(launch, sandbox, COPIES_FOLDER, copies);
  const args = [
    ...(await commandLine(launch, sandbox, 'exceptions', settings)),
    PROBE_CLASS,
    'run',
    sandbox.write(REPORT_NAME, ''),
    sandbox.write('steps.txt', steps.map(formatStep).join('\n')),
  ];
  const system = systemOf(jvm.platform);
  // dyld and Windows have no such setting.
  const env: Record<string, string> =
    bindNow && system !== 'windows' && system !== 'osx' ? { LD_BIND_NOW: '1' } : {};
  const exit = await sandbox.run(jvm.executable, args, timeoutSeconds, env);

  const report = readReport(sandbox);
  const log = readJvmLog(sandbox);
  const [thrown, frames] = [byStep(report('thrown')), byStep(report('frame'))];
  const [acted, mapped] = [byStep(report('acted')), byStep(report('mapped'))];
  const begun = report('begin').length;
  const diedInStep = begun > report('end').length + report('stopped').length;
  const { output, crashLog } = takeCrashLog(sandbox, exit.output);
  const death = deathOf(exit, launch, report('done').length > 0, crashLog);
  const results: StepResult[] = [];
  for (const [index, step] of steps.slice(0, begun).entries()) {
    results.push({
      step,
      hasActed: acted(index).length > 0,
      failure: diedInStep && index === begun - 1 ? death : thrownFailure(thrown(index), frames(index)),
      logged: log.exceptionsByStep.get(index) ?? [],
      mapped: await sortMapped(mapped(index), sandbox, launch.identify),
    });
  }
  return {
    results,
    isComplete: report('end').length === steps.length,
    failure: diedInStep ? undefined : death,
    output,
    loading: report('loading').at(-1),
    loader: (['embedded', 'official'] as const).find((each) => report('loader').includes(each)),
    registered: log.registered,
    absentResources: report('absent'),
    isModular: report('modules').length > 0,
  };
}

/** Each line has the number of its step, and then its fields. */
function byStep(lines: readonly string[]): (step: number) => string[][] {
  const groups = groupBy(lines, (line) => Number(line.split('\t', 1)[0]));
  return (step) => groups.get(step)?.map((line) => line.split('\t').slice(1)) ?? [];
}

function deathOf(
  exit: Exit,
  { jvm, timeoutSeconds }: Launch,
  isDone: boolean,
  crashLog: CrashLog | undefined,
): Failure | undefined {
  const text =
    failureOf(exit, timeoutSeconds) ?? (isDone ? undefined : 'the JVM exited before the load had finished');
  if (text === undefined) return undefined;
  return {
    kind: exit.timedOut ? 'timeout' : hasCrashed(exit, jvm.platform) ? 'crash' : 'exit',
    text,
    isAtExit: isDone,
    chain: [],
    crashLog,
  };
}

function thrownFailure(thrown: readonly string[][], frames: readonly string[][]): Failure | undefined {
  if (thrown.length === 0) return undefined;
  const chain = thrown.map(([kind, type = '', ...message], depth) => ({
    type,
    message: withoutUnpackedFolder(message.join(' ')),
    isLinkageError: kind === 'link',
    frames: frames
      .filter(([own]) => Number(own) === depth)
      .map(([, className = '', method = '', isNative]) => ({
        className,
        method,
        isNative: isNative === 'true',
      })),
  }));
  // The JVM's wrapper says nothing of its own.
  const telling = chain.filter(
    ({ type }, depth) => type !== 'java.lang.ExceptionInInitializerError' || depth === chain.length - 1,
  );
  return { kind: 'thrown', text: telling.slice(0, 3).map(describeException).join(', caused by '), chain };
}

const withoutUnpackedFolder = (text: string): string => text.replace(UNPACKED_FOLDER, '');

export const describeException = ({ type, message }: LoggedException): string =>
  message === ''
    ? type
    : `${type}: ${withoutUnpackedFolder(message).replace(/(library\.path): \.$|\.$/, '$1')}`;
