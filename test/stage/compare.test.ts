import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, rezip } from '../support/cli.ts';
import { scratch } from '../support/scratch.ts';
import { published } from './published.ts';
import { bundleOf, bundles, exampleParts, saying, staged } from './staging.ts';

const EXAMPLE = 'com/example/Example.class';

describe('a bundle from another build', () => {
  const renamed = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replace(from, to), 'latin1');

  test.each([
    [
      'a changed class',
      'gradle',
      (files) => ({ [EXAMPLE]: renamed(files[EXAMPLE], 'answer', 'answes') }),
      /changed: com/,
    ],
    [
      'a change in a class that merge edits',
      'maven',
      (files) => ({ [EXAMPLE]: renamed(files[EXAMPLE], 'answer', 'answes') }),
      /changed: com/,
    ],
    [
      'another module',
      'maven',
      (files) => ({ 'module-info.class': renamed(files['module-info.class'], 'com.example', 'org.example') }),
      /changed: module-info/,
    ],
    [
      'a further class',
      'maven',
      (files) => ({ 'New.class': files[EXAMPLE] }),
      /only in the build: New.class/,
    ],
    ['a class less', 'maven', () => ({ 'module-info.class': null }), /only in the bundle: module-info/],
    ['none of its classes', 'gradle', () => ({ [EXAMPLE]: null }), /No JAR in .* has the classes/],
  ])('is refused for %s, whatever is waived', async (_, tool, changes, pattern) => {
    const repository = published(tool);
    repository.edit(
      `${repository.stem}.jar`,
      readFileSync(rezip(repository.jar, changes(filesIn(repository.jar)))),
    );
    const { said, files } = await staged(await bundles[tool](), repository, {
      failOn: 'never',
      ignore: [{ rule: 'different-build' }],
    });
    expect(said).toEqual(saying(new RegExp(`^error different-build.*${pattern.source}`, 's')));
    expect(files).toBeUndefined();
  });

  test('is not told from the notes that a merge into the class folder left in the JAR', async () => {
    const repository = published('gradle');
    const note = { 'META-INF/turnkey-bundle/example.folder.json': '{}' };
    repository.edit(`${repository.stem}.jar`, readFileSync(rezip(repository.jar, note)));
    expect((await staged(await bundles.gradle(), repository)).said).toEqual([]);
  });

  test('is a warning where only a resource differs', async () => {
    const repository = published('gradle');
    repository.edit(`${repository.stem}.jar`, readFileSync(rezip(repository.jar, { 'version.txt': '2' })));
    const { said } = await staged(await bundles.gradle(), repository);
    expect(said).toEqual(saying(/^warning different-build.*version\.txt/s));
  });
});

describe('a bundle from this build passes', () => {
  test('with another manifest and a signature', async () => {
    const changes = {
      'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\n',
      'META-INF/A.SF': '',
      'META-INF/A.RSA': '',
    };
    expect((await staged(rezip(await bundles.maven(), changes), published('maven'))).said).toEqual([]);
  });

  test("with a warning where only the build's JAR is signed", async () => {
    const repository = published('maven');
    repository.edit(
      `${repository.stem}.jar`,
      readFileSync(rezip(repository.jar, { 'META-INF/A.SF': '', 'META-INF/A.EC': '' })),
    );
    expect((await staged(await bundles.maven(), repository)).said).toEqual(
      saying(/^warning stale-signature: jarsigner/),
    );
  });

  test('when it was merged one platform at a time', async () => {
    const repository = published('maven');
    const bundle = await bundleOf(
      await bundleOf(repository.jar, [], [(await exampleParts())[1]]),
      [],
      [(await exampleParts())[0]],
    );
    expect((await staged(bundle, repository)).said).toEqual([]);
  });

  test.each([
    ['com/example/linux/amd64/libexample.so', ['--loader', 'embedded']],
    ['native/linux-amd64/libexample.so', ['--layout', 'native/{os}-{arch}', '--fail-on', 'never']],
  ])("when merge has replaced the build's own %s", async (library, flags) => {
    const repository = published('gradle');
    repository.edit(
      `${repository.stem}.jar`,
      readFileSync(rezip(repository.jar, { [library]: 'a local build' })),
    );
    const { said, jars } = await staged(
      await bundleOf(repository.jar, ['--per-platform', ...flags]),
      repository,
    );
    expect(said).toEqual([]);
    expect(jars).toHaveLength(3);
  });
});

test("takes the bundle's name to choose among versions with the same JAR", async () => {
  const repository = published('gradle');
  cpSync(published('gradle-snapshot').folder, repository.folder, { recursive: true });
  expect((await staged(await bundles.gradle(), repository)).said).toEqual(
    saying(/^error bad-input: .* fits several JARs/),
  );
  const named = join(scratch({ 'example-1.0.jar': readFileSync(await bundles.gradle()) }), 'example-1.0.jar');
  const outcome = await staged(named, repository);
  expect(outcome.staged.coordinates).toBe('com.example:example:1.0');
  expect(outcome.said).toEqual(saying(/no snapshot/, /several versions of com.example:example/));
});
