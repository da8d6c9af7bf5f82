import { jarWith } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { tools } from '../../support/tools.ts';
import { command, runUser, smokeTest } from '../bindings/finished-jar.ts';
import { Binding } from '../verdicts/binding.ts';
import {
  expectBreaks,
  expectGreen,
  expectRed,
  expectSpotless,
  expectWarning,
  expectWorks,
} from '../verdicts/expectations.ts';
import { LINUX } from '../verdicts/machines.ts';
import {
  answer,
  example,
  jniFunction,
  NATIVE_ANSWER,
  onLoad,
  register,
  UNEXPORTED,
} from '../verdicts/sources.ts';
import { classesAndProgram, ELSEWHERE, ENTRY, finishedJar, libraryOf, ownLoader } from './project.ts';

const lazy = (body = ownLoader(), parameters = '') => ({
  Example: example('', `${NATIVE_ANSWER} public static void init(${parameters}) { ${body} }`),
});
const INIT = { before: 'Example.init();' };
const provedBy = ({ result }) => result.tests[0].proved;

/** The user's program works, and both commands pass. Returns the smoke test. */
function expectHealthy({ jar, program }, ...classPath) {
  const flags = classPath.flatMap((each) => ['--classpath', each]);
  expectWorks(runUser(LINUX, jar, program, ...classPath));
  expectGreen(command('inspect', jar, ...flags));
  const test = smokeTest(LINUX, jar, ...flags);
  expectGreen(test);
  return test;
}

describeWith([...LINUX.needs, tools.jna], 'a healthy JAR passes with no options', () => {
  test('whose loader waits for the first call', () => {
    const test = expectHealthy(finishedJar(lazy(), INIT));
    expectSpotless(test);
    expect(provedBy(test)).toBe('initialized');
  });

  test('whose call throws after it has loaded the library', () => {
    const classes = lazy(ownLoader({ afterwards: 'throw new IllegalStateException("no device");' }));
    expectSpotless(
      expectHealthy(
        finishedJar(classes, { before: 'try { Example.init(); } catch (RuntimeException usual) {}' }),
      ),
    );
  });

  test('whose loader needs an argument, with a warning that it is untested', () => {
    const test = expectHealthy(finishedJar(lazy(ownLoader(), 'int level'), { before: 'Example.init(1);' }));
    expectWarning(test, '[loader-not-called]', 'own loader is untested');
    expect(provedBy(test)).toBe('loaded');
  });

  test('whose initializer loads through a helper', () => {
    const classes = {
      Example: example('Helper.load();', 'public static int answer() { return Natives.answer(); }'),
      Helper: `class Helper { static void load() { ${ownLoader()} } }`,
      Natives: 'class Natives { static native int answer(); }',
    };
    const libraries = { [ENTRY]: libraryOf(jniFunction('Natives_answer', 'return 42;')) };
    expect(provedBy(expectHealthy(finishedJar(classes, { libraries })))).toBe('initialized');
  });

  test("whose classes and loader lie in other JARs, beside another project's native methods", () => {
    const { entries, program } = classesAndProgram(
      {
        Example: example(''),
        'boot.Boot': `public class Boot { static { ${ownLoader().replace('Example.class', 'com.example.Example.class')} } public static void start() {} }`,
        'other.Other': 'public class Other { public static native void work(); }',
      },
      { before: 'com.example.boot.Boot.start();' },
    );
    const others = ['Example', 'boot/Boot', 'other/Other']
      .map((name) => `com/example/${name}.class`)
      .map((path) => jarWith({ [path]: entries[path] }));
    const jar = jarWith({ [ENTRY]: libraryOf(UNEXPORTED + onLoad(register('Example', 'answer'))) });
    const test = expectHealthy({ jar, program }, ...others);
    expectSpotless(test);
    expect(provedBy(test)).toBe('initialized');
  });

  describe('with two builds, of which one needs a library that users lack', () => {
    const SPECIAL = ENTRY.replace('example', 'example-libusb');
    function withDefault(usual, other) {
      const usb = new Binding().library('usb-1.0', 'int usb(void) { return 42; }');
      const libraries = {
        [ENTRY]: libraryOf(answer()),
        [SPECIAL]: libraryOf(`int usb(void); ${answer('usb()')}`, { flags: [usb] }),
      };
      const path = `Boolean.getBoolean("example.other") ? "${other}" : "${usual}"`;
      return finishedJar({ Example: example(ownLoader({ path })) }, { libraries });
    }

    test('if that one is optional', () => {
      const project = withDefault(ENTRY, SPECIAL);
      expectHealthy(project);
      expectWarning(command('inspect', project.jar), 'libusb-1.0.so');
    });

    test('but not if it is the default', () => {
      const { jar, program } = withDefault(SPECIAL, ENTRY);
      expectBreaks(runUser(LINUX, jar, program), 'libusb-1.0.so');
      expectRed(command('inspect', jar), 'libusb-1.0.so');
      expectRed(smokeTest(LINUX, jar), 'libusb-1.0.so');
    });
  });

  test('with an overload that nothing can call', () => {
    const members = `${NATIVE_ANSWER} private static native void answer(long unused);`;
    expectSpotless(expectHealthy(finishedJar({ Example: example(ownLoader(), members) })));
  });

  test("with a class of a bundled runtime's that nothing uses, and that has lost a function", () => {
    const { entries, program } = classesAndProgram(
      {
        Example: 'public class Example {}',
        'calc.Calc': `public class Calc { static { ${ownLoader().replace('Example.class', 'Calc.class')} } ${NATIVE_ANSWER} }`,
        'runtime.Callback':
          'public class Callback { public static native int bind(); public static native int reset(); }',
      },
      { value: 'com.example.calc.Calc.answer()' },
    );
    const functions = ['calc_Calc_answer', 'runtime_Callback_bind', 'swt_Callback_reset'];
    const library = libraryOf(functions.map((name) => jniFunction(name, 'return 42;')).join(''));
    expectWarning(
      expectHealthy({ jar: jarWith({ ...entries, [ENTRY]: library }), program }),
      'Callback',
      'reset',
    );
  });

  test('with a class that only Windows reaches', () => {
    const classes = {
      Example: example(
        ownLoader(),
        `${NATIVE_ANSWER} public static int draw() { return Host.current() == Host.WINDOWS ? new Renderer().draw() : answer(); }`,
      ),
      Direct: 'class Direct { static final int ALIGNMENT = alignment(); static native int alignment(); }',
      Host: 'enum Host { WINDOWS, OTHER; static Host current() { return System.getProperty("os.name").startsWith("Windows") ? WINDOWS : OTHER; } }',
      Renderer: 'class Renderer { int draw() { return Direct.ALIGNMENT; } }',
    };
    expectSpotless(expectHealthy(finishedJar(classes, { value: 'Example.draw()' })));
  });

  test('that catches an error whose text differs from run to run', () => {
    const probe = `#include <dlfcn.h>
      JNIEXPORT void Java_com_example_Example_probe(JNIEnv *env, jclass type, jstring path) {
        jclass error = (*env)->FindClass(env, "java/lang/UnsatisfiedLinkError");
        if (!dlsym(dlopen((*env)->GetStringUTFChars(env, path, 0), RTLD_LAZY), "newer")) (*env)->ThrowNew(env, error, dlerror());
      }`;
    const load = ownLoader({
      afterwards: 'try { probe(file.toString()); } catch (UnsatisfiedLinkError older) {}',
    });
    const classes = { Example: example(load, `${NATIVE_ANSWER} static native void probe(String path);`) };
    expectSpotless(
      expectHealthy(finishedJar(classes, { libraries: { [ENTRY]: libraryOf(answer() + probe) } })),
    );
  });

  test('whose library JNA finds on the machine too, with a warning', () => {
    const classes = {
      Example: example(
        'com.sun.jna.Native.register(Example.class, "z");',
        'public static native String zlibVersion();',
      ),
    };
    const libraries = { 'linux-x86-64/libz.so': libraryOf('const char *zlibVersion(void) { return "1"; }') };
    const project = finishedJar(classes, {
      libraries,
      withJna: true,
      value: 'Example.zlibVersion().isEmpty() ? 0 : 42',
    });
    expectWarning(expectHealthy(project, tools.jna), '[loaded-from-outside]', 'linux-x86-64/libz.so');
  });
});

