import { turnkey } from '../../support/cli.ts';
import { alarmsOf, inspectFiles, jarWith } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { scratch } from '../../support/scratch.ts';
import { libraryOf, turnKeyFolder, under } from './fixtures.ts';

const METADATA = 'p/linux/amd64/turnkey.xml';

describeWith(['gcc'], 'rules for what is in the JAR', () => {
  let library, sound;
  beforeAll(() => {
    library = libraryOf('int f(void) { return 1; }');
    sound = turnKeyFolder('linux/amd64', { 'liba.so': library });
  });

  test('the twin of all these raises nothing', () => {
    expect(alarmsOf(inspectFiles(sound, '--platforms', 'linux-x64'))).toEqual([]);
  });

  test.each([
    ['empty', () => ''],
    ['cut short', () => library.subarray(0, library.length / 2)],
    [
      'a Git LFS pointer',
      () => `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`,
    ],
    ['stored as text', () => 'liba.so.1.2'],
  ])('not-a-library: %s', (words, contentOf) => {
    const files = { 'liba.so': contentOf() };
    for (const layout of [turnKeyFolder('linux/amd64', files), under('linux-x86-64', files)]) {
      const found = inspectFiles(layout);
      expect(alarmsOf(found)).toEqual(['error not-a-library linux/amd64']);
      expect(found.result.findings[0].message).toContain(words);
    }
    expect(turnkey(['collect', 'liba.so'], { cwd: scratch(files) }).errors).toEqual(['not-a-library']);
  });

  test.each([
    ['unreadable', (xml) => xml.slice(0, -20)],
    ['a gap', (xml) => xml.replace('bundled-libraries.0', 'bundled-libraries.1')],
    ['a key that loads nothing', (xml) => xml.replace('load-commands', 'load-command')],
  ])('bad-metadata: %s', (_, edit) => {
    expect(alarmsOf(inspectFiles({ ...sound, [METADATA]: edit(sound[METADATA]) }))).toEqual([
      'error bad-metadata linux/amd64',
    ]);
  });

  test('bad-metadata: absent, though another platform has it', () => {
    const other = { 'p/linux/x86/turnkey.xml': sound[METADATA] };
    expect(alarmsOf(inspectFiles({ ...other, 'p/linux/amd64/liba.so': library }))).toContain(
      'error bad-metadata linux/amd64',
    );
  });

  test('missing-library', () => {
    const files = turnKeyFolder('linux/amd64', { 'liba.so': library }, ['liba.so'], ['liba.so', 'libb.so']);
    expect(alarmsOf(inspectFiles(files))).toEqual(['error missing-library linux/amd64']);
  });

  test('missing-platform and duplicate-platform', () => {
    const cwd = scratch({
      'one/liba.so': library,
      'same/liba.so': library,
      'other/liba.so': libraryOf('int g;'),
    });
    for (const name of ['one', 'same', 'other'])
      turnkey(['collect', `${name}/liba.so`, '--output', `${name}.parts`], { cwd });
    const merged = (...args) =>
      alarmsOf(turnkey(['merge', ...args, '--prefix', 'p', '--output', 'b.jar'], { cwd }));
    expect(merged('one.parts', 'other.parts')).toEqual(['error duplicate-platform linux/amd64']);
    expect(merged('one.parts', 'same.parts')).toEqual([]);
    const expecting = ['--platforms', 'linux-x64,macos-arm64'];
    expect(merged('one.parts', ...expecting)).toEqual(['error missing-platform osx/aarch64']);
    expect(alarmsOf(inspectFiles(sound, ...expecting))).toEqual(['error missing-platform osx/aarch64']);
  });
});

describeWith(['gcc'], 'against a baseline', () => {
  const OLD = '#include <stdio.h>\nint f(void) { return puts(""); }';
  const NEW = `${OLD}\n#include <sys/random.h>\nlong g(void *p) { return getrandom(p, 1, 0); }`;
  const release = (source, flags) => ({ 'liba.so': libraryOf(source, flags) });
  const compared = (before, after, ...flags) => inspectFiles(after, '--baseline', jarWith(before), ...flags);

  test('a raised floor is an error, unless a limit allows it', () => {
    const [old, now] = [release(OLD), release(NEW)];
    const raised = compared(old, now);
    expect(alarmsOf(raised)).toEqual(['error glibc-floor linux/amd64']);
    expect(raised.result.changes[0]).toEqual({
      platform: 'linux/amd64',
      subject: 'oldest system',
      before: 'glibc 2.2.5',
      after: 'glibc 2.25',
    });
    expect(alarmsOf(compared(old, now, '--max-glibc', '2.28'))).toEqual([]);
    const lowered = release(`${OLD}\nlong g(void *p) { return 0; }`);
    expect(alarmsOf(compared(now, lowered))).toEqual([]);
  });

  test('new-dependency', () => {
    const [old, now] = [release(OLD), release(OLD, ['-Wl,--no-as-needed', '-lm'])];
    expect(alarmsOf(compared(old, now))).toEqual(['warning new-dependency linux/amd64']);
    expect(alarmsOf(compared(now, old))).toEqual([]);
  });

  test('size-jump', () => {
    const sized = (bytes) => release(`char table[${bytes}] = { 1 };`);
    expect(alarmsOf(compared(sized(400_000), sized(600_000)))).toEqual(['warning size-jump linux/amd64']);
    expect(alarmsOf(compared(sized(400_000), sized(480_000)))).toEqual([]);
  });
});
