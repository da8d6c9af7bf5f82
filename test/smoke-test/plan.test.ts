import { classesToInitialize, planCopies, planLoads } from '../../src/smoke-test/plan.ts';
import {
  classNamed,
  classThatLoadsByPath,
  classWithWays,
  example,
  jarOf,
  loadingClass,
  ownLayoutOf,
  ownLibrary,
  wayOf,
  withLibraries,
} from './models.ts';

const [folder] = example.folders;
const [base, root, middle] = folder.libraries;
const LOADER = 'com/example/NativeLoader';
const embedded = [
  { kind: 'embedded', prefix: 'org/other', className: 'org/other/NativeLoader' },
  { kind: 'embedded', prefix: 'com/example', className: LOADER },
];

describe('the loads', () => {
  /** The example's folder with further libraries, which need nothing. */
  const folderWith = (names, loadCommands, more) => ({
    ...folder,
    libraries: [base, root, middle, ...names.map((name) => ({ ...base, name }))],
    metadata: { ...folder.metadata, loadCommands },
    ...more,
  });
  const planOf = (only, loaders = example.loaders) => ({
    ...planLoads({ ...example, folders: [only], loaders }),
    checks: undefined,
  });

  test("of one library and its dependencies are one step, by TurnKey's metadata", () => {
    const load = { kind: 'load', prefix: 'com/example', platform: 'linux/amd64', files: ['libexample.so'] };
    expect(planOf(folder)).toEqual({ loads: [load], roots: [], opens: [] });
    expect(planOf(folder, [])).toEqual({ loads: [load], roots: [], opens: [] });
    expect(planOf(folder, embedded)).toEqual({
      loads: [{ ...load, embeddedLoader: LOADER }],
      roots: [],
      opens: [],
    });
  });

  test("of a project's own layout are left to its classes", () => {
    expect(planOf({ ...folder, layout: 'own' })).toEqual({ loads: [], roots: [], opens: [] });
  });

  test('ask the embedded loader for each of several JNI libraries that has a name', () => {
    const several = folderWith(
      ['libextra.so.2', 'plugin.bin'],
      ['libexample.so', 'libextra.so.2', 'plugin.bin'],
    );
    expect(planOf(several, embedded).roots).toEqual([
      { kind: 'load-root', embeddedLoader: LOADER, name: 'example', file: 'libexample.so' },
      { kind: 'load-root', embeddedLoader: LOADER, name: 'extra', file: 'libextra.so.2' },
    ]);
    expect(planOf(several).roots).toEqual([]);
  });

  test('are followed by a check of the signals, except on Windows', () => {
    const signalsOn = (platform) =>
      planLoads({ ...example, folders: [{ ...folder, platform }] }).checks.map(({ signal }) => signal);
    expect([signalsOn('osx/amd64'), signalsOn('windows/amd64')]).toEqual([
      ['SIGSEGV', 'SIGFPE', 'SIGTERM'],
      [],
    ]);
  });

  test("in place of a JAR's own loader take one build of each library, dependencies first", () => {
    const jni = { jniExports: ['Java_a_A_f'], needs: ['libcore.so'] };
    const libraries = [
      ownLibrary('old/libone.so', { ...jni, needs: ['libabsent.so.5'] }),
      ownLibrary('a/libone.so', jni),
      ownLibrary('b/libone.so', jni),
      ownLibrary('a/libtwin.so', jni),
      ownLibrary('a/libother.so', { jniExports: ['Java_a_B_f'] }),
      ownLibrary('a/libcore.so'),
      ownLibrary('a/libplugin.so'),
    ];
    const [step] = planCopies(withLibraries(ownLayoutOf(), ...libraries)).loads;
    expect(step.libraries.map(({ path }) => path)).toEqual(['a/libcore.so', 'a/libone.so', 'a/libother.so']);
  });

  test('open a library that nothing needs, except on Windows', () => {
    const withPlugin = (more) => folderWith(['libplugin.so'], ['libexample.so'], more);
    expect(planOf(withPlugin()).opens).toEqual([
      { kind: 'open', file: 'libplugin.so', neighbours: ['libexample.so'] },
    ]);
    expect(planOf(withPlugin({ platform: 'windows/amd64' })).opens).toEqual([]);
  });
});