describeWith(LINUX.needs, 'a broken JAR is red', () => {
  const misplaced = () => ({ [ELSEWHERE]: libraryOf(answer()) });

  test.each([
    ['waits for a call, and looks in another folder', lazy(), INIT],
    ['gives up in silence', lazy(ownLoader({ ifAbsent: 'return;' })), INIT],
    [
      'catches its failure',
      { Example: example(`try { ${ownLoader()} } catch (UnsatisfiedLinkError absent) {}`) },
      {},
    ],
  ])('whose loader %s', (_, classes, user) => {
    const { jar, program } = finishedJar(classes, { ...user, libraries: misplaced() });
    expectBreaks(runUser(LINUX, jar, program), 'UnsatisfiedLinkError');
    expectRed(smokeTest(LINUX, jar), '[load-failed]', ENTRY, ELSEWHERE);
  });

  test.each([
    ['a lazy loader', '', INIT],
    ['a loader that the test cannot call', 'int level', { before: 'Example.init(1);' }],
  ])('with %s, and a library that cannot load', (_, parameters, user) => {
    const libraries = {
      [ENTRY]: libraryOf(answer() + onLoad('if (!(*env)->FindClass(env, "com/example/Gone")) return -1;')),
    };
    const { jar, program } = finishedJar(lazy(ownLoader(), parameters), { ...user, libraries });
    expectBreaks(runUser(LINUX, jar, program), 'Gone');
    expectRed(smokeTest(LINUX, jar), '[load-failed]', 'Gone');
  });

  test('whose public method has its function under a C++ name, though JNI_OnLoad and its name are there', () => {
    const source = `
      extern "C" JNIEXPORT jint JNI_OnLoad(JavaVM *, void *) { return JNI_VERSION_1_6; }
      extern "C" ${jniFunction('Example_other', 'return (jint)(long)"answer";')}
      ${answer()}`;
    const classes = { Example: example(ownLoader(), `${NATIVE_ANSWER} public static native int other();`) };
    const { jar, program } = finishedJar(classes, {
      libraries: { [ENTRY]: libraryOf(source, { language: 'c++' }) },
    });
    expectBreaks(runUser(LINUX, jar, program), 'UnsatisfiedLinkError');
    expectRed(command('inspect', jar), '[mangled-native]');
    expectRed(smokeTest(LINUX, jar), '[unbound-native]', 'under a C++ name');
  });
});
