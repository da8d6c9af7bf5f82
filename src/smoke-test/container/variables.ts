import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withTemporaryFolder } from '../../io/cleanup.ts';

type Variables = ReadonlyMap<string, string>;

/**
 * Lends the engine's flags for a container's variables. The user's go in a file, since anyone on this machine can read a
 * command line. That file has no way to write a line end, so a value with one goes in a flag after all.
 */
export function withVariableFlags<T>(
  ours: Variables,
  users: Variables,
  use: (flags: readonly string[]) => Promise<T>,
): Promise<T> {
  const asLines = (variables: Iterable<[string, string]>): string[] =>
    [...variables].map(([name, value]) => `${name}=${value}`);
  const fitsInFile = (line: string): boolean => !/[\r\n]/.test(line);
  const inFile = asLines(users).filter(fitsInFile);
  // A flag would count for more than the file.
  const flags = [
    ...asLines([...ours].filter(([name]) => !users.has(name))),
    ...asLines(users).filter((line) => !fitsInFile(line)),
  ].map((line) => `--env=${line}`);
  if (inFile.length === 0) return use(flags);
  return withTemporaryFolder((folder) => {
    const file = join(folder, 'variables');
    writeFileSync(file, `${inFile.join('\n')}\n`, { mode: 0o600 });
    return use([...flags, `--env-file=${file}`]);
  });
}
