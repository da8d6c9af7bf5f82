// Two releases that differ on one side only, and their healthy twins.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ACC } from '../../src/formats/classfile/class-file.ts';
import { ClassWriter, RETURN } from '../binding/class-writer.ts';
import { prebuilt } from '../support/cli.ts';
import { inspectFiles } from '../support/in-process.ts';
import { alarmsOf, jarWith, messageOf } from '../support/inspect.ts';

const example = (path) => readFileSync(join(prebuilt, path));
const [jni, middle, base] = ['libexample.so', 'deps/libmiddle.so.1', 'deps/libbase.so.1'].map((name) =>
  example(`linux-amd64/${name}`),
);
const plainDll = example('windows-amd64/deps/base.dll');

/** The library with another name of the same length in place of an export's. */
const renamed = (library, from, to) => Buffer.from(library.toString('latin1').replaceAll(from, to), 'latin1');
const rebuilt = (library) => Buffer.concat([library, Buffer.alloc(8)]);

const linux = (library = jni) => ({
  'linux64/libexample.so': library,
  'linux64/libmiddle.so.1': middle,
  'linux64/libbase.so.1': base,
});
const windows = (library = example('windows-amd64/example.dll')) => ({
  'win64/example.dll': library,
  'win64/middle.dll': example('windows-amd64/deps/middle.dll'),
  'win64/base.dll': plainDll,
});

function classWith({
  name = 'com/example/Example',
  strings = [],
  natives = [],
  loads = true,
  isStatic = true,
}) {
  const writer = new ClassWriter(name);
  const load = loads ? writer.call('java/lang/System.load(Ljava/lang/String;)V') : [];
  writer.method('load()V', [strings.map(writer.string), load, RETURN]);
  for (const member of natives) writer.native(member, ACC.PUBLIC, isStatic);
  return { [`${name}.class`]: writer.toBytes() };
}
const loader = (...strings) => classWith({ strings });
const helper = (...strings) => classWith({ name: 'com/example/Host', strings, loads: false });
const declaring = (...natives) => classWith({ natives });

const compare = (before, after, ...flags) => inspectFiles(after, '--baseline', jarWith(before), ...flags);
/** The example's libraries have the paths of their build, which the baseline has too. */
const newAlarmsOf = (found) =>
  alarmsOf(found).filter((each) => each !== 'ignored warning build-path linux/amd64');
const alarms = async (...args) => newAlarmsOf(await compare(...args));
const at = (...paths) =>
  Object.fromEntries(paths.map((path) => [path, path.endsWith('.dll') ? plainDll : base]));

describe('a library that moves', () => {
  const MOVED = ['warning missing-library linux/amd64'];
  const [OLD, NEW, OTHER] = ['linux/amd64/liba.so', 'linux/x86_64/liba.so', 'win64/a.dll'];

  test.each([
    ['to another folder', OLD, NEW, loader('linux'), loader('linux'), MOVED],
    ['to another name', OLD, 'linux/amd64/libb.so', loader('a'), loader('a'), MOVED],
    ['with no classes at hand', OLD, NEW, {}, {}, MOVED],
    ['while the loader changes in another way', OLD, NEW, loader('linux'), loader('linux', 'tmpdir'), MOVED],
    [
      'from a path that the classes still have',
      OLD,
      NEW,
      loader(`/${OLD}`),
      loader(`/${OLD}`),
      ['error missing-library linux/amd64'],
    ],
    ['to a path that the classes have too', OLD, NEW, loader(OLD, NEW), loader(OLD, NEW), []],
    ['along with a word in another class', OLD, NEW, helper('amd64'), helper(), []],
    ['along with a separator in the loader', OLD, 'linux-amd64/liba.so', loader('/'), loader('-'), []],
    [
      'to the version that the classes have',
      'liba-1.5-9.so',
      'liba-1.5-10.so',
      loader('1.5-9'),
      loader('1.5-10'),
      [],
    ],
    ['to a version that comes from elsewhere', '1.5/liba.so', '1.6/liba.so', loader('a'), loader('a'), []],
    [
      'from the version that the classes have',
      'liba-1.5.so',
      'liba-1.6.so',
      loader('1.5'),
      loader('1.5'),
      MOVED,
    ],
  ])('%s', async (_, from, to, before, after, expected) => {
    expect(await alarms({ ...at(from, OTHER), ...before }, { ...at(to, OTHER), ...after })).toEqual(expected);
  });

  test("into JNA's folder is matched if the classes use JNA", async () => {
    const writer = new ClassWriter('a/A');
    const register = writer.call('com/sun/jna/Native.register(Ljava/lang/String;)V');
    writer.method('<clinit>()V', [writer.string('a'), register, RETURN]);
    const jna = { 'a/A.class': writer.toBytes() };
    const [plain, usual] = [
      { ...at('liba.so'), ...jna },
      { ...at('linux-x86-64/liba.so'), ...jna },
    ];
    expect(await alarms(plain, usual)).toEqual([]);
    expect(await alarms(usual, { ...at('linux-amd64/liba.so'), ...jna })).toEqual(MOVED);
  });

  test('is named by both paths', async () => {
    expect(messageOf(await compare(at(OLD), at(NEW)), 'missing-library')).toContain(`${OLD} is now ${NEW}`);
  });

  test('with all the others is matched by any change in the loader', async () => {
    const [before, after] = [at(OLD, OTHER), at(`native/${OLD}`, `native/${OTHER}`)];
    expect(await alarms({ ...before, ...loader('a') }, { ...after, ...loader('a', 'prefix') })).toEqual([]);
    expect(await alarms({ ...before, ...loader('a') }, { ...after, ...loader('a') })).toHaveLength(2);
  });
});

