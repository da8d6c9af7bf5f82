import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { exampleJar, filesIn, prebuilt, rezip } from '../support/cli.ts';
import { classesFolder, exampleClasses, filesBelow, packed, versionsBelow } from '../support/folders.ts';
import { exampleBundle, examplePart, succeed, turnkey } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';

const EMBEDDED = ['--loader', 'embedded'];
const LAYOUT = ['--layout', 'native/{os}/{arch}/'];
const EXAMPLE = 'com/example/Example.class';
const RECORD = 'META-INF/turnkey-bundle/folder.json';
const OWN_LIBRARY = 'native/linux/amd64/libexample.so';
const unedited = readFileSync(join(prebuilt, 'linux-amd64/libexample.so'));
let linux, windows, alone;

const inPlace = (folder, ...args) => succeed(['merge', ...args, '--jar', folder, '--output', folder]);
const without = (files, pattern) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !pattern.test(name)));

async function fresh(args, more) {
  const folder = classesFolder(more);
  await inPlace(folder, ...args);
  return filesBelow(folder);
}

beforeAll(async () => {
  const notice = ['--notice', join(scratch({ 'NOTICE.txt': 'ours' }), 'NOTICE.txt')];
  linux = await examplePart('linux-amd64', notice);
  windows = await examplePart('windows-amd64', notice);
  alone = await examplePart('linux-amd64', ['--exclude', 'libmiddle*']);
});

describe('a folder of classes in place', () => {
  test("gets the bundle's files, and no manifest", async () => {
    const bundle = filesIn(await exampleBundle([linux, windows], EMBEDDED));
    const files = await fresh([linux, windows, ...EMBEDDED]);
    expect(without(files, /folder\.json/)).toEqual(without(bundle, /MANIFEST/));
  });

  test('is not touched by a second run', async () => {
    const folder = classesFolder();
    const first = await inPlace(folder, linux, ...EMBEDDED);
    expect(first.result.folder.written).toContain(EXAMPLE);
    expect(first.result.bundle).toBeUndefined();
    const before = versionsBelow(folder);
    const { result, stderr, warnings } = await inPlace(folder, linux, ...EMBEDDED);
    expect(versionsBelow(folder)).toEqual(before);
    expect(result.folder).toEqual({ ...first.result.folder, written: [] });
    expect(stderr).toContain('is up to date');
    expect(warnings).toEqual([]);
  });

  test('edits a class again that the compiler has rewritten, and nothing else', async () => {
    const folder = classesFolder();
    await inPlace(folder, linux, ...EMBEDDED);
    const first = filesBelow(folder);
    writeFileSync(join(folder, EXAMPLE), exampleClasses[EXAMPLE]);
    expect((await inPlace(folder, linux, ...EMBEDDED)).result.folder.written).toEqual([EXAMPLE]);
    expect(filesBelow(folder)).toEqual(first);
  });

  test.each([
    ['a platform is dropped', () => [linux, ...EMBEDDED]],
    ['a library changes', () => [alone, windows, ...EMBEDDED]],
    ['the prefix changes', () => [linux, '--prefix', 'org.other', '--fail-on', 'never', ...EMBEDDED]],
    ['the loader is TurnKey', () => [linux, '--loader', 'turnkey']],
    ['the loader is its own', () => [linux, ...LAYOUT]],
  ])('is as after a clean build when %s', async (_, args) => {
    const users = { 'com/example/windows/amd64/notes.txt': 'mine', 'META-INF/licenses/MINE': 'mine' };
    const folder = classesFolder(users);
    await inPlace(folder, linux, windows, ...EMBEDDED);
    const { warnings } = await inPlace(folder, ...args());
    expect(warnings).not.toContain('replaced-entry');
    expect(filesBelow(folder)).toEqual(await fresh(args(), users));
    expect(Object.keys(filesBelow(folder))).toEqual(expect.arrayContaining(Object.keys(users)));
  });

  test('loses the folders that only stale files were in, and keeps a file that the user has replaced', async () => {
    const folder = classesFolder();
    await inPlace(folder, linux, windows, ...LAYOUT);
    writeFileSync(join(folder, OWN_LIBRARY), 'mine');
    await inPlace(folder, linux);
    expect(existsSync(join(folder, 'native/windows'))).toBe(false);
    expect(readFileSync(join(folder, OWN_LIBRARY), 'utf8')).toBe('mine');
  });

  test("warns when it replaces the build's own library, and leaves the build's manifest alone", async () => {
    const manifest = { 'META-INF/MANIFEST.MF': 'No-Line-End: here' };
    const folder = classesFolder({ [OWN_LIBRARY]: unedited, ...manifest });
    const { warnings } = await inPlace(folder, alone, ...LAYOUT);
    expect(warnings).toEqual(['replaced-entry']);
    expect(filesBelow(folder)).toEqual(await fresh([alone, ...LAYOUT], manifest));
  });

  test('stays as it was after a failed check or a damaged part', async () => {
    const folder = classesFolder();
    await inPlace(folder, windows, ...EMBEDDED);
    const before = versionsBelow(folder);
    const bytes = readFileSync(linux);
    bytes[bytes.indexOf('libexample.so') + 100] ^= 1;
    const damaged = join(scratch({ 'linux-amd64.zip': bytes }), 'linux-amd64.zip');
    for (const args of [[linux, '--platforms', 'osx/amd64'], [damaged]]) {
      const { status } = await turnkey(['merge', ...args, ...EMBEDDED, '--jar', folder, '--output', folder]);
      expect(status).toBe(1);
      expect(versionsBelow(folder)).toEqual(before);
    }
  });

  test.each([
    ['a later version', '{"formatVersion":2}', /needs a newer turnkey-bundle/],
    [
      'a path that leaves the folder',
      '{"formatVersion":1,"files":[{"path":"../a","kind":"added","size":0,"crc32":0}]}',
      /no valid "files.0.path"/,
    ],
  ])('refuses a record with %s', async (_, record, message) => {
    const folder = classesFolder({ [RECORD]: record });
    const { errors, stderr } = await turnkey(['merge', linux, '--jar', folder, '--output', folder]);
    expect(errors).toEqual(['bad-input']);
    expect(stderr).toMatch(message);
  });
});