describe('the classes to initialize', () => {
  const chosen = (jar, jvm) => classesToInitialize(jar, { platform: 'linux/amd64', version: 17, ...jvm });
  const namesOf = (...classes) => chosen(jarOf(...classes)).map(({ name }) => name);
  // The example's library serves the native method of a `classNamed`.
  const unserved = (name, more) =>
    classNamed(name, { nativeMethods: [{ owner: name, name: 'work', descriptor: '()V' }], ...more });
  const opening = (name, ...calls) =>
    unserved(name, { loadCalls: calls.map(([callee, argument]) => ({ callee, argument })) });

  test("begin with those that load, and among equals with the bundle's known users", () => {
    const classes = [
      unserved('a/Z'),
      unserved('a/A'),
      classNamed('a/Served'),
      { ...classThatLoadsByPath('a/Unknown'), nativeMethods: [] },
      loadingClass('a/WithLoad'),
      classNamed('a/Plain', { nativeMethods: [] }),
    ];
    expect(namesOf(...classes)).toEqual(['a/WithLoad', 'a/Unknown', 'a/Served', 'a/A', 'a/Z']);
  });

  test('include one whose initializer loads through a helper, unless that may be for another library', () => {
    const classes = [
      classNamed('a/Natives'),
      classWithWays('a/Through', wayOf('<clinit>')),
      classWithWays('a/ForAwt', wayOf('<clinit>', { libraries: ['awt'] })),
      classWithWays('a/ByDependency', wayOf('<clinit>', { isDirect: false })),
      classWithWays('a/Lazy', wayOf('init')),
    ];
    expect(namesOf(...classes)).toEqual(['a/Through', 'a/Natives']);
  });

  test('leave out one that users get to only on other systems', () => {
    const reaches = (windows) => ({ linux: 0, 'linux-musl': 0, freebsd: 0, osx: 0, windows });
    expect(
      namesOf(unserved('a/Direct', { reaches: reaches(3) }), unserved('a/Unused', { reaches: reaches(0) })),
    ).toEqual(['a/Unused']);
  });

  test('are those that this JVM can find and load', () => {
    const classes = [
      classNamed('a/Current', { javaVersion: 17 }),
      classNamed('a/Newer', { javaVersion: 18 }),
      classNamed('a/Misplaced', { isMisplaced: true }),
    ];
    expect(namesOf(...classes)).toEqual(['a/Current']);
  });

  test.each([
    [8, undefined],
    [11, 11],
    [17, 11],
    [25, 21],
  ])('on Java %i come from the folder for release %s', (version, expected) => {
    const releases = [11, undefined, 21, 9].map((forRelease) => classNamed('a/A', { forRelease }));
    expect(chosen(jarOf(...releases), { version })).toMatchObject([{ forRelease: expected }]);
  });

  test('leave out one that is named for another system, unless the library serves it', () => {
    const classes = [unserved('a/WindowsConsole'), unserved('a/LinuxConsole'), classNamed('a/Mac')];
    expect(namesOf(...classes)).toEqual(['a/Mac', 'a/LinuxConsole']);
  });

  test.each([
    [false, [['Native.load', 'kernel32']]],
    [
      true,
      [
        ['Native.load', 'kernel32'],
        ['Native.load', 'calc'],
      ],
    ],
    [true, [['Native.load', undefined]]],
    [true, [['System.loadLibrary', 'kernel32']]],
  ])("leave out one that only opens a system's libraries: %s for %j", (isKept, calls) => {
    expect(namesOf(opening('a/A', ...calls))).toEqual(isKept ? ['a/A'] : []);
  });

  test("keep one that opens a bundled library with the name of a system's", () => {
    const jar = jarOf(opening('a/A', ['Native.load', 'm']));
    expect(chosen(jar)).toEqual([]);
    expect(
      chosen({ ...jar, folders: [{ ...folder, libraries: [{ ...base, name: 'libm.so' }] }] }),
    ).toHaveLength(1);
  });
});
