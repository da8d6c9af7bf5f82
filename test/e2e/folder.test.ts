import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { examplePart, succeed, turnkey } from '../support/cli.ts';
import { classesFolder, filesBelow } from '../support/folders.ts';
import { passing, step } from '../support/github/workflow-run.ts';
import { compileJava, compileLibrary, jarOf } from '../support/java.ts';
import { describeWith } from '../support/needs.ts';
import { run } from '../support/process.ts';
import { scratch } from '../support/scratch.ts';

const binding = (load) => ({
  'com/example/Example.java': `package com.example;
    public class Example {
      static { ${load} }
      public static native int answer();
      public static void main(String[] args) { System.out.print(answer()); }
    }`,
});

const OWN_LOADER = `try (java.io.InputStream in = Example.class.getResourceAsStream("/native/linux/amd64/libexample.so")) {
  java.nio.file.Path file = java.nio.file.Paths.get("unpacked.so").toAbsolutePath();
  java.nio.file.Files.copy(in, file);
  System.load(file.toString());
} catch (java.io.IOException e) { throw new Error(e); }`;

describeWith(['gcc', 'javac', 'jar'], 'a folder as the output', () => {
  const env = { ...process.env, XDG_CACHE_HOME: scratch() };
  const java = (...args) => run('java', args, { cwd: scratch(), env });
  const library = (answer, name = 'answer') =>
    compileLibrary(
      join(scratch(), 'libexample.so'),
      `int Java_com_example_Example_${name}(void) { return ${answer}; }`,
    );

  test('serves a loader of its own as resources', () => {
    const cwd = scratch();
    succeed(['collect', library(42)], { cwd });
    succeed(['merge', 'parts', '--layout', 'native/{os}/{arch}/', '--output', 'resources/'], { cwd, env });
    const classPath = `${compileJava(binding(OWN_LOADER))}:${join(cwd, 'resources')}`;
    expect(java('-cp', classPath, 'com.example.Example')).toBe('42');
  });

  test('is written by the action too, which then has no bundle to pass on', async () => {
    const folder = classesFolder();
    const inputs = { mode: 'merge', parts: examplePart('linux-amd64'), jar: folder, output: folder };
    const { outputs } = await passing(step({ with: inputs }));
    expect(existsSync(join(folder, 'com/example/linux/amd64/libexample.so'))).toBe(true);
    expect(outputs.bundle).toBeUndefined();
  });

  test('serves a module in place, again and again', () => {
    const sources = { ...binding('System.loadLibrary("example");'), 'module-info.java': 'module example {}' };
    const compiled = compileJava(sources, [], ['--release', '9']);
    const cwd = scratch();
    const classes = join(cwd, 'classes');
    const compile = () => cpSync(compiled, classes, { recursive: true });
    const into = ['--jar', 'classes', '--prefix', 'com.example.natives', '--output', 'classes'];
    const merge = () => succeed(['merge', 'parts', ...into], { cwd, env });
    const answer = (path) => java('-p', path, '-m', 'example/com.example.Example');

    compile();
    expect(turnkey(['bundle', library(41), ...into, '--main-class', 'Absent'], { cwd, env }).status).toBe(1);
    expect(filesBelow(classes)).toEqual(filesBelow(compiled));
    expect(existsSync(join(classes, 'META-INF'))).toBe(false);
    expect(succeed(['bundle', library(41), ...into], { cwd, env }).result.tests).toMatchObject([
      { status: 'passed' },
    ]);
    expect(answer(classes)).toBe('41');

    compile();
    succeed(['collect', library(42)], { cwd });
    merge();
    const first = filesBelow(classes);
    const again = merge();
    expect(again.stderr).not.toContain('Merging');
    expect(again.result.folder.written).toEqual([]);
    expect(filesBelow(classes)).toEqual(first);

    const jar = jarOf(classes);
    expect(answer(jar)).toBe('42');
    expect(succeed(['smoke-test', jar], { env }).warnings).toEqual([]);
  });
});
