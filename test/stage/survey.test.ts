import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, prebuilt, rezip } from '../support/cli.ts';
import { succeed } from '../support/in-process.ts';
import { jarWith } from '../support/inspect.ts';
import { scratch } from '../support/scratch.ts';
import { published } from './published.ts';
import { rebuiltPart } from './rebuilt.ts';
import { bundleOf, bundles, exampleParts, saying, staged } from './staging.ts';

const LINUX = 'native/linux/amd64/libexample.so';
const library = readFileSync(join(prebuilt, 'linux-amd64/libexample.so'));
const untested = Buffer.concat([library, Buffer.from('old')]);
const jarOf = (files) => readFileSync(jarWith(files));

const classesOf = (jar) =>
  Object.fromEntries(Object.entries(filesIn(jar)).filter(([name]) => /^com.*\.class$/.test(name)));
const maven = published('maven');
const binding = classesOf(maven.jar);
const plain = classesOf(join(maven.folder, 'com/example/example-extras/1.0/example-extras-1.0.jar'));
/** The same classes in another package, whose name has three letters. */
const moved = (classes, to) =>
  Object.fromEntries(
    Object.entries(classes).map(([name, bytes]) => [
      name.replace('com/', `${to}/`),
      Buffer.from(bytes.toString('latin1').replaceAll('com/example', `${to}/example`), 'latin1'),
    ]),
  );

/** Adds a module, and returns the path of its JAR. */
function addModule(repository, name, files, dependency) {
  mkdirSync(join(repository.folder, `com/example/${name}/1.0`), { recursive: true });
  const stem = `com/example/${name}/1.0/${name}-1.0`;
  const named = (id) => `<groupId>com.example</groupId><artifactId>${id}</artifactId><version>1.0</version>`;
  const needs = dependency
    ? `<dependencies><dependency>${named(dependency)}</dependency></dependencies>`
    : '';
  repository.edit(`${stem}.pom`, `<project>${named(name)}${needs}</project>`);
  repository.edit(`${stem}.jar`, jarOf(files));
  return join(repository.folder, `${stem}.jar`);
}

const aboutLibraries = ({ said }) => said.filter((each) => !each.includes('central-requirement'));

test.each([
  [
    'linux_amd64',
    { ...binding, [LINUX]: untested },
    /^warning untested-platform: .*-linux_amd64.jar.*libexample.so/s,
  ],
  ['linux_amd64', { [LINUX]: '' }, /^warning untested-platform: .*cannot be loaded: native/s],
  [
    'all',
    { ...binding, ...moved(binding, 'org'), [LINUX]: untested },
    /^warning untested-platform: .*-all.jar/,
  ],
  ['linux_amd64', binding, /^warning no-natives: .*-linux_amd64.jar is named for a platform/],
  ['natives-windows', { 'README.txt': 'x' }, /^warning no-natives: .*-natives-windows.jar/],
  ['all', { ...binding, ...moved(plain, 'org') }, /^warning no-natives: .*-all.jar has the classes of/],
  ['sources', { 'A.java': '', [LINUX]: library }, /^warning stale-library: .*-sources.jar.*libexample.so/s],
  ['javadoc', { [LINUX]: library }, /^warning stale-library: .*-javadoc.jar/],
  ['linux_amd64', undefined, /^warning no-natives: .*cannot be read/],
])('names the JAR with the classifier %s (%#)', async (classifier, files, pattern) => {
  const repository = published('maven');
  repository.edit(`${repository.stem}-${classifier}.jar`, files ? jarOf(files) : 'no JAR');
  expect((await staged(await bundles.maven(), repository)).said).toEqual(saying(pattern));
});

test('is quiet about JARs with a classifier that are as they should be', async () => {
  const repository = published('maven');
  const tested = filesIn(await bundles.maven())['com/example/linux/amd64/libexample.so'];
  const jars = {
    linux_amd64: { [LINUX]: tested },
    tests: { [LINUX]: untested },
    'without-natives': binding,
    'windows-tools': { 'run.bat': 'echo' },
    sources: { 'libexample.so.txt': 'notes', 'Example.java': '' },
    all: { ...binding, ...moved(binding, 'org'), [LINUX]: tested, 'linux/amd64/libtheirs.so': untested },
  };
  for (const [classifier, files] of Object.entries(jars))
    repository.edit(`${repository.stem}-${classifier}.jar`, jarOf(files));
  expect((await staged(await bundles.maven(), repository)).said).toEqual([]);
});

test("names the host's library in a main JAR that stays", async () => {
  const repository = published('maven');
  const bundle = await bundleOf(repository.jar);
  repository.edit(
    `${repository.stem}.jar`,
    readFileSync(rezip(repository.jar, { 'com/example/linux/amd64/libexample.so': untested })),
  );
  expect((await staged(bundle, repository, { classifier: 'cuda' })).said).toEqual(
    saying(/^warning untested-platform: .*example-1.0.jar has/),
  );
});

test.each([
  ['other', { [LINUX]: untested }, undefined, [/^warning untested-platform: .*other-1.0.jar/]],
  [
    'other',
    moved(binding, 'org'),
    undefined,
    [/^warning no-natives: .*native methods in org.example.Example/],
  ],
  ['other', moved(binding, 'org'), 'example', []],
  ['other-linux-x86_64', { 'README.txt': 'x' }, undefined, [/^warning no-natives: .*named for a platform/]],
  ['other-linux-x86_64', { 'README.txt': 'x' }, 'natives-linux-x86_64', []],
  ['other-linux-x86_64', moved(plain, 'org'), undefined, []],
])('judges the module %s (%#)', async (name, files, dependency, patterns) => {
  const repository = published('maven');
  addModule(repository, name, files, dependency);
  expect(aboutLibraries(await staged(await bundles.maven(), repository))).toEqual(saying(...patterns));
});

test("names a platform's module until it is staged too", async () => {
  const repository = published('maven');
  const [linux, windows] = await exampleParts();
  const made = [];
  for (const [name, part, where] of [
    ['native-linux-x86_64', linux, 'lin'],
    ['native-windows-x86_64', windows, 'win'],
  ]) {
    const jar = addModule(repository, name, moved(plain, where), 'example');
    const output = join(scratch(), 'bundle.jar');
    await succeed([
      'merge',
      part,
      '--jar',
      jar,
      '--layout',
      'lib/{os}',
      '--per-platform',
      '--output',
      output,
    ]);
    made.push(output);
  }
  const first = await staged(made[0], repository);
  expect(aboutLibraries(first)).toEqual(saying(/^warning no-natives: .*native-windows-x86_64-1.0.jar/));
  expect(aboutLibraries(await staged(made[1], first))).toEqual([]);
});

test('ends quiet after two bindings, one of them with two bundles', async () => {
  const repository = published('maven');
  const other = addModule(repository, 'other', moved(binding, 'org'));
  const gpu = await bundleOf(repository.jar, ['--per-platform'], [await rebuiltPart('gpu')]);
  const last = await bundleOf(other, ['--fail-on', 'never'], [await rebuiltPart('other')]);
  const both = await staged(gpu, await staged(await bundles.maven(), repository), { classifier: 'cuda' });
  expect(aboutLibraries(await staged(last, both))).toEqual([]);
});
