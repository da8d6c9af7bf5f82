import { win32 } from 'node:path';

const NAME = 'turnkey-bundle';

/**
 * The files, by name, that start the CLI from a folder on PATH. Windows gets the pair that npm installs, so a build
 * calls it in a job just as on a developer's machine.
 */
export function launchers(
  folder: string,
  node: string,
  cli: string,
  system = process.platform,
): Map<string, string> {
  if (system !== 'win32') return new Map([[NAME, shellScript([node, cli])]]);
  return new Map([
    [NAME, shellScript([node, cli].map((path) => path.replaceAll('\\', '/')))],
    [`${NAME}.cmd`, `@${[node, cli].map((path) => forBatchFile(folder, path)).join(' ')} %*\r\n`],
  ]);
}

const shellScript = (command: readonly string[]): string =>
  `#!/bin/sh\nexec ${command.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ')} "$@"\n`;

/** cmd reads the file in the console's code page. A path from the file's own folder leaves out a user's name, which may not fit that. */
function forBatchFile(folder: string, path: string): string {
  const way = win32.relative(folder, path);
  return `"${win32.isAbsolute(way) ? '' : '%~dp0'}${way.replaceAll('%', '%%')}"`;
}
