import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { jarWith } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { tools } from '../../support/tools.ts';
import { Binding } from '../verdicts/binding.ts';
import {
  expectAlarm,
  expectBreaks,
  expectGreen,
  expectRed,
  expectSpotless,
  expectWarning,
  expectWorks,
} from '../verdicts/expectations.ts';
import { LINUX, WINDOWS } from '../verdicts/machines.ts';
import { answer, example, NATIVE_ANSWER } from '../verdicts/sources.ts';
import { addCalc, jnaBinding, WITH_JNA } from './calc.ts';
import { asMainClass, command, runUser, smokeTest } from './finished-jar.ts';

const ENTRY = 'native/linux-amd64/libexample.so';

const unpackAndLoad = (afterwards = '') => `
  try {
    java.nio.file.Path file = java.nio.file.Files.createTempDirectory("example").resolve("unpacked.so");
    java.nio.file.Files.copy(Example.class.getResourceAsStream("/${ENTRY}"), file);
    System.load(file.toString());
    ${afterwards}
  } catch (java.io.IOException failure) {
    throw new Error(failure);
  }`;
const KEEPS_FILE = unpackAndLoad();
const DELETES_FILE = unpackAndLoad('java.nio.file.Files.delete(file);');

const ownLayout = (line) => ['--loader', 'own', '--layout', line];

function withLoader(loader) {
  const binding = new Binding();
  const main = 'public static void main(String[] args) { answer(); }';
  binding.classes({ Example: example(loader, NATIVE_ANSWER + main) });
  binding.jniLibrary('example', answer());
  return binding;
}

const buildOf = (binding, value) =>
  readFileSync(binding.library('example', answer(value), { folder: 'other' }));

describeWith(LINUX.needs, "a JAR's own loader", () => {
  test('keeps its layout', () => {
    const { gate, user } = withLoader(KEEPS_FILE).judge({ merge: ownLayout('native/{os}-{arch}/{file}') });
    expectWorks(user);
    expectSpotless(gate);
  });

  test('may delete a library whose code the system has relocated', () => {
    const binding = new Binding();
    binding.classes({ Example: example(DELETES_FILE) });
    const source = `
      int value = 42;
      __asm__(".text; .hidden pointer; pointer: .quad value");
      extern int *const pointer __attribute__((visibility("hidden")));
      ${answer('*pointer')}`;
    binding.jniLibrary('example', source, { flags: ['-Wl,-z,notext'] });
    const { gate, user } = binding.judge({ merge: ownLayout('native/{os}-{arch}/{file}') });
    expectWorks(user);
    expectGreen(gate);
  });

  test('fails with a layout in which it does not look', () => {
    const { gate, user } = withLoader(KEEPS_FILE).judge({ merge: ownLayout('natives/{os}/{arch}/{file}') });
    expectBreaks(user, 'NullPointerException');
    expectRed(gate, 'com.example.Example');
  });

  test.each([
    ['the embedded loader', KEEPS_FILE, ['--loader', 'embedded'], ['--main-class', 'com.example.Example']],
    ['another layout, and deletes it', DELETES_FILE, ownLayout('lib/{classifier}'), []],
  ])('fails when it takes a stale copy from beside %s', (_, loader, merge, smokeTest) => {
    const binding = withLoader(loader);
    binding.entries[ENTRY] = buildOf(binding, '1');
    const { gate, user } = binding.judge({ merge, smokeTest });
    expect(user.value).toBe('1');
    expectRed(gate, ENTRY);
  });

  test("fails when it takes another JAR's library", () => {
    const binding = withLoader(DELETES_FILE);
    const jar = jarWith({ ...binding.entries, 'lib/linux-amd64/libexample.so': buildOf(binding, '42') });
    const other = jarWith({ [ENTRY]: buildOf(binding, '1') });
    expectBreaks(runUser(LINUX, jar, binding.program), 'NullPointerException');
    expect(runUser(LINUX, jar, other, binding.program).value).toBe('1');
    expectRed(smokeTest(LINUX, jar, '--classpath', other), '[loaded-from-outside]', 'from elsewhere');
  });

  test('fails when it leaves a bundled dependency in the JAR, which merge has warned of', () => {
    const binding = new Binding();
    binding.classes({ Example: example(KEEPS_FILE) });
    const core = binding.library('core', 'int core(void) { return 42; }');
    binding.jniLibrary('example', `int core(void);\n${answer('core()')}`, {
      flags: [core, '-Wl,-rpath,$ORIGIN'],
    });
    const { gate, user } = binding.judge({ merge: ownLayout('native/{os}-{arch}/{file}') });
    expectBreaks(user, 'UnsatisfiedLinkError', 'libcore');
    expectRed(gate, 'libcore');
    expectAlarm(gate, '[unreachable-dependency]', 'unpack one file only');
  });
});

