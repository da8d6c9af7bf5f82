import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exampleJar, filesIn, prebuilt, rezip } from '../support/cli.ts';
import { examplePart, succeed } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

const OWN = ['--layout', 'native/{os}/{arch}/'];
const built = (platform) => readFileSync(join(prebuilt, platform, 'libexample.so'));
const replaced = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
let part;

async function staleIn(files, flags = []) {
  const args = ['merge', part, '--jar', rezip(exampleJar, files), ...flags];
  const { result } = await succeed(args, { cwd: scratch() });
  return result.findings.filter(({ rule }) => rule === 'stale-library');
}

beforeAll(async () => (part = await examplePart('linux-amd64')));

test.each([[[]], [['--loader', 'embedded']], [OWN]])(
  "warns of the build's own library (%j)",
  async (flags) => {
    expect(await staleIn({ 'linux-x86-64/libexample.so': built('linux-amd64') }, flags)).toMatchObject([
      { severity: 'warning', platform: 'linux/amd64', path: 'linux-x86-64/libexample.so' },
    ]);
  },
);

test('an equal copy is a second download, unless a loader of its own may want it', async () => {
  const files = { 'libexample.so': filesIn(part)['libexample.so'] };
  expect(await staleIn(files)).toMatchObject([{ message: expect.stringContaining('download it twice') }]);
  expect(await staleIn(files, OWN)).toEqual([]);
});

test.each([
  ['one that a part replaces', () => ({ 'native/linux/amd64/libexample.so': built('linux-amd64') })],
  ['one for a platform without a part', () => ({ 'native/linux/s390x/libexample.so': built('linux-s390x') })],
  ["another binding's", () => ({ 'libexample.so': replaced(built('linux-amd64'), 'Java_com', 'Java_org') })],
  [
    'a variant that the classes name',
    () => ({
      'native/linux/amd64/avx2/libexample.so': built('linux-amd64'),
      'com/example/Example.class': replaced(
        filesIn(exampleJar)['com/example/Example.class'],
        '\0\x0bcom/example',
        '\0\x0bnative/avx2',
      ),
    }),
  ],
])('says nothing of %s', async (_, files) => expect(await staleIn(files(), OWN)).toEqual([]));