describe('a library that is gone', () => {
  const GONE = ['warning missing-library linux/amd64'];

  test.each([
    ['one of several', 'libextra.so', loader('extra'), loader('extra'), GONE],
    ['one of several, with its name', 'libextra.so', loader('extra'), loader(), []],
    ['one of several builds', 'sse/liba.so', loader('sse', 'a'), loader('sse'), GONE],
    ['one of several builds, with its folder', 'sse/liba.so', loader('sse'), loader(), []],
    ['an older release', 'liba-0.9.so', loader(), loader(), []],
  ])('%s', async (_, path, before, after, expected) => {
    expect(await alarms({ ...at('liba.so', path), ...before }, { ...at('liba.so'), ...after })).toEqual(
      expected,
    );
  });

  test('with the class that it served', async () => {
    expect(await alarms({ ...at('liba.so'), ...linux(), ...declaring('answer()I') }, at('liba.so'))).toEqual(
      [],
    );
  });

  describe("in JavaCPP's layout", () => {
    const FOLDER = 'org/bytedeco/a/linux-x86_64';
    const [needing, needed] = [{ [`${FOLDER}/libjnia.so`]: middle }, { [`${FOLDER}/libbase.so.1`]: base }];

    test('is one error if it is still needed', async () => {
      expect(alarmsOf(await inspectFiles(needing))).toEqual(['warning missing-dependency linux/amd64']);
      expect(await alarms({ ...needing, ...needed }, needing)).toEqual([
        'error missing-dependency linux/amd64',
      ]);
    });

    test('is one error if a newer version of it is needed', async () => {
      const newer = { [`${FOLDER}/libjnia.so`]: renamed(middle, 'libbase.so.1', 'libbase.so.2') };
      expect(await alarms({ ...needing, ...needed }, newer)).toEqual([
        'error missing-dependency linux/amd64',
      ]);
    });

    test('is no fault once nothing needs it', async () => {
      const alone = { [`${FOLDER}/libjnia.so`]: renamed(middle, 'libbase.so.1', 'libc.so.6\0\0\0') };
      expect(await alarms({ ...needing, ...needed }, alone)).not.toContainEqual(
        expect.stringContaining('missing'),
      );
    });
  });
});

