import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { examplePart, filesIn } from '../cli.ts';

/** Like a fresh build, and unlike the prebuilt trees, a part's libraries find each other where they lie. */
export function copyBuild(tree, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of Object.entries(filesIn(examplePart(tree))))
    if (/\.(so|dylib|dll)/.test(name)) writeFileSync(join(folder, basename(name)), bytes);
}
