import { isFile, isFolder, shown } from '../io/paths.ts';
import type { MainClass } from '../smoke-test/jvm/main-class.ts';
import type { Arguments } from './arguments.ts';
import type { ParameterName } from './parameters.ts';

export function mainClassOf(given: Arguments<ParameterName>): MainClass | undefined {
  const mainClass = given
    .text('main-class')
    ?.replace(/\.class$/, '')
    .replaceAll('/', '.');
  if (mainClass !== undefined && !/^[\p{L}_$][\p{L}\p{N}\p{M}_$.]*$/u.test(mainClass)) {
    throw given.invalid(
      'main-class',
      `cannot be "${mainClass}". It takes the name of a class, such as com.example.Check.`,
    );
  }
  const mainArguments = given.programArguments('main-arg');
  const variables = variablesOf(given);
  const workingDirectory = given.path('working-directory');
  if (mainClass === undefined) {
    const needsClass = (name: ParameterName, what: string): Error =>
      given.invalid(name, `needs ${given.label('main-class')}, the class that ${what}.`);
    if (mainArguments.some(Boolean)) throw needsClass('main-arg', 'gets the arguments');
    if (variables.size > 0) throw needsClass('env', 'gets the variables');
    if (workingDirectory !== undefined) throw needsClass('working-directory', 'runs there');
    return undefined;
  }
  if (workingDirectory !== undefined && !isFolder(workingDirectory))
    throw given.invalid(
      'working-directory',
      `is ${shown(workingDirectory)}, which ${isFile(workingDirectory) ? 'is a file' : 'does not exist'}. Give the folder that your tests run in.`,
    );
  return { name: mainClass, arguments: mainArguments, workingDirectory, variables };
}

/** An error repeats nothing of what was typed, since any part of it may be a secret. */
function variablesOf(given: Arguments<ParameterName>): Map<string, string> {
  const entries = given.programArguments('env').filter(Boolean);
  return new Map(
    entries.map((entry, index) => {
      const [, name, value] = /^([A-Za-z_][\w.-]*)=([^\0]*)$/.exec(entry) ?? [];
      if (name !== undefined && value !== undefined) return [name, value];
      throw given.invalid(
        'env',
        `takes NAME=VALUE, with a name of letters, digits and _. Entry ${index + 1} of ${entries.length} is not of that form. It is not shown, since it may be secret.`,
      );
    }),
  );
}
