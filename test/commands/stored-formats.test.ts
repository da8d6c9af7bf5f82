import { join } from 'node:path';
import { projectRoot } from '../support/cache.ts';
import { filesIn } from '../support/cli.ts';
import { exampleClasses, filesBelow } from '../support/folders.ts';
import { exampleBundle, succeed } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

const stored = (name) => join(projectRoot, 'test/fixtures/formats', name);

test('a part of format 1 merges into what it did when it was written', async () => {
  expect(filesIn(await exampleBundle([stored('part-1')]))).toEqual(filesIn(stored('result-1/bundle.jar')));
});

test('a merge record of format 1 still gives its warnings and its layout', async () => {
  const bundle = stored('merge-record-1/bundle.jar');
  const { result, warnings } = await succeed([
    'report',
    bundle,
    scratch(),
    '--allow-untested',
    'linux/amd64',
  ]);
  expect(warnings).toContain('unreachable-dependency');
  expect(result.platforms.map(({ platform }) => platform)).toEqual(['linux/amd64']);
});

test("a folder's record of format 1 still takes its merge back", async () => {
  const [folder, clean] = [scratch(filesIn(stored('folder-1/classes.zip'))), scratch(exampleClasses)];
  for (const each of [folder, clean])
    await succeed(['merge', stored('part-1'), '--layout', 'native/', '--jar', each, '--output', each]);
  expect(filesBelow(folder)).toEqual(filesBelow(clean));
});

test('a result of format 1 still passes its bundle', async () => {
  const { result } = await succeed(['report', stored('result-1/bundle.jar'), stored('result-1/result.json')]);
  expect(result.tests).toMatchObject([{ platform: 'linux/amd64', javaVersion: 17, status: 'passed' }]);
});
