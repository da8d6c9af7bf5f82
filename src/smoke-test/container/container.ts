import { randomUUID } from 'node:crypto';
import { untilExit } from '../../io/cleanup.ts';
import { InputError } from '../../model/errors.ts';
import type { Cpu } from '../../model/platform.ts';
import { ask, type Engine, noContainer, platformFlagFor } from './engine.ts';
import { refusedMount, withSharedMounts } from './shared-folders.ts';
import { withVariableFlags } from './variables.ts';

/** One CPU's image in an engine's store. */
export interface ImageReference {
  readonly engine: Engine;
  /** As the user gave it. */
  readonly name: string;
  readonly id: string;
  readonly cpu: Cpu;
}

export interface Mount {
  readonly source: string;
  readonly target: string;
  readonly isWritable?: boolean;
}

/** One program to run in an image. */
export interface Task {
  readonly program: string;
  readonly args: readonly string[];
  readonly mounts: readonly Mount[];
  readonly folder: string;
  readonly environment: Readonly<Record<string, string>>;
  /** The user's, which take the place of those. Their values may be secret. */
  readonly variables?: ReadonlyMap<string, string>;
  readonly timeoutSeconds: number;
}

/** They may hold a password. */
const PROXY_VARIABLES = ['http', 'https', 'ftp', 'all', 'no'].flatMap((name) => [
  `${name}_proxy`,
  `${name.toUpperCase()}_PROXY`,
]);
const GRACE_SECONDS = 30;

/** Makes a container for a task, which has not started yet. */
export function withContainer<T>(
  image: ImageReference,
  task: Task,
  use: (name: string) => Promise<T> | T,
): Promise<T> {
  // Both engines pass on the host's proxy settings, and only Podman has a flag against that.
  const blanks = image.engine.kind === 'podman' ? [] : PROXY_VARIABLES.map((name) => [name, ''] as const);
  const ours = new Map([...blanks, ...Object.entries(task.environment)]);
  return withVariableFlags(ours, task.variables ?? new Map(), (flags) =>
    withSharedMounts(image.engine, task.mounts, (mounts) =>
      withCreated(image, creationArguments(image, { ...task, mounts }, flags), use),
    ),
  );
}

/** Makes a container to look into, which has the image's own settings and is never started. */
export function withIdleContainer<T>(image: ImageReference, use: (name: string) => T): Promise<T> {
  const flags = image.engine.kind === 'docker' ? [platformFlagFor(image.cpu)] : [];
  // An image need not have a command of its own.
  return withCreated(image, ['--pull=never', '--network=none', ...flags, referenceTo(image), '/none'], use);
}

/** The container is removed afterwards, even if this process is stopped. */
async function withCreated<T>(
  image: ImageReference,
  args: readonly string[],
  use: (name: string) => Promise<T> | T,
): Promise<T> {
  const { program } = image.engine;
  const name = `turnkey-bundle-${randomUUID()}`;
  const remove = untilExit(() => ask(program, ['rm', '--force', '--volumes', name]));
  try {
    const { ok, stderr, complaint } = ask(program, ['create', `--name=${name}`, ...args]);
    if (ok) return await use(name);
    throw refusedMount(image.engine, stderr) ?? engineFailure(image, 'make', complaint);
  } finally {
    remove();
  }
}

const referenceTo = ({ engine, id, name }: ImageReference): string => (engine.kind === 'podman' ? id : name);

export const engineFailure = (
  { engine: { kind }, name }: ImageReference,
  verb: string,
  complaint: string,
): InputError =>
  noContainer(
    `${kind} could not ${verb} a container from ${name}.`,
    `Mend what ${kind} complains of, or re-run the job.`,
    [['it said', complaint]],
  );

function creationArguments(image: ImageReference, task: Task, variableFlags: readonly string[]): string[] {
  const { kind, isRootless } = image.engine;
  // With our own user and no capability, whatever the container writes is ours to delete.
  const user = isRootless ? '0:0' : `${process.getuid?.() ?? 0}:${process.getgid?.() ?? 0}`;
  const ownFlags =
    kind === 'podman'
      ? // Podman can end the container even if nothing is left of this process.
        ['--http-proxy=false', `--timeout=${Math.ceil(task.timeoutSeconds) + GRACE_SECONDS}`]
      : [platformFlagFor(image.cpu), '--userns=host'];
  return [
    '--rm',
    '--pull=never',
    '--network=none',
    `--user=${user}`,
    '--cap-drop=ALL',
    '--security-opt=no-new-privileges',
    // The alternative under SELinux would be to relabel the user's files.
    '--security-opt=label=disable',
    '--stop-timeout=0',
    ...ownFlags,
    ...task.mounts.map(mountFlagFor),
    ...variableFlags,
    `--workdir=${task.folder}`,
    `--entrypoint=${task.program}`,
    referenceTo(image),
    ...task.args,
  ];
}

/** The flag's value is a line of CSV. */
function mountFlagFor({ source, target, isWritable }: Mount): string {
  const field = (text: string): string => (/[,"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return `--mount=${['type=bind', `source=${source}`, `target=${target}`, ...(isWritable ? [] : ['readonly'])].map(field).join()}`;
}