describe('the JAR that a build packs', () => {
  test.each([
    ['embedded', () => [linux, ...EMBEDDED]],
    ['own, and a library is excluded', () => [alone, ...LAYOUT]],
  ])('passes inspect and report when the loader is %s', async (_, args) => {
    const folder = classesFolder();
    await inPlace(folder, ...args());
    const jar = packed(folder);
    expect((await succeed(['inspect', jar])).result.platforms[0].missingLibraries).toBeUndefined();
    await succeed(['report', jar, scratch(), '--allow-untested', 'linux/amd64']);
  });

  test("can be merged again, into a bundle without the folder's records", async () => {
    const folder = classesFolder();
    await inPlace(folder, linux, ...EMBEDDED);
    const output = join(scratch(), 'bundle.jar');
    await succeed(['merge', windows, '--jar', packed(folder), '--output', output]);
    const expected = filesIn(await exampleBundle([linux, windows], EMBEDDED));
    expect(without(filesIn(output), /MANIFEST/)).toEqual(without(expected, /MANIFEST/));
  });
});

describe('from one place to another', () => {
  test('a folder gives the JAR that its JAR gives, whatever was merged into it before', async () => {
    const folder = classesFolder();
    await inPlace(folder, windows, ...EMBEDDED);
    const before = versionsBelow(folder);
    const output = join(scratch(), 'bundle.jar');
    const { result } = await succeed(['merge', linux, '--jar', folder, '--per-platform', '--output', output]);
    expect(without(filesIn(output), /MANIFEST/)).toEqual(
      without(filesIn(await exampleBundle([linux])), /MANIFEST/),
    );
    expect(new AdmZip(output).getEntry(EXAMPLE).header.method).toBe(8);
    expect(result.jars).toHaveLength(2);
    expect(versionsBelow(folder)).toEqual(before);
  });

  test('a second folder follows the first, and keeps what else it holds', async () => {
    const [from, to] = [classesFolder(), scratch({ 'mine.txt': 'mine' })];
    const merge = () => succeed(['merge', linux, ...EMBEDDED, '--jar', from, '--output', to]);
    await merge();
    expect(filesBelow(from)).toEqual(exampleClasses);
    rmSync(join(from, 'com/example/Demo.class'));
    expect((await merge()).result.folder).toMatchObject({ written: [], removed: ['com/example/Demo.class'] });
    expect(existsSync(join(to, 'mine.txt'))).toBe(true);
  });

  test('a JAR is unpacked, and a merge in place then keeps its classes', async () => {
    const folder = join(scratch(), 'new');
    await succeed(['merge', windows, ...EMBEDDED, '--jar', exampleJar, '--output', `${folder}/`]);
    await inPlace(folder, linux, '--loader', 'turnkey');
    expect(filesBelow(folder)).toEqual(await fresh([linux, '--loader', 'turnkey']));
  });

  test('a merge without the classes gives an edited one back', async () => {
    const folder = classesFolder();
    await inPlace(folder, linux, ...EMBEDDED);
    await succeed(['merge', linux, ...LAYOUT, '--output', folder]);
    expect(without(filesBelow(folder), /^(META-INF|native)\//)).toEqual(exampleClasses);
  });
});

describe('a resource folder', () => {
  test("gets the libraries, and an equal file of the user's stays the user's", async () => {
    const folder = scratch({ 'META-INF/licenses/NOTICE.txt': 'ours' });
    await succeed(['merge', linux, ...LAYOUT, '--output', folder]);
    await succeed(['merge', alone, ...LAYOUT, '--output', folder]);
    expect(Object.keys(without(filesBelow(folder), /turnkey-bundle|sbom/))).toEqual([
      'META-INF/licenses/NOTICE.txt',
      OWN_LIBRARY,
    ]);
  });

  test('can be one for each module, with its own licences', async () => {
    const folder = scratch();
    const layout = ['--layout', '{os}/target/classes!/lib/', '--output', folder];
    await succeed(['merge', linux, windows, ...layout]);
    const names = () => Object.keys(filesBelow(folder));
    expect(names()).toEqual(
      expect.arrayContaining([
        'linux/target/classes/lib/libexample.so',
        'linux/target/classes/META-INF/licenses/NOTICE.txt',
        'windows/target/classes/lib/example.dll',
        'windows/target/classes/META-INF/licenses/NOTICE.txt',
      ]),
    );
    await succeed(['merge', linux, ...layout]);
    expect(names().filter((name) => !name.startsWith('linux/'))).toEqual([RECORD]);
  });
});

describe('what cannot work', () => {
  const jarWithEntry = (name) => {
    const path = rezip(exampleJar, { 'xx/a.txt': 'a', 'xx/b.txt': 'b' });
    writeFileSync(path, readFileSync(path, 'latin1').replaceAll('xx/a.txt', name), 'latin1');
    return path;
  };

  test.each([
    [() => ['--jar', 'classes', '--per-platform', '--output', 'out/'], /--per-platform writes JARs/],
    [
      () => ['--jar', 'classes', '--manifest', 'Main-Class: A', '--output', 'out/'],
      /cannot set Main-Class in a folder/,
    ],
    [() => ['--jar', 'classes', '--output', 'classes/a.jar'], /lies inside classes/],
    [() => ['--jar', 'classes', '--output', 'classes/out/'], /lies inside classes/],
    [() => ['--jar', 'classes', '--output', 'file/'], /ends in a slash, but file is a file/],
    [() => ['--layout', 'a!/lib/', '--output', 'a.jar'], /names a module/],
    [() => ['--layout', 'a!/lib/', '--jar', 'classes', '--output', 'out/'], /names a module/],
    [() => ['--layout', '..!/lib/', '--output', 'out/'], /not a path in a JAR/],
    [() => ['--layout', 'a!/b!/', '--output', 'out/'], /two modules/],
    [() => [...LAYOUT, '--output', 'resources'], /libexample.so: a different file is there/],
    [() => ['--layout', 'file/', '--output', '.'], /file is a file, not a folder/],
    [() => ['--layout', 'empty.so', '--output', '.'], /a folder has that name/],
    [() => ['--jar', rezip(exampleJar, { 'META-INF/A.SF': '' }), '--output', 'out/'], /is signed/],
    [() => ['--jar', jarWithEntry('../a.txt'), '--output', 'out/'], /has no place in out/],
    [() => ['--jar', jarWithEntry('xx/B.txt'), '--output', 'out/'], /one file in out on Windows and macOS/],
  ])('case %# is refused, and nothing is written', async (args, message) => {
    const cwd = scratch({
      file: '',
      [`resources/${OWN_LIBRARY}`]: unedited,
      [`classes/${EXAMPLE}`]: exampleClasses[EXAMPLE],
    });
    mkdirSync(join(cwd, 'empty.so'));
    const before = versionsBelow(cwd);
    const { status, stderr } = await turnkey(['merge', linux, ...args()], { cwd });
    expect(stderr).toMatch(message);
    expect(status).not.toBe(0);
    expect(versionsBelow(cwd)).toEqual(before);
    expect(existsSync(join(cwd, 'out'))).toBe(false);
  });
});
