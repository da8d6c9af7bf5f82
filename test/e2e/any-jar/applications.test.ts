// What works on a flat class path, in the test's locale and order of classes, and fails in an application.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startRun } from '../../support/github/workflow-run.ts';
import { jarWith } from '../../support/inspect.ts';
import { compileJava } from '../../support/java.ts';
import { describeWith } from '../../support/needs.ts';
import { scratch } from '../../support/scratch.ts';
import { tools } from '../../support/tools.ts';
import { asMainClass, runUser, smokeTest, userProgram } from '../bindings/finished-jar.ts';
import { filesUnder, inExamplePackage } from '../verdicts/classes.ts';
import {
  expectBreaks,
  expectRed,
  expectSpotless,
  expectWarning,
  expectWorks,
} from '../verdicts/expectations.ts';
import { LINUX } from '../verdicts/machines.ts';
import { answer, example, jniFunction, NATIVE_ANSWER, onLoad } from '../verdicts/sources.ts';
import { ENTRY, finishedJar, libraryOf, ownLoader } from './project.ts';

const LOADS = { Example: example(ownLoader()) };
const withLibrary = (source, { flags, ...user } = {}) =>
  finishedJar(LOADS, { libraries: { [ENTRY]: libraryOf(source, { flags }) }, ...user });

/** Calls the binding in a class loader of its own, as a server does. */
const server = (jar, afterwards = '') =>
  userProgram(`
    java.net.URLClassLoader loader = new java.net.URLClassLoader(new java.net.URL[] {new java.io.File("${jar}").toURI().toURL()});
    Object value = loader.loadClass("com.example.Example").getMethod("answer").invoke(null);
    loader = null;
    ${afterwards}`);

describeWith([...LINUX.needs, tools.java25], 'a warning names the setting in which a loader fails', () => {
  test.each([
    ['throws', undefined],
    ['gives up in silence', ''],
  ])('a child class loader, where it asks the system class loader and %s', (_, ifAbsent) => {
    const stream = 'ClassLoader.getSystemResourceAsStream(path)';
    const { jar, program } = finishedJar({ Example: example(ownLoader({ stream, ifAbsent })) });
    expectWorks(runUser(LINUX, jar, program));
    expectBreaks(runUser(LINUX, server(jar)), 'UnsatisfiedLinkError');
    expectWarning(smokeTest(LINUX, jar), '[deployment-failed]', 'but not in a child class loader:');
  });

  test('a Turkish locale', () => {
    const path = '"native/" + "LINUX".toLowerCase() + "/amd64/libexample.so"';
    const { jar, program } = finishedJar({ Example: example(ownLoader({ path })) });
    expectBreaks(runUser({ ...LINUX, flags: ['-Duser.language=tr'] }, jar, program), 'UnsatisfiedLinkError');
    expectWarning(smokeTest(LINUX, jar), '[deployment-failed]', 'but not in a Turkish locale:');
  });

  describe.each(['java', tools.java25])('the module path', (java) => {
    function moduleWith(stream) {
      const load = ownLoader({ path: '"libs/linux/amd64/libexample.so"', stream });
      // java.sql brings java.logging along.
      const sources = {
        ...inExamplePackage({ Example: example(`java.util.logging.Logger.getGlobal(); ${load}`) }),
        'module-info.java': 'module com.example { requires java.sql; exports com.example; }',
      };
      const classes = filesUnder(compileJava(sources, [], ['--release', '11']));
      const jar = jarWith({ ...classes, 'libs/linux/amd64/libexample.so': libraryOf(answer()) });
      const flags = ['-p', jar, '--add-modules', 'com.example'];
      const program = userProgram('int value = com.example.Example.answer();', [jar]);
      return {
        user: runUser({ ...LINUX, java, flags }, program),
        test: smokeTest(LINUX, jar, '--java', java),
      };
    }

    test('where it asks a ClassLoader', () => {
      const { user, test } = moduleWith('Example.class.getClassLoader().getResourceAsStream(path)');
      expectBreaks(user, 'UnsatisfiedLinkError');
      expectWarning(test, '[deployment-failed]', 'but not on the module path:');
    });

    test('and not where it asks its class', () => {
      const { user, test } = moduleWith();
      expectWorks(user);
      expectSpotless(test);
    });
  });
});

describeWith(LINUX.needs, 'a warning names a class that', () => {
  test.each([
    ['loads nothing', 'public static native int size();', 'Pool.size()'],
    [
      'calls before it loads',
      'public static final int SIZE = size(); static { new Example(); } static native int size();',
      'Pool.SIZE',
    ],
  ])('%s', (_, members, value) => {
    const libraries = { [ENTRY]: libraryOf(answer() + jniFunction('Pool_size', 'return 42;')) };
    const { jar, program } = finishedJar(
      { ...LOADS, Pool: `public class Pool { ${members} }` },
      { libraries, value },
    );
    expectBreaks(runUser(LINUX, jar, program), 'UnsatisfiedLinkError');
    expectWarning(
      smokeTest(LINUX, jar),
      '[loader-not-called]',
      'com.example.Pool',
      'before anything has loaded',
    );
  });
});

