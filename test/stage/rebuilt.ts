import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { exampleTree } from '../support/cli.ts';
import { succeed } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

/** A part for Linux whose library has other bytes than the example's, as a build for a GPU has. */
export async function rebuiltPart(mark) {
  const cwd = exampleTree('linux-amd64');
  appendFileSync(join(cwd, 'libexample.so'), mark);
  const { result } = await succeed(['collect', 'example', '--search-path', 'deps', '--output', scratch()], {
    cwd,
  });
  return result.platforms[0].part;
}
