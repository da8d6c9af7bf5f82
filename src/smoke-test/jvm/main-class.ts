import { takeCrashLog } from './crash-log.ts';
import { readJvmLog, type JvmLog } from './jvm-log.ts';
import { commandLine, type Launch, type Run } from './launch.ts';
import { sortMapped } from './mapped.ts';
import { readReport, REPORT_NAME, WATCH_CLASS } from './probe-files.ts';
import { failureOf, withSandbox } from './sandbox.ts';

export interface MainClass {
  readonly name: string;
  readonly arguments: readonly string[];
}

export type MainRun = Run & Pick<JvmLog, 'registered' | 'initialized'>;

/** Nothing is loaded for it: a binding that forgets to load its libraries must fail here as it would for users. */
export function runMainClass(launch: Launch, mainClass: MainClass): Promise<MainRun> {
  return withSandbox(launch.jvm.container, async (sandbox) => {
    const args = [
      ...(await commandLine(launch, sandbox, 'class+init')),
      WATCH_CLASS,
      sandbox.pathTo(REPORT_NAME),
      // In a file, since Java's launcher on Windows expands wildcards and loses letters outside the code page.
      sandbox.write('main.txt', [mainClass.name, ...mainClass.arguments].join('\0')),
    ];
    const exit = await sandbox.run(launch.jvm.executable, args, launch.timeoutSeconds);
    const report = readReport(sandbox);
    const mapped = report('mapped').map((line) => line.split('\t'));
    const { registered, initialized } = readJvmLog(sandbox);
    return {
      failure: failureOf(exit, launch.timeoutSeconds) ?? report('failure')[0],
      timedOut: exit.timedOut,
      ...takeCrashLog(sandbox, exit.output),
      mapped: await sortMapped(mapped, sandbox, launch.identify),
      registered,
      initialized,
    };
  });
}