const JNA_CLASSES = {
  Calc: `public interface Calc extends Library {
    Calc INSTANCE = Native.load("calc", Calc.class);
    int calc_twice(int x);
  }`,
};

for (const machine of [LINUX, WINDOWS]) {
  describeWith([...machine.needs, tools.jna], `--layout jna on ${machine.name}`, () => {
    const judge = (binding) => binding.judge({ ...WITH_JNA, merge: ownLayout('jna') });

    test('puts a library where JNA itself finds it', () => {
      const binding = jnaBinding(machine, JNA_CLASSES, 'Calc.INSTANCE.calc_twice(21)');
      binding.jniLibrary('calc', 'JNIEXPORT int calc_twice(int x) { return 2 * x; }');
      const { gate, user } = judge(binding);
      expectWorks(user);
      expectSpotless(gate);
    });

    test('fails for a library with a dependency, which JNA leaves in the JAR', () => {
      const binding = jnaBinding(machine, JNA_CLASSES, 'Calc.INSTANCE.calc_twice(21)');
      addCalc(binding);
      const { gate, user } = judge(binding);
      expectBreaks(user, 'UnsatisfiedLinkError');
      expectRed(gate, 'com.example.Calc');
      expectAlarm(gate, '[unreachable-dependency]', 'JNA unpacks one file only');
    });
  });
}

describeWith([...LINUX.needs, tools.jna], "a finished JAR in JNA's layout", () => {
  const twice = (factor) => `JNIEXPORT int calc_twice(int x) { return ${factor} * x; }`;
  const finished = (binding) =>
    jarWith({
      ...binding.entries,
      'linux-x86-64/libcalc.so': readFileSync(binding.library('calc', twice(2))),
    });

  test("gets a warning when JNA takes the machine's copy, whose name has a version", () => {
    const binding = jnaBinding(LINUX, JNA_CLASSES, 'Calc.INSTANCE.calc_twice(21)');
    const jar = finished(binding);
    const installed = binding.file('usr/libcalc.so.1', readFileSync(binding.library('calc', twice(0))));
    const flag = `-Djna.library.path=${dirname(installed)}`;
    expect(runUser({ ...LINUX, flags: [flag] }, jar, binding.program, tools.jna).value).toBe('0');
    const gate = smokeTest(LINUX, jar, '--classpath', tools.jna, `--jvm-arg=${flag}`);
    expectWarning(gate, '[loaded-from-outside]', 'prefers an installed library', 'libcalc.so.1');
  });

  describe('whose methods a helper in another JAR registers', () => {
    const HELPER = 'com/example/Natives.class';
    const TWICE = 'public static native int calc_twice(int x);';

    function withHelper(methods) {
      const Natives =
        'public class Natives { public static void bind(Class<?> type) { Native.register(type, "calc"); } }';
      const Calc = `public class Calc { static { if (!Platform.isAndroid()) Natives.bind(Calc.class); } ${methods} }`;
      const binding = jnaBinding(LINUX, { Calc, Natives }, 'Calc.calc_twice(21)');
      const { [HELPER]: helper, ...own } = binding.entries;
      binding.entries = own;
      return { jar: finished(binding), helper: jarWith({ [HELPER]: helper }), program: binding.program };
    }

    test('passes, since they are not JNI methods', () => {
      const { jar, helper, program } = withHelper(TWICE);
      expectWorks(runUser(LINUX, jar, helper, program, tools.jna));
      expectSpotless(command('inspect', jar));
      expectSpotless(
        smokeTest(LINUX, jar, '--classpath', helper, '--classpath', tools.jna, ...asMainClass(program)),
      );
    });

    test('is told of a function that the library lacks', () => {
      const { jar, helper, program } = withHelper(`${TWICE} static native int calc_half(int x);`);
      expectBreaks(runUser(LINUX, jar, helper, program, tools.jna), 'calc_half');
      expectAlarm(command('inspect', jar), '[missing-export]', 'maps directly calc_half');
    });
  });
});
