// JARs as projects build them for themselves. The results suit ../verdicts/expectations.ts.
import { readFileSync } from 'node:fs';
import { jarWith } from '../../support/inspect.ts';
import { tools } from '../../support/tools.ts';
import { Binding } from '../verdicts/binding.ts';
import { answer } from '../verdicts/sources.ts';

export const ENTRY = 'native/linux/amd64/libexample.so';
export const ELSEWHERE = 'native/linux/x86_64/libexample.so';

/** The statements of a loader as projects write them. */
export const ownLoader = ({
  path = `"${ENTRY}"`,
  stream = 'Example.class.getResourceAsStream("/" + path)',
  ifAbsent = 'throw new UnsatisfiedLinkError("there is no " + path);',
  afterwards = '',
} = {}) => `
  String path = ${path};
  try (java.io.InputStream in = ${stream}) {
    if (in == null) { ${ifAbsent} } else {
      java.nio.file.Path file = java.nio.file.Files.createTempDirectory("example").resolve("libexample.so");
      java.nio.file.Files.copy(in, file);
      System.load(file.toString());
      ${afterwards}
    }
  } catch (java.io.IOException failure) {
    throw new Error(failure);
  }`;

/** The content of a library. */
export const libraryOf = (source, options) => readFileSync(new Binding().library('example', source, options));

/** Compiles classes of com.example, and a user's program, as `Binding.classes` does. */
export function classesAndProgram(classes, { withJna, ...user } = {}) {
  const binding = new Binding();
  if (withJna) binding.dependencies.push(tools.jna);
  binding.classes(classes, user);
  return { entries: binding.entries, program: binding.program };
}

export function finishedJar(classes, { libraries = { [ENTRY]: libraryOf(answer()) }, ...options } = {}) {
  const { entries, program } = classesAndProgram(classes, options);
  return { jar: jarWith({ ...entries, ...libraries }), program };
}
