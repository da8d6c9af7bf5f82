import { messageOf } from '../model/errors.ts';
import type { StampFile } from './stamps.ts';
import { writeStandardOutput } from './standard-output.ts';

/** Repeats the answer of a merge that is up to date, or else loads the CLI and runs it. Returns the exit status. */
export async function start(
  words: readonly string[],
  stamp: StampFile,
  print = writeStandardOutput,
): Promise<number> {
  const earlier = words.includes('merge') ? await stamp.current() : undefined;
  if (!earlier) return (await import('./run.ts')).runCli(words, print, stamp);
  try {
    if (words.includes('--json')) await print(earlier.json);
  } catch (error) {
    process.stderr.write(`${messageOf(error)}\n`);
    return 1;
  }
  process.stderr.write(earlier.log);
  return 0;
}
