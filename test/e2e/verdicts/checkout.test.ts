// A main class with a working directory and variables, as a project's test suite needs them.
import { copyFileSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { succeed, turnkey } from '../../support/cli.ts';
import { jarWith } from '../../support/inspect.ts';
import { describeWith } from '../../support/needs.ts';
import { OLD_IMAGE, OLD_ROOT, PODMAN_NEEDS, privatePodman } from '../../support/podman.ts';
import { scratch } from '../../support/scratch.ts';
import { tools } from '../../support/tools.ts';
import { Binding } from './binding.ts';
import { LINUX, WINDOWS } from './machines.ts';
import { answer, DYNAMIC_LOADING, example, jniFunction, loadLibrary, NATIVE_ANSWER } from './sources.ts';

const SECRET = 'correct hörse=battery';

// Each argument is one thing to do.
const SUITE = `import java.nio.file.*;
public class Suite {
  public static void main(String[] steps) throws Exception {
    for (String step : steps) switch (step) {
      case "copy": Example.answer(); Files.copy(Paths.get("data.txt"), Paths.get(System.getenv("REPORT"))); break;
      case "tell": System.out.println("The key is " + System.getenv("KEY")); break;
      case "plugin": if (Example.plugin() != 7) throw new Error("no plugin"); break;
      case "search": System.loadLibrary("plugin"); break;
      case "crash": Thread.currentThread().setName(System.getenv("KEY")); Example.crash(); break;
      default: System.load(new java.io.File(step).getAbsolutePath());
    }
  }
}`;

// The container's glibc is older than this machine's.
const FOR_OLD_GLIBC = `#ifdef __linux__
  __asm__(".symver dlopen,dlopen@GLIBC_2.2.5; .symver dlsym,dlsym@GLIBC_2.2.5");
  #endif\n`;

/** Its library opens a plugin during a call, and the bundle lacks that. */
function projectOn(machine) {
  const binding = new Binding(machine);
  const plugin = binding.library('plugin', 'JNIEXPORT int seven(void) { return 7; }', { folder: 'plugins' });
  const open = `void *plugin = OPEN("${basename(plugin)}"); return plugin ? FIND(plugin, "seven")() : 0;`;
  const functions =
    jniFunction('Example_plugin', open) + jniFunction('Example_crash', 'return *(volatile int *)8;');
  const root = binding.library('example', DYNAMIC_LOADING + FOR_OLD_GLIBC + answer() + functions);
  const natives = `${NATIVE_ANSWER} static native int plugin(); static native int crash();`;
  binding.classes({ Example: example(loadLibrary(), natives), Suite: SUITE });
  const cwd = binding.tree;
  succeed(['collect', root], { cwd });
  const { bundle } = succeed(['merge', 'parts', '--jar', jarWith(binding.entries)], { cwd }).result;
  return { bundle: bundle.path, root, plugin };
}

function runSuite({ bundle }, steps, flags) {
  const output = join(scratch(), 'result.json');
  const main = ['--main-class', 'com.example.Suite', ...steps.flatMap((step) => ['--main-arg', step])];
  const done = turnkey(['smoke-test', bundle, ...main, ...flags, '--output', output]);
  const errors = done.result.findings.filter(({ severity, ignored }) => severity === 'error' && !ignored);
  const kept = readdirSync(dirname(output)).map((name) => readFileSync(join(dirname(output), name), 'utf8'));
  return { ...done, errors: errors.map(({ rule, file = '' }) => `${rule} ${file}`.trim()), kept };
}

function checkoutWith(...libraries) {
  const folder = join(
    scratch({ 'my project/data.txt': '<testsuite><testcase/><testcase/></testsuite>' }),
    'my project',
  );
  for (const path of libraries) copyFileSync(path, join(folder, basename(path)));
  return folder;
}

function expectReport(project, flags) {
  const folder = checkoutWith();
  const given = ['--working-directory', folder, '--env', 'REPORT=report.xml', '--env', `KEY=${SECRET}`];
  const { errors, result, stderr } = runSuite(project, ['copy', 'tell'], [...flags, ...given]);
  expect(errors).toEqual([]);
  expect(result.tests).toMatchObject([
    { proved: 'main-class', mainClass: { ok: true, counts: { passed: 2 } } },
  ]);
  expect(readdirSync(folder).sort()).toEqual(['data.txt', 'report.xml']);
  expect(stderr).toContain('(tests: 2 passed)');
  return stderr;
}

let linuxProject;
const onLinux = () => (linuxProject ??= projectOn(LINUX));

describeWith(LINUX.needs, "a project's tests", () => {
  test('read the checkout and leave a report', () => {
    expect(expectReport(onLinux(), [])).toContain('The key is ${KEY}\n');
  });

  test('fail by their report, though the main class exits with 0', () => {
    const folder = scratch({ 'data.txt': '<testsuite><testcase><failure/></testcase></testsuite>' });
    const { stderr } = runSuite(
      onLinux(),
      ['copy'],
      ['--working-directory', folder, '--env', 'REPORT=a.xml'],
    );
    expect(stderr).toMatch(/\[main-class-failed\].* its reports have 1 failed test/);
  });

  test('keep a secret out of the log, the result and the crash log', () => {
    const flags = ['--working-directory', checkoutWith(), '--env', `KEY=${SECRET}`];
    const { errors, stderr, kept } = runSuite(onLinux(), ['tell', 'crash'], flags);
    expect(errors).toEqual(['main-class-failed']);
    expect(kept).toContainEqual(expect.stringContaining('JavaThread "${KEY}"'));
    expect([stderr, ...kept].join()).not.toContain('battery');
  });

  test('do not find a library by its name in the working directory', () => {
    const project = onLinux();
    const { errors } = runSuite(project, ['search'], ['--working-directory', checkoutWith(project.plugin)]);
    expect(errors).toEqual(['main-class-failed']);
  });

  test("fail with the build's own copy, whatever its date", () => {
    const project = onLinux();
    const folder = checkoutWith(project.root);
    utimesSync(join(folder, 'libexample.so'), new Date('2099-01-01'), new Date('2099-01-01'));
    const { errors } = runSuite(project, ['libexample.so'], ['--working-directory', folder]);
    expect(errors).toEqual(['loaded-from-outside libexample.so']);
  });

  test('fail with a library from their library path', () => {
    const project = onLinux();
    const flags = ['--env', `LD_LIBRARY_PATH=${dirname(project.plugin)}`];
    const { errors, stderr } = runSuite(project, ['plugin'], flags);
    expect(errors).toEqual(['loaded-from-outside libplugin.so']);
    expect(stderr).toContain('${LD_LIBRARY_PATH}/libplugin.so');
  });
});

describeWith([...LINUX.needs, ...PODMAN_NEEDS, tools.java25], "a project's tests in a container", () => {
  test('read the checkout and leave a report', () => {
    const podman = privatePodman();
    podman.addImage(OLD_IMAGE, OLD_ROOT);
    const flags = ['--container', OLD_IMAGE, '--container-engine', podman.program];
    const log = expectReport(onLinux(), [...flags, '--java', resolve(tools.java25, '../..')]);
    expect(log).toContain('The key is ${KEY}');
  });
});

describeWith(WINDOWS.needs, "a project's tests on Windows", () => {
  test('leave a report, and fail with a DLL that Windows found in the working directory', () => {
    const project = projectOn(WINDOWS);
    const given = [
      '--working-directory',
      checkoutWith(project.plugin),
      '--env',
      'REPORT=report.xml',
      '--env',
      `KEY=${SECRET}`,
    ];
    const { errors, result, stderr } = runSuite(
      project,
      ['copy', 'tell', 'plugin'],
      [...WINDOWS.smokeTestFlags, ...given],
    );
    expect(errors).toEqual(['loaded-from-outside plugin.dll']);
    expect(result.tests).toMatchObject([{ mainClass: { ok: true, counts: { passed: 2 } } }]);
    expect(stderr).toContain('The key is ${KEY}');
    expect(stderr).not.toContain('battery');
  });
});
