import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rezip } from '../support/cli.ts';
import { succeed, turnkey } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';
import { contentsOf, digest, published } from './published.ts';
import { rebuiltPart } from './rebuilt.ts';
import { bundleOf, bundles, exampleParts, saying, staged } from './staging.ts';

const CUDA = { classifier: 'cuda' };
const REFUSED = saying(/^error replaced-artifact.*libexample\.so.*--as-classifier/s);
let gpuPart;
beforeAll(async () => void (gpuPart = await rebuiltPart('gpu')));
const gpuBundle = ({ jar }, ...flags) => bundleOf(jar, flags, [gpuPart]);

describe.each([
  ['the embedded loader', 'maven', []],
  ['TurnKey', 'gradle', []],
  ['its own layout', 'gradle', ['--layout', 'native/{os}', '--fail-on', 'never']],
])('a second bundle with %s', (_, tool, flags) => {
  test('does not become the main JAR, and goes under its classifier', async () => {
    const repository = published(tool);
    const [cpu, gpu] = [await bundleOf(repository.jar, flags), await gpuBundle(repository, ...flags)];
    const first = await staged(cpu, repository);
    expect(await staged(gpu, first)).toMatchObject({ said: REFUSED, files: undefined });

    const both = await staged(gpu, first, CUDA);
    expect(both.said).toEqual([]);
    const file = `${repository.stem}-cuda.jar`;
    const checksums = ['md5', 'sha1', ...(tool === 'gradle' ? ['sha256', 'sha512'] : [])].map((algorithm) => [
      `${file}.${algorithm}`,
      Buffer.from(digest(algorithm, readFileSync(gpu))),
    ]);
    expect(both.files).toEqual({
      ...first.files,
      [file]: readFileSync(gpu),
      ...Object.fromEntries(checksums),
    });
    expect(both.bundle.path).toBe(join(both.output, file));

    for (const again of [await staged(cpu, both), await staged(gpu, both, CUDA)])
      expect([again.said, again.files]).toEqual([[], both.files]);
    expect((await staged(cpu, both, CUDA)).said).toEqual(REFUSED);
  });
});

test('a first bundle that has lost its record is kept too, unless the rule is waived', async () => {
  const repository = published('gradle');
  const first = await staged(rezip(await bundles.gradle(), {}), repository);
  const gpu = await gpuBundle(repository);
  expect((await staged(gpu, first)).said).toEqual(REFUSED);
  const waived = await staged(gpu, first, { ignore: [{ rule: 'replaced-artifact' }] });
  expect(waived.files[`${repository.stem}.jar`]).toEqual(readFileSync(gpu));
});

test("a build that merges the host's library into its JAR is no other bundle", async () => {
  const repository = published('maven');
  const withHost = await bundleOf(repository.jar, [], [await rebuiltPart('host')]);
  repository.edit(`${repository.stem}.jar`, readFileSync(rezip(withHost, {})));
  const first = await staged(await bundleOf(repository.jar), repository);
  expect(first.said).toEqual(saying(/^note replaced-artifact/));
  expect((await staged(await gpuBundle(repository), first)).said).toEqual(REFUSED);
});

test('the classifier may come first', async () => {
  const repository = published('maven');
  const first = await staged(await gpuBundle(repository), repository, CUDA);
  expect(first.said).toEqual(saying(/^note no-natives: .*example-1.0.jar/));
  expect((await staged(await bundles.maven(), first)).said).toEqual([]);
});

test.each([
  [[], 'cuda-linux-x86_64'],
  [['--classifier', 'linux/amd64=linux_amd64'], 'cuda-linux_amd64'],
  [['--classifier', 'linux/amd64=linux_amd64_cuda'], 'linux_amd64_cuda'],
])('the per-platform JARs of a merge with %j have the classifier in their names', async (flags, name) => {
  const repository = published('gradle-snapshot');
  const first = await staged(await bundleOf(repository.jar, ['--per-platform']), repository);
  const { jars, files, said } = await staged(
    await gpuBundle(repository, '--per-platform', ...flags),
    first,
    CUDA,
  );
  expect(said).toEqual(saying(/no snapshot/));
  expect(jars.map(({ classifier }) => classifier)).toEqual(['cuda-classes', name]);
  const metadata = String(files['com/example/example/1.1-SNAPSHOT/maven-metadata.xml']);
  for (const each of ['cuda', 'cuda-classes', name, 'linux-x86_64']) {
    expect(metadata).toContain(`<classifier>${each}<`);
    expect(Object.keys(files)).toContain(`${repository.stem}-${each}.jar.sha512`);
  }
});

test("Gradle's variant for the build's placeholder gets the bundle's size and hashes", async () => {
  const repository = published('gradle');
  repository.edit(`${repository.stem}-cuda.jar`, 'a placeholder');
  repository.edit(`${repository.stem}.module`, (text) => {
    const module = JSON.parse(text);
    module.variants.push({ name: 'cuda', files: [{ url: 'example-1.0-cuda.jar', size: 0, sha1: '' }] });
    return JSON.stringify(module);
  });
  const gpu = await gpuBundle(repository);
  const { files, said } = await staged(gpu, repository, CUDA);
  expect(said).toContainEqual(
    expect.stringMatching(/^warning replaced-artifact.*bundle.jar takes its place/),
  );
  expect(JSON.parse(files[`${repository.stem}.module`]).variants.at(-1).files[0]).toMatchObject({
    size: readFileSync(gpu).length,
    sha1: digest('sha1', readFileSync(gpu)),
  });
});

test('a bundle of libraries alone goes to the module that it is named after', async () => {
  const repository = published('maven');
  const output = join(scratch(), 'example-1.0-cuda.jar');
  await succeed(['merge', ...(await exampleParts()), '--prefix', 'com.example', '--output', output]);
  const { files } = await staged(output, repository, CUDA);
  expect(files).toMatchObject({
    ...contentsOf(repository.folder),
    [`${repository.stem}-cuda.jar`]: readFileSync(output),
  });
});

test('a classifier that differs from another only in case is refused', async () => {
  const repository = published('maven');
  const gpu = await gpuBundle(repository);
  const first = await staged(gpu, repository, CUDA);
  expect((await staged(gpu, first, { classifier: 'CUDA' })).said).toEqual(saying(/^error name-clash/));
});

test.each(['sources', 'classes', '../a', 'a&b'])('--as-classifier cannot be %s', async (name) => {
  const args = ['stage', await bundles.maven(), '--repository', published('maven').folder];
  expect(await turnkey([...args, '--as-classifier', name], { cwd: scratch() })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`--as-classifier cannot be "${name}"`),
  });
});
