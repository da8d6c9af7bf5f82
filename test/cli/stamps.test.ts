import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseFlags } from '../../src/cli/flags.ts';
import { StampFile } from '../../src/cli/stamps.ts';
import { watchMerge } from '../../src/cli/watch-merge.ts';
import { prebuilt } from '../support/cli.ts';
import { classesFolder, exampleClasses } from '../support/folders.ts';
import { examplePart, turnkey } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

const EXAMPLE = 'com/example/Example.class';
let linux;

beforeAll(async () => (linux = readFileSync(await examplePart('linux-amd64'))));

/** Merges as the CLI's process does, and returns the stamp with the folders that it is about. */
async function merged({ flags = ['--loader', 'embedded'], more, inPlace = true, meanwhile } = {}) {
  const classes = classesFolder(more);
  const at = {
    classes,
    output: inPlace ? classes : scratch(),
    parts: scratch({ 'linux-amd64.zip': linux }),
    program: scratch({ 'cli.js': '1' }),
    cache: scratch(),
  };
  const words = ['merge', at.parts, '--jar', classes, '--output', at.output, ...flags];
  const stamp = new StampFile(words, at.program, { XDG_CACHE_HOME: at.cache });
  const leaveStamp = await watchMerge(parseFlags(words), stamp);
  const { result } = await turnkey(words);
  meanwhile?.(at);
  await leaveStamp?.(result);
  return { ...at, words, stamp };
}

function put(folder, name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

test.each([true, false])(
  'a stamp says what a second merge says, also after collect (in place: %s)',
  async (inPlace) => {
    const { stamp, words, parts } = await merged({ inPlace });
    rmSync(join(parts, 'linux-amd64.zip'));
    put(parts, 'linux-amd64.zip', linux);
    const { json, log } = await stamp.current();
    const again = await turnkey(words);
    expect(JSON.parse(json)).toEqual(again.result);
    expect(again.stderr.endsWith(log)).toBe(true);
    expect(log).toContain('is up to date');
  },
);

test.each([
  ['a class is rewritten', ({ classes }) => put(classes, EXAMPLE, 'other')],
  ['a class is added', ({ classes }) => put(classes, 'a/New.class', '')],
  ['a class is removed', ({ classes }) => rmSync(join(classes, EXAMPLE))],
  ['a part is added', ({ parts }) => put(parts, 'a/windows-amd64.zip', '')],
  ['a part changes', ({ parts }) => put(parts, 'linux-amd64.zip', Buffer.from(linux).reverse())],
  ['an output is removed', ({ output }) => rmSync(join(output, 'com/example/NativeLoader.class'))],
  ['the program changes', ({ program }) => put(program, 'cli.js', '22')],
  [
    'the stamp is damaged',
    ({ cache }) => {
      const folder = join(cache, 'turnkey-bundle/stamps');
      put(folder, readdirSync(folder)[0], '{');
    },
  ],
])('it is void once %s', async (_, change) => {
  const run = await merged({ inPlace: false });
  expect(await run.stamp.current()).toBeDefined();
  change(run);
  expect(await run.stamp.current()).toBeUndefined();
});

test.each([
  ['fails', { flags: ['--platforms', 'osx/amd64'] }],
  [
    'races with a compiler',
    { meanwhile: ({ classes }) => put(classes, 'New.class', exampleClasses[EXAMPLE]) },
  ],
  [
    'warns of a file that it has replaced',
    {
      more: {
        'com/example/linux/amd64/libexample.so': readFileSync(join(prebuilt, 'linux-amd64/libexample.so')),
      },
    },
  ],
])('a merge that %s leaves none', async (_, settings) => {
  expect(await (await merged(settings)).stamp.current()).toBeUndefined();
});
