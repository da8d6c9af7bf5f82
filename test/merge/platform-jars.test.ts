import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseManifest } from '../../src/formats/jar/manifest.ts';
import { exampleJar, filesIn } from '../support/cli.ts';
import { examplePart, turnkey } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

const parts = {};
beforeAll(async () => {
  for (const platform of ['linux-amd64', 'osx-amd64', 'osx-aarch64'])
    parts[platform] = await examplePart(platform);
});

async function merged(flags, from = ['linux-amd64']) {
  const cwd = scratch();
  const args = ['merge', ...from.map((each) => parts[each]), '--jar', exampleJar, '--output', 'a.jar'];
  const outcome = await turnkey([...args, ...flags], { cwd });
  const files = (name) => filesIn(join(cwd, name));
  const manifestOf = (name) =>
    Object.fromEntries(
      parseManifest(files(name)['META-INF/MANIFEST.MF']).sections[0].map((each) => [each.name, each.value]),
    );
  return { ...outcome, written: readdirSync(cwd).sort(), files, manifestOf };
}

const own = (...lines) => ['--per-platform', ...lines.flatMap((line) => ['--classifier', line])];
const MAC = ['osx-amd64', 'osx-aarch64'];

test("a project's classifier names the JAR, its SBOM and the loader's advice, and not its module", async () => {
  const flags = [...own('linux/amd64=native-64', 'windows/amd64=absent'), '--loader', 'embedded'];
  const { written, files, manifestOf } = await merged(flags, ['linux-amd64', 'osx-amd64']);
  expect(written).toEqual(['a-classes.jar', 'a-native-64.jar', 'a-osx-x86_64.jar', 'a.jar']);
  expect(Object.keys(files('a-native-64.jar'))).toContain(
    'META-INF/sbom/com.example-native-64.natives.cdx.json',
  );
  for (const name of ['a.jar', 'a-classes.jar'])
    expect(String(files(name)['com/example/turnkey.catalog'])).toContain(
      'classifiers\tnative-64\tosx-x86_64\n',
    );
  expect(manifestOf('a-native-64.jar')['Automatic-Module-Name']).toBe('com.example.natives.linux.x86_64');
});

test.each(['Linux-x64 = "mine"', 'linux/amd64: mine', 'osx/arm64=other, linux/amd64=mine # as before'])(
  '--classifier takes %s',
  async (line) => expect((await merged(own(line))).written).toContain('a-mine.jar'),
);

test('{classifier} in a layout is the one that the project gave', async () => {
  const layout = ['--layout', 'lib/{classifier}', '--layout', 'osx/aarch64=mac/{classifier}'];
  const flags = [...own('linux/amd64=linux_amd64', 'osx/aarch64=m1'), ...layout, '--fail-on', 'never'];
  const { files } = await merged(flags, ['linux-amd64', ...MAC]);
  expect(Object.keys(files('a.jar')).filter((name) => name.includes('libexample'))).toEqual([
    'lib/linux_amd64/libexample.so',
    'lib/osx-x86_64/libexample.dylib',
    'mac/m1/libexample.dylib',
  ]);
});

test('platforms with one classifier share a JAR', async () => {
  const { result, files } = await merged(own('osx/amd64=mac', 'osx/aarch64=mac'), MAC);
  expect(result.jars.map(({ path }) => basename(path))).toEqual(['a-classes.jar', 'a-mac.jar']);
  expect(result.jars[1]).toMatchObject({ platform: 'osx/aarch64', platforms: ['osx/aarch64', 'osx/amd64'] });
  expect(Object.keys(files('a-mac.jar')).filter((name) => name.includes('libexample'))).toHaveLength(2);
});

test("manifest lines go into the platforms' JARs alone, with their text as it is", async () => {
  const lines = [
    'Native: {OS} { arch } {classifier} {file}',
    `Text: $& #1, {"a": {}} ${'é'.repeat(80)}`,
    'automatic-module-name: mine.{os}',
  ];
  const { manifestOf } = await merged([
    ...own('linux/amd64=linux_amd64'),
    ...lines.flatMap((line) => ['--platform-manifest', line]),
  ]);
  expect(manifestOf('a-linux_amd64.jar')).toEqual({
    'Manifest-Version': '1.0',
    'automatic-module-name': 'mine.linux',
    Native: 'linux amd64 linux_amd64 libexample.so',
    Text: `$& #1, {"a": {}} ${'é'.repeat(80)}`,
  });
  for (const name of ['a.jar', 'a-classes.jar']) expect(manifestOf(name)).not.toHaveProperty('Native');
});

test.each([
  ...['', '../up', 'a b', 'a:b', 'a<b', 'end.', 'é', 'x'.repeat(101)].map((name) => [
    own(`linux/amd64=${name}`),
    'ASCII letters',
  ]),
  ...['sources', 'Javadoc', 'tests', 'test-sources', 'CLASSES'].map((name) => [
    own(`linux/amd64=${name}`),
    'choose another',
  ]),
  [own('linux_amd64'), 'not PLATFORM=NAME'],
  [own('linx/amd64=a'), 'not a platform'],
  [own('linux/amd64=a', 'linux-x64=b'), 'both a and b'],
  [own('osx/amd64=mac', 'osx/aarch64=Mac'), 'would be one file'],
  [own('osx/aarch64=osx-x86_64'), 'would be one file'],
  [['--classifier', 'linux/amd64=a'], '--classifier needs --per-platform'],
  [['--platform-manifest', 'A: b'], '--platform-manifest needs --per-platform'],
  [['--per-platform', '--platform-manifest', 'A b'], '--platform-manifest has "A b"'],
  [['--per-platform', '--platform-manifest', 'A: {cpu}'], '"{cpu}", which stands for nothing'],
  [['--per-platform', '--platform-manifest', 'A: ${project.version}'], 'stands for nothing'],
  [[...own('osx/amd64=mac', 'osx/aarch64=mac'), '--platform-manifest', 'A: {arch}'], 'aarch64, amd64'],
])('refuses %j', async (flags, words) => {
  expect(await merged(flags, MAC)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
    written: [],
  });
});
