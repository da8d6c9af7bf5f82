import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from '../model/text.ts';
import { isFile, isFolder } from './paths.ts';

/**
 * Every file in a folder, by its name as an entry of a JAR, in order. Links are followed as a build tool follows them,
 * except one that leads to a folder above it. A folder that cannot be read is an error.
 */
export function walkFolder(root: string): string[] {
  const names: string[] = [];
  const walk = (prefix: string, above: readonly string[]): void => {
    const real = realpathSync.native(join(root, prefix));
    if (above.includes(real)) return;
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      const name = prefix + entry.name;
      const link = entry.isSymbolicLink() ? join(real, entry.name) : undefined;
      if (link === undefined ? entry.isDirectory() : isFolder(link)) walk(`${name}/`, [...above, real]);
      else if (link === undefined ? entry.isFile() : isFile(link)) names.push(name);
    }
  };
  walk('', []);
  return names.sort(compareText);
}
