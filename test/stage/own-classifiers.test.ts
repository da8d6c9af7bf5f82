import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/cache.ts';
import { rezip } from '../support/cli.ts';
import { examplePart } from '../support/in-process.ts';
import { published } from './published.ts';
import { bundleOf, saying, staged } from './staging.ts';

const OWN = ['--per-platform', '--classifier', 'linux/amd64=linux_amd64'];
const beside = (bundle, classifier) => bundle.replace(/\.jar$/, `-${classifier}.jar`);
const classifiersOf = ({ jars }) => jars.map(({ classifier }) => classifier);
/** As jarsigner does, it drops the merge record. */
const sign = (jar) => cpSync(rezip(jar, { 'META-INF/A.SF': '', 'META-INF/A.RSA': '' }), jar);

test("stage publishes a snapshot's JARs under the project's classifiers, and no JAR of an earlier merge", async () => {
  const repository = published('maven-snapshot');
  const bundle = await bundleOf(repository.jar, OWN);
  cpSync(beside(bundle, 'linux_amd64'), beside(bundle, 'linux-x86_64'));
  const outcome = await staged(bundle, repository);
  expect(classifiersOf(outcome)).toEqual(['classes', 'linux_amd64', 'windows-x86_64']);
  expect(outcome.files[`${repository.stem}-linux_amd64.jar`]).toEqual(
    readFileSync(beside(bundle, 'linux_amd64')),
  );
  expect(String(outcome.files['com/example/example/1.1-SNAPSHOT/maven-metadata.xml'])).toContain(
    '<classifier>linux_amd64<',
  );
});

test.each([
  ['as merge wrote them', () => {}],
  ['once they are signed', sign],
])('stage finds JARs that platforms share %s', async (_, treat) => {
  const repository = published('maven');
  const parts = [];
  for (const each of ['linux-amd64', 'osx-amd64', 'osx-aarch64']) parts.push(await examplePart(each));
  const bundle = await bundleOf(
    repository.jar,
    [...OWN, '--classifier', 'osx/amd64=mac,osx/aarch64=mac'],
    parts,
  );
  for (const jar of [bundle, beside(bundle, 'mac')]) treat(jar);
  writeFileSync(beside(bundle, 'other'), 'no JAR');
  const outcome = await staged(bundle, repository);
  expect(outcome.said).toEqual([]);
  expect(classifiersOf(outcome)).toEqual(['classes', 'linux_amd64', 'mac']);
});

test('stage does not choose between two JARs of a platform beside a signed bundle', async () => {
  const repository = published('maven');
  const [earlier, bundle] = [
    await bundleOf(repository.jar, ['--per-platform']),
    await bundleOf(repository.jar, OWN),
  ];
  cpSync(beside(earlier, 'linux-x86_64'), beside(bundle, 'linux-x86_64'));
  sign(bundle);
  expect((await staged(bundle, repository)).said).toEqual(saying(/^error wrong-bundle.*the same libraries/));
});

test("stage refuses a platform's JAR with the manifest lines of another merge", async () => {
  const repository = published('maven');
  const withLine = (line) => bundleOf(repository.jar, ['--per-platform', '--platform-manifest', line]);
  const [earlier, bundle] = [await withLine('A: 1'), await withLine('A: 2')];
  cpSync(beside(earlier, 'linux-x86_64'), beside(bundle, 'linux-x86_64'));
  expect((await staged(bundle, repository)).said).toEqual(saying(/^error wrong-bundle.*MANIFEST.MF/));
});

test.each([
  ['usual-classifiers', 'linux-x86_64'],
  ['own-classifiers', 'linux_amd64'],
])('the stored JARs of %s still stage', async (name, classifier) => {
  const bundle = join(projectRoot, 'test/fixtures/formats/merge-record-1', name, 'bundle.jar');
  const outcome = await staged(bundle, published('maven'));
  expect(outcome.said).toEqual([]);
  expect(classifiersOf(outcome)).toEqual(['classes', classifier]);
});
