import { codeOf, FormatError, InputError, messageOf } from '../model/errors.ts';
import type { FatalCode } from '../model/fatal-codes.ts';
import type { Text } from '../model/wording.ts';
import { shown } from './paths.ts';

const CAUSES: Partial<Record<string, string>> = {
  EACCES: 'permission was denied',
  EBUSY: 'another program is using it',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file stands where a folder should be',
  EFBIG: 'it is larger than the system allows',
  EISDIR: 'it is a folder',
  ELOOP: 'its links go in a circle',
  ENAMETOOLONG: 'its name is too long',
  ENOENT: 'it does not exist',
  ENOEXEC: 'it is not a program for this machine',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of its path is not a folder',
  EPERM: 'permission was denied',
  EROFS: 'the file system is read-only',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than the limit of 2 GiB',
};

export const isOutOfMemory = (error: unknown): boolean =>
  ['ENOMEM', 'ERR_MEMORY_ALLOCATION_FAILED', 'Z_MEM_ERROR'].includes(codeOf(error) ?? '') ||
  /^(Array buffer allocation failed|Failed to allocate memory)/.test(messageOf(error));

/** Why the operating system refused, as a clause. Undefined for any other error. */
export function systemCause(error: unknown): string | undefined {
  if (isOutOfMemory(error)) return undefined;
  const code = codeOf(error) ?? '';
  return CAUSES[code] ?? (/^E[A-Z]+$/.test(code) ? `the system reported ${code}` : undefined);
}

export interface FileKind {
  /** Such as "a usable part". */
  readonly noun: string;
  readonly code: FatalCode;
  readonly remedy: Text;
}

/** Turns what went wrong in reading a file into an error that names it. A bug passes through. */
export function readError(error: unknown, path: string, kind: FileKind): unknown {
  const file = shown(path);
  if (error instanceof FormatError) {
    return new InputError(kind.code, `${file} is not ${kind.noun}: ${error.message}.`, {
      file,
      remedy: kind.remedy,
    });
  }
  const cause = systemCause(error);
  if (cause === undefined) return error;
  return new InputError('bad-input', `Cannot read ${file}: ${cause}.`, {
    file,
    remedy: 'Check the path, and that an earlier step made the file.',
  });
}

/** The same for writing. */
export function writeError(error: unknown, path: string, remedy: string): unknown {
  const cause = systemCause(error);
  if (cause === undefined) return error;
  const file = shown(path);
  return new InputError('bad-input', `Cannot write ${file}: ${cause}.`, { file, remedy });
}

export async function reading<T>(path: string, kind: FileKind, read: () => Promise<T> | T): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw readError(error, path, kind);
  }
}

export function readingSync<T>(path: string, kind: FileKind, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw readError(error, path, kind);
  }
}
