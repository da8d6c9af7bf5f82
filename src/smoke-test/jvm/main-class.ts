import { leafOf } from '../../model/glob.ts';
import { count } from '../../model/text.ts';
import { parseCrashLog, takeCrashLog } from './crash-log.ts';
import { readJvmLog, type JvmLog } from './jvm-log.ts';
import { commandLine, type Launch, type Run } from './launch.ts';
import { sortMapped } from './mapped.ts';
import { readReport, REPORT_NAME, WATCH_CLASS } from './probe-files.ts';
import { redactor } from './redaction.ts';
import { failureOf, type Sandbox, type Surroundings, withSandbox } from './sandbox.ts';
import { type TestReports, watchForReports } from './test-reports.ts';

export interface MainClass extends Surroundings {
  readonly name: string;
  readonly arguments: readonly string[];
}

export interface MainRun
  extends Run, Pick<JvmLog, 'registered' | 'initialized'>, Pick<TestReports, 'counts'> {
  /** The libraries that it took from its working directory, or from a place that one of its variables names. */
  readonly borrowed?: readonly string[];
}

/** Nothing is loaded for it: a binding that forgets to load its libraries must fail here as it would for users. */
export function runMainClass(launch: Launch, mainClass: MainClass): Promise<MainRun> {
  return withSandbox(launch.jvm.container, (sandbox) => runIn(sandbox, launch, mainClass), mainClass);
}

async function runIn(sandbox: Sandbox, launch: Launch, mainClass: MainClass): Promise<MainRun> {
  const args = [
    ...(await commandLine(launch, sandbox, 'class+init')),
    WATCH_CLASS,
    sandbox.pathTo(REPORT_NAME),
    // In a file, since Java's launcher on Windows expands wildcards and loses letters outside the code page.
    sandbox.write('main.txt', [mainClass.name, ...mainClass.arguments].join('\0')),
    ...mainClass.variables.keys(),
  ];
  const readReports = watchForReports(sandbox.workingDirectory);
  const exit = await sandbox.run(launch.jvm.executable, args, launch.timeoutSeconds);
  const { counts, problems } = readReports();

  const redact = redactor(mainClass.variables);
  // The rules know a library by its file name.
  const redactFolder = (path: string): string => redact(path.slice(0, -leafOf(path).length)) + leafOf(path);
  const report = readReport(sandbox);
  const rows = report('mapped').map((line) => line.split('\t'));
  const mapped = await sortMapped(rows, sandbox, launch.identify);
  const { registered, initialized } = readJvmLog(sandbox);
  const { output, crashLog } = takeCrashLog(sandbox, exit.output);
  return {
    failure:
      failureOf({ ...exit, output: redact(output) }, launch.timeoutSeconds) ??
      report('failure').map(redact)[0] ??
      (counts?.failed
        ? `it exited with 0, but its reports have ${count(counts.failed, 'failed test')}`
        : undefined),
    timedOut: exit.timedOut,
    output: redact([output, ...problems].join('\n')),
    crashLog: crashLog && parseCrashLog(redact(crashLog.text)),
    mapped: mapped && { ...mapped, outside: mapped.outside.map(redactFolder) },
    borrowed: report('borrowed').map(redactFolder),
    counts,
    registered,
    initialized,
  };
}
