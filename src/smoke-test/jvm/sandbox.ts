import {
  copyFileSync,
  cpSync,
  readdirSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, extname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { TEMPORARY_VARIABLE } from '../../io/cleanup.ts';
import { isFolder } from '../../io/paths.ts';
import { type Exit, runProcess } from '../../io/process.ts';
import { InputError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { type Platform, systemOf } from '../../model/platform.ts';
import type { Mount } from '../container/container.ts';
import type { ContainerImage } from '../container/image.ts';
import { runInImage } from '../container/run.ts';
import { cleanEnvironment, containerEnvironment, withVariables } from './environment.ts';
import { withTestFolder } from './test-folder.ts';

/** The image that a JVM starts in, and what it needs of this machine for that. */
export interface ContainerSetup {
  readonly image: ContainerImage;
  readonly mounts: readonly Mount[];
}

/** What the user gives a main class, and no other JVM has. */
export interface Surroundings {
  readonly workingDirectory?: string;
  /** Their values may be secret. */
  readonly variables: ReadonlyMap<string, string>;
}

const IN_CONTAINER = '/turnkey';
const EMPTY = 'work';

export const withSandbox = <T>(
  container: ContainerSetup | undefined,
  use: (sandbox: Sandbox) => Promise<T>,
  surroundings: Surroundings = { variables: new Map() },
): Promise<T> => withTestFolder((folder) => use(new Sandbox(folder, container, surroundings)));

/** The folders for one start of a JVM. By default it works in an empty one, since Windows would find DLLs there. */
export class Sandbox {
  /** As the JVM sees it. */
  readonly temporary: string;
  /** As this machine sees it. */
  readonly workingDirectory: string;
  /** As the JVM sees it. Undefined where that is its working directory. */
  readonly emptyFolder: string | undefined;
  private readonly variables: Surroundings['variables'];
  private readonly root: string;
  private readonly container: ContainerSetup | undefined;
  /** From a class path entry to its place in the container. */
  private readonly mounted = new Map<string, Mount>();
  private staged = 0;

  constructor(
    parent: string,
    container: ContainerSetup | undefined,
    { workingDirectory, variables }: Surroundings,
  ) {
    this.root = mkdtempSync(join(parent, 'jvm-'));
    this.container = container;
    this.variables = variables;
    this.temporary = this.fullPathTo('tmp');
    this.workingDirectory = workingDirectory ?? join(this.root, EMPTY);
    this.emptyFolder = workingDirectory === undefined ? undefined : this.fullPathTo(EMPTY);
    if (this.emptyFolder !== undefined) refuseSeparators(this.emptyFolder);
    for (const name of ['tmp', EMPTY]) mkdirSync(join(this.root, name));
  }

  private fullPathTo(name: string): string {
    return this.container ? `${this.rootInContainer}/${name}` : join(this.root, name);
  }

  private get rootInContainer(): string {
    return `${IN_CONTAINER}/${basename(this.root)}`;
  }

  /** By its random name, since a JVM may spell the rest of the path in another way. */
  holds(path: string): boolean {
    return path.toLowerCase().split(/[/\\]/).includes(basename(this.root).toLowerCase());
  }

  /** The way to a file of ours from the working folder. From our own, it reads the same in any code page. */
  pathTo(name: string): string {
    return this.emptyFolder === undefined ? `../${name}` : this.fullPathTo(name);
  }

  fileNamed(name: string): string {
    return join(this.root, name);
  }

  /** `name` may begin with one folder. */
  write(name: string, content: string | Buffer): string {
    const path = join(this.root, name);
    // A container may have left a link there, which would lead out of it.
    if (!lstatSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
      rmSync(dirname(path), { force: true });
      mkdirSync(dirname(path));
    }
    this.remove(name);
    writeFileSync(path, content);
    return this.pathTo(name);
  }

  remove(name: string): void {
    rmSync(join(this.root, name), { force: true, recursive: true });
  }

  read(name: string): string {
    const path = join(this.root, name);
    const file = lstatSync(path, { throwIfNoEntry: false });
    // A log that an initializer has flooded is of no use.
    return file?.isFile() && file.size <= LIMITS.textBytes ? readFileSync(path, 'utf8') : '';
  }

  /** A name for a class path entry that the launcher cannot misread. */
  onClassPath(path: string): string {
    const isPlain = (text: string): boolean =>
      /^([A-Za-z]:)?[\w /\\.,+=@~()-]+$/.test(text) && !text.endsWith('.tmp');
    if (this.container) {
      const leaf = isPlain(basename(path)) ? basename(path).replaceAll('=', '-') : 'entry.jar';
      const { size } = this.mounted;
      const mount = this.mounted.get(path) ?? {
        source: this.withoutLinks(path),
        target: `${IN_CONTAINER}/classpath/${size}/${leaf}`,
      };
      this.mounted.set(path, mount);
      return mount.target;
    }
    if (isPlain(path)) return path;
    const name = `entry${this.staged++}${extname(path) === '' ? '' : '.jar'}`;
    const real = realpathSync(path);
    try {
      linkSync(real, join(this.root, name));
    } catch {
      cpSync(real, join(this.root, name), { recursive: true, dereference: true });
    }
    return this.pathTo(name);
  }

  /** In a container, a link in a folder would lead nowhere. */
  private withoutLinks(path: string): string {
    const real = realpathSync(path);
    const hasLinks =
      isFolder(real) &&
      readdirSync(real, { recursive: true, withFileTypes: true }).some((entry) => entry.isSymbolicLink());
    if (!hasLinks) return real;
    const copy = `${this.root}-entry${this.staged++}`;
    for (const file of globSync('**', { cwd: real, dot: true })) {
      mkdirSync(dirname(join(copy, file)), { recursive: true });
      copyFileSync(join(real, file), join(copy, file));
    }
    mkdirSync(copy, { recursive: true });
    return copy;
  }

  run(
    program: string,
    args: readonly string[],
    timeoutSeconds: number,
    env: Record<string, string> = {},
  ): Promise<Exit> {
    const { workingDirectory, variables } = this;
    const logFile = `${this.root}.log`;
    if (!this.container) {
      const all = withVariables({ ...cleanEnvironment(this.temporary), ...env }, variables);
      return runProcess(program, args, { cwd: workingDirectory, env: all, logFile, timeoutSeconds });
    }
    const { image } = this.container;
    // The user's folder lies outside ours, so that no library in it is taken for an unpacked one.
    const folder = this.emptyFolder === undefined ? this.fullPathTo(EMPTY) : `${IN_CONTAINER}/project`;
    const mounts = [
      ...this.container.mounts,
      ...this.mounted.values(),
      { source: this.root, target: this.rootInContainer, isWritable: true },
      ...(this.emptyFolder === undefined
        ? []
        : [{ source: realpathSync(workingDirectory), target: folder, isWritable: true }]),
    ];
    const environment = { ...containerEnvironment(this.temporary, image.environment), ...env };
    return runInImage(
      image,
      { program, args, mounts, folder, environment, variables, timeoutSeconds },
      logFile,
    );
  }
}

/** The JVM would divide a class path or a logging option there. */
function refuseSeparators(path: string): void {
  const mark = /[:;]/.exec(path.replace(/^[A-Za-z]:/, ''))?.[0];
  if (mark === undefined) return;
  throw new InputError(
    'bad-input',
    `A main class with a working directory cannot use the temporary folder ${tmpdir()}: its path has "${mark}".`,
    { remedy: `Set ${TEMPORARY_VARIABLE} to another folder.` },
  );
}

const CRASH_KIND = /^# +((?:SIG|EXCEPTION_)[A-Z_]+)/m;
const CRASH_FRAME = /^# Problematic frame:\s*\n# +\w? +(.+)$/m;
/** The status of abort() on Windows, and from where on a status is one of its exception codes. */
const WINDOWS_ABORT = 3;
const FIRST_EXCEPTION_CODE = 0x80000000;

export const hasCrashed = ({ status, signal, output }: Exit, platform: Platform): boolean =>
  signal !== null ||
  (status === WINDOWS_ABORT && systemOf(platform) === 'windows') ||
  (status ?? 0) >= FIRST_EXCEPTION_CODE ||
  [CRASH_KIND, CRASH_FRAME, /: symbol lookup error: /].some((sign) => sign.test(output));

/** Why a process did not end well, as a clause. Undefined when it did. */
export function failureOf(
  { status, signal, timedOut, output }: Exit,
  timeoutSeconds: number,
): string | undefined {
  if (timedOut) return `the JVM did not finish within ${timeoutSeconds} seconds`;
  if (status === 0) return undefined;
  const frame = CRASH_FRAME.exec(output)?.[1];
  const kind = CRASH_KIND.exec(output)?.[1] ?? signal;
  if (kind ?? frame)
    return `the JVM crashed${kind ? ` with ${kind}` : ''}${frame ? ` in ${frame.trim()}` : ''}`;
  return `the JVM exited with status ${status ?? 'unknown'}`;
}