describeWith(LINUX.needs, 'a library that changes the process', () => {
  const handling = (signal, body) => `
    #include <signal.h>
    #include <unistd.h>
    static struct sigaction earlier;
    static void handle(int signal, siginfo_t *info, void *context) { ${body} }
    __attribute__((constructor)) static void start(void) {
      struct sigaction own = {.sa_sigaction = handle, .sa_flags = SA_SIGINFO};
      sigaction(${signal}, &own, &earlier);
    }
    ${answer()}`;
  const TRAPS = {
    before: 'Example.answer(); int[] none = null; try { none[0]++; } catch (NullPointerException usual) {}',
  };

  test("gets a warning if it takes the JVM's SIGSEGV", () => {
    const { jar, program } = withLibrary(handling('SIGSEGV', '_exit(70);'), TRAPS);
    expectBreaks(runUser(LINUX, jar, program));
    expectWarning(smokeTest(LINUX, jar), '[signal-handler]', 'SIGSEGV');
  });

  test('gets none if it passes the signal on', () => {
    const { jar, program } = withLibrary(
      handling('SIGSEGV', 'earlier.sa_sigaction(signal, info, context);'),
      TRAPS,
    );
    expectWorks(runUser(LINUX, jar, program));
    expectSpotless(smokeTest(LINUX, jar));
  });

  test('gets a warning if it takes SIGTERM', () => {
    expectWarning(
      smokeTest(LINUX, withLibrary(handling('SIGTERM', '_exit(0);')).jar),
      'SIGTERM',
      'Shutdown hooks',
    );
  });

  const ticking = (microseconds) => `
    #include <pthread.h>
    #include <unistd.h>
    static void *tick(void *unused) { for (;;) usleep(${microseconds}); }
    ${onLoad('pthread_t thread; pthread_create(&thread, 0, tick, 0);')}
    ${answer()}`;
  const COLLECTS = 'for (int round = 0; round < 12; round++) { System.gc(); Thread.sleep(100); }';

  test.each([1_000, 900_000])(
    'gets a warning if its thread, which wakes every %i µs, outlives its class loader',
    (pause) => {
      const { jar } = withLibrary(ticking(pause));
      expectBreaks(runUser(LINUX, server(jar, COLLECTS)));
      expectWarning(smokeTest(LINUX, jar), '[redeploy-failed]', 'unloads the library');
    },
  );

  test('gets none if it stays in memory for that thread', () => {
    const { jar } = withLibrary(ticking(1_000), { flags: ['-Wl,-z,nodelete'] });
    expectWorks(runUser(LINUX, server(jar, COLLECTS)));
    expectSpotless(smokeTest(LINUX, jar));
  });
});

describeWith(LINUX.needs, 'a crash', () => {
  const CRASHES = `int read_config(volatile int *config) { return *config; } ${answer('read_config(0)')}`;

  test('is shown with its frames, and leaves its log beside the result until the next run', () => {
    const { jar, program } = withLibrary(CRASHES);
    const folder = scratch();
    const output = ['--output', join(folder, 'linux.json')];
    const test = smokeTest(LINUX, jar, ...asMainClass(program), ...output);
    expectRed(test, 'native frames', 'read_config', 'com.example.Example.answer', 'User.main');

    expect(test.result.tests[0].crashLogs).toEqual([join(folder, 'linux.crash-1.log')]);
    const log = readFileSync(join(folder, 'linux.crash-1.log'), 'utf8');
    expect(log).toContain('read_config');
    expect(log).toContain('\nPATH=(removed)\n');
    expect(log).not.toContain(process.env.PATH);

    expectSpotless(smokeTest(LINUX, jar, ...output));
    expect(readdirSync(folder)).toEqual(['linux.json']);
  });

  test('in an initializer is shown with its frames too, and the action uploads its log', async () => {
    const classes = { Example: example(`${ownLoader()} answer();`, NATIVE_ANSWER) };
    const { jar } = finishedJar(classes, { libraries: { [ENTRY]: libraryOf(CRASHES) } });
    expectRed(smokeTest(LINUX, jar), '[initializer-failed]', 'read_config', 'com.example.Example.<clinit>');

    const run = await startRun();
    const { status, log } = await run.smokeTest({ bundle: jar });
    const crash = run.artifacts.artifacts.find(({ name }) => name.includes('.crash.linux-amd64.'));
    expect([status, log]).toEqual([
      1,
      expect.stringContaining(`The crash log is in the artifact ${crash.name}`),
    ]);
    expect((await run.report({ bundle: jar })).errors[0]).toContain('read_config');
  });
});
