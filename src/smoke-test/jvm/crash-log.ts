// HotSpot's report of a crash, which it calls hs_err.
import type { Jvm } from './jvm.ts';
import type { Sandbox } from './sandbox.ts';

const FILE = 'crash.log';

export interface CrashLog {
  /** The whole log, without the values of the environment's variables. */
  readonly text: string;
  /** The innermost first, down to the Java method that called into native code. */
  readonly nativeFrames: readonly string[];
  /** The innermost first, without the test's own. */
  readonly javaFrames: readonly string[];
}

export const crashLogArguments = ({ isHotSpot }: Jvm, sandbox: Sandbox): string[] =>
  isHotSpot ? [`-XX:ErrorFile=${sandbox.pathTo(FILE)}`] : [];

/** The output names a file that goes with the sandbox, so those lines are left out. */
const NAMES_THE_FILE = /^# An error report file with more information is saved as:\s*\n#.*\n/m;

/** The log of the JVM that has just ended, if it wrote one, and that JVM's output. */
export function takeCrashLog(sandbox: Sandbox, output: string): { output: string; crashLog?: CrashLog } {
  const text = sandbox.read(FILE);
  sandbox.remove(FILE);
  return text === ''
    ? { output }
    : { output: output.replace(NAMES_THE_FILE, ''), crashLog: parseCrashLog(text) };
}

const JAVA_FRAME = /^[jJ] /;
/** How the test gets to the user's code. */
const OF_THE_TEST =
  /^(turnkeybundle|(jdk\.internal|java\.lang|sun)\.(reflect|invoke))\.|^java\.lang\.Class\.forName/;

export function parseCrashLog(log: string): CrashLog {
  const text = withoutEnvironment(log);
  const stack = framesUnder('Native frames:', text);
  const firstJava = stack.findIndex((line) => JAVA_FRAME.test(line));
  const listed = framesUnder('Java frames:', text);
  const java = (listed.length > 0 ? listed : stack).filter((line) => JAVA_FRAME.test(line)).map(methodIn);
  const probe = java.findIndex((name) => name.startsWith('turnkeybundle.'));
  const users = probe < 0 ? java : java.slice(0, probe);
  return {
    text,
    nativeFrames: (firstJava < 0 ? stack : stack.slice(0, firstJava))
      .filter((line) => /^[CV] /.test(line))
      .map((line) => line.slice(1).trim().replace(/\s+/g, ' ')),
    javaFrames: users.slice(0, users.findLastIndex((name) => !OF_THE_TEST.test(name)) + 1),
  };
}

function framesUnder(heading: string, text: string): string[] {
  const lines = text.split(/\r?\n/);
  const start = lines.findIndex((line) => line.startsWith(heading));
  const rest = start < 0 ? [] : lines.slice(start + 1);
  const end = rest.findIndex((line) => line.trim() === '' || line.startsWith('Java frames:'));
  return end < 0 ? rest : rest.slice(0, end);
}

/** `a.B.run` from `j  a.B.run()V+3`, or from `J 12 c1 a.B.run()V (9 bytes)`. */
const methodIn = (frame: string): string => /([^\s(]+)\(/.exec(frame)?.[1] ?? frame.slice(1).trim();

/** A value may have several lines, so the section ends only at the next of HotSpot's own. */
const ENVIRONMENT =
  /^(Environment Variables:\r?\n)(.*?)(?=^\r?\n(?:Signal Handlers:|Active Locale:|Periodic native trim|-{10,})|(?![^]))/ms;

const withoutEnvironment = (log: string): string =>
  log.replace(ENVIRONMENT, (_, heading: string, variables: string) => {
    const names = variables.match(/^[A-Za-z_]\w*=/gm) ?? [];
    return heading + names.map((name) => `${name}(removed)\n`).join('');
  });
