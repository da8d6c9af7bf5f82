import type { BundledLibrary } from '../../libraries/folder.ts';
import { crashLogArguments, type CrashLog } from './crash-log.ts';
import { logArguments, type LogSubject } from './jvm-log.ts';
import type { Jvm } from './jvm.ts';
import type { Identify, Mapped } from './mapped.ts';
import { PROBE_FOLDER } from './probe-files.ts';
import type { Sandbox } from './sandbox.ts';

export interface Launch {
  readonly jvm: Jvm;
  /** The bundle first. */
  readonly classPath: readonly string[];
  readonly jvmArguments: readonly string[];
  readonly timeoutSeconds: number;
  readonly identify: Identify;
  /** Lends the file of one of the bundle's libraries. */
  readonly copyLibrary: (library: BundledLibrary, write: (bytes: Buffer) => unknown) => Promise<unknown>;
  /** Those to put on `jna.library.path`, the only place that JNA prefers to the machine's folders. */
  readonly jnaLibraries?: readonly BundledLibrary[];
}

export interface Run {
  /** Why it failed, as a clause. */
  readonly failure?: string;
  readonly timedOut: boolean;
  readonly output: string;
  /** Undefined where the JVM cannot list what it has mapped. */
  readonly mapped?: Mapped;
  readonly crashLog?: CrashLog;
}

/** How applications run, other than on one flat class path in the runner's locale. */
export type Setting = 'child-loader' | 'turkish' | 'module-path';

const JNA_FOLDER = 'jna';

/** Puts copies of libraries into a folder of the sandbox. */
export async function provide(
  { copyLibrary }: Launch,
  sandbox: Sandbox,
  folder: string,
  libraries: readonly BundledLibrary[],
): Promise<void> {
  for (const library of libraries)
    await copyLibrary(library, (bytes) => sandbox.write(`${folder}/${library.name}`, bytes));
}

/** The JVM's arguments, up to the name of the class to run. */
export async function commandLine(
  launch: Launch,
  sandbox: Sandbox,
  toLog: LogSubject,
  settings: readonly Setting[] = [],
): Promise<string[]> {
  const { jvm, jvmArguments, classPath, jnaLibraries = [] } = launch;
  await provide(launch, sandbox, JNA_FOLDER, jnaLibraries);
  const pathOf = (entries: readonly string[]): string =>
    entries.map((path) => sandbox.onClassPath(path)).join(jvm.pathSeparator);
  const isModular = settings.includes('module-path');
  const isNested = isModular || settings.includes('child-loader');
  const usersJnaPath = jvmArguments.flatMap((each) => /^-Djna\.library\.path=(.+)/s.exec(each)?.[1] ?? []);
  const jnaPath = [sandbox.pathTo(JNA_FOLDER), ...usersJnaPath.slice(-1)].join(jvm.pathSeparator);
  return [
    ...logArguments(jvm, sandbox, toLog),
    ...crashLogArguments(jvm, sandbox),
    `-Djava.io.tmpdir=${sandbox.temporary}`,
    // A loader that keeps a cache must not find an earlier one.
    `-Duser.home=${sandbox.temporary}`,
    // The default has the system's JNI folder, where System.loadLibrary could find an installed copy.
    `-Djava.library.path=${sandbox.emptyFolder ?? '.'}`,
    ...(sandbox.emptyFolder === undefined ? [] : [`-Dturnkeybundle.empty=${sandbox.emptyFolder}`]),
    ...(jvm.version >= 22 ? ['--enable-native-access=ALL-UNNAMED'] : []),
    ...(settings.includes('turkish') ? ['-Duser.language=tr', '-Duser.country=TR'] : []),
    ...(isNested ? [`-Dturnkeybundle.classPath=${pathOf(classPath)}`] : []),
    ...(isModular ? ['-Dturnkeybundle.modules=true'] : []),
    ...jvmArguments,
    ...(jnaLibraries.length > 0 ? [`-Djna.library.path=${jnaPath}`] : []),
    '-cp',
    pathOf([PROBE_FOLDER, ...(isNested ? [] : classPath)]),
  ];
}