describe('a function that is gone', () => {
  const without = linux(renamed(jni, 'Example_answer', 'Example_second'));
  const classPath = (classes) => ['--classpath', jarWith(classes)];

  test('is a warning with no classes at hand', async () => {
    const found = await compare(linux(), without);
    expect(newAlarmsOf(found)).toEqual(['warning missing-export linux/amd64']);
    expect(messageOf(found, 'missing-export')).toContain('lacks com.example.Example.answer');
  });

  test('is a new error if the class path still has its method', async () => {
    const flags = classPath(declaring('answer()I', 'second()I'));
    expect(await alarms(linux(), without, ...flags)).toEqual(['error unbound-native linux/amd64']);
  });

  test('is no fault if its method has gone too', async () => {
    expect(await alarms(linux(), without, ...classPath(declaring('second()I')))).toEqual([]);
    expect(
      await alarms({ ...linux(), ...declaring('answer()I') }, { ...without, ...declaring('second()I') }),
    ).toEqual([]);
  });

  test('is an error though its class has no function left', async () => {
    const other = classWith({ name: 'com/example/Another', natives: ['answer()I'] });
    const after = linux(renamed(jni, 'Example_answer', 'Another_answer'));
    const flags = [...classPath(declaring('answer()I')), ...classPath(other)];
    expect(await alarms(linux(), after, ...flags)).toEqual(['error unbound-native linux/amd64']);
  });

  test("of a plain library is a warning, unless the JAR's JNI classes do not name it", async () => {
    const [before, after] = [
      { 'libplain.so': base },
      { 'libplain.so': renamed(base, 'base_successor', 'base_following') },
    ];
    expect(await alarms(before, after)).toEqual(['warning missing-export linux/amd64']);
    const beside = (strings) => ({ ...windows(), ...classWith({ natives: ['answer()I'], strings }) });
    const lost = async (strings) =>
      (await alarms({ ...before, ...beside(strings) }, { ...after, ...beside(strings) })).filter((each) =>
        each.includes('missing-export'),
      );
    expect([await lost([]), await lost(['base_successor'])]).toEqual([
      [],
      ['warning missing-export linux/amd64'],
    ]);
  });

  test('a method on the class path that neither release has a function for is not known', async () => {
    const found = await compare(linux(), linux(), ...classPath(declaring('answer()I', 'added()I')));
    expect(newAlarmsOf(found)).toEqual(['warning unbound-native linux/amd64']);
  });
});

describe('a new signature', () => {
  const STALE = ['warning stale-library linux/amd64'];
  const before = { ...linux(), ...declaring('answer(I)I') };

  test.each([
    ['with another parameter', declaring('answer(D)I')],
    ['with another result', declaring('answer(I)J')],
    ['that is no longer static', classWith({ natives: ['answer(I)I'], isStatic: false })],
  ])('%s needs a new library', async (_, classes) => {
    expect(await alarms(before, { ...linux(), ...classes })).toEqual(STALE);
    expect(await alarms(before, { ...linux(rebuilt(jni)), ...classes })).toEqual([]);
  });

  test('is an error for the platform that was left out of the rebuild', async () => {
    const after = (member) => ({ ...linux(rebuilt(jni)), ...windows(), ...declaring(member) });
    const found = await compare({ ...before, ...windows() }, after('answer(D)I'));
    expect(newAlarmsOf(found)).toEqual(['error stale-library windows/amd64']);
    expect(messageOf(found, 'stale-library')).toMatch(
      /answer\(I\)I is now static answer\(D\)I.*rebuilt on: linux\/amd64/s,
    );
    const withObject = { ...linux(), ...windows(), ...declaring('answer(Ljava/lang/Object;)I') };
    expect(await alarms(withObject, after('answer([B)I'))).toEqual(['warning stale-library windows/amd64']);
  });

  test('is a warning where the library registers its methods', async () => {
    const name = 'Java_com_example_Example_answer';
    const registering = linux(renamed(jni, name, 'JNI_OnLoad'.padEnd(name.length, '\0')));
    expect(
      await alarms({ ...before, ...registering }, { ...registering, ...declaring('answer(D)I') }),
    ).toEqual(STALE);
  });
});

test('a library that keeps the version which the classes have left is stale', async () => {
  const release = (named, asked) => ({
    'libexample.so': base,
    [`liba-${named}.so`]: jni,
    'libmiddle.so.1': middle,
    ...loader(asked),
  });
  expect(await alarms(release('1.5', '1.5'), release('1.5', '1.6'))).toEqual([
    'warning stale-library linux/amd64',
  ]);
  expect(await alarms(release('1.5', '1.5'), release('1.6', '1.6'))).toEqual([]);
});
