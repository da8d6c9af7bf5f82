import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { ReportFiles } from '../../src/action/test-reports.ts';
import { Arguments } from '../../src/options/arguments.ts';
import { scratch } from '../support/scratch.ts';

const reportsFor = (globs, mainClass = 'A') => {
  const inputs = { 'test-reports': globs, 'main-class': mainClass };
  return new ReportFiles(new Arguments({ given: (name) => [inputs[name] ?? ''], label: String }), scratch());
};

/** Plays two JVMs that write the same files, and returns what is uploaded. */
async function uploadedWith(globs, workingDirectory) {
  const reports = reportsFor(globs);
  const { options, jvms } = reports.keptFrom({ mainClass: { workingDirectory } }, async function* () {
    yield* [{ jvm: { version: 8 } }, { jvm: { version: 21 } }];
  });
  for await (const { jvm } of jvms()) {
    const folder = join(options.mainClass.workingDirectory, 'out');
    mkdirSync(folder, { recursive: true });
    for (const name of ['a.xml', 'b.txt']) writeFileSync(join(folder, name), String(jvm.version));
  }
  const uploaded = [];
  const putFiles = (kind, subject, { paths, root }) => {
    for (const path of paths)
      uploaded.push(`${relative(root, path).replaceAll(sep, '/')}: ${readFileSync(path)}`);
  };
  await reports.upload({ putFiles }, 'linux-amd64');
  return uploaded;
}

test.each(['**/*.xml', '.\\out\\a.xml'])('%s keeps what each JVM wrote, and no older file', async (globs) => {
  expect(await uploadedWith(globs, scratch({ 'out/old.xml': '' }))).toEqual([
    'java-8/out/a.xml: 8',
    'java-21/out/a.xml: 21',
  ]);
});

test('a folder stands for its files, also without a working directory', async () => {
  expect(await uploadedWith('out/')).toHaveLength(4);
});

test.each(['/out', '../out', 'a/../../b', 'C:\\out', '!out'])('%s is refused', (globs) => {
  expect(() => reportsFor(globs)).toThrow('inside the working directory');
});

test('they need a main class', () => {
  expect(() => reportsFor('out', '')).toThrow('needs the input main-class');
});
