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
  if (mainClass === undefined && mainArguments.some(Boolean))
    throw given.invalid('main-arg', `needs ${given.label('main-class')}, the class that gets the arguments.`);
  return mainClass === undefined ? undefined : { name: mainClass, arguments: mainArguments };
}
