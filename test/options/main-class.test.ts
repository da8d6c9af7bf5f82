import { join } from 'node:path';
import { Arguments } from '../../src/options/arguments.ts';
import { mainClassOf } from '../../src/options/main-class.ts';
import { scratch } from '../support/scratch.ts';

const parsed = (inputs, hasWords = false) =>
  mainClassOf(new Arguments({ given: (name) => [inputs[name] ?? []].flat(), label: String, hasWords }));
const variablesOf = (env, hasWords) =>
  Object.fromEntries(parsed({ 'main-class': 'A', env }, hasWords).variables);

test('a value is all that follows the first equals sign, and the last one of a name counts', () => {
  expect(variablesOf('A=1\n\n- B=x=y, z # w\n"C= c "\nA=')).toEqual({ A: '', B: 'x=y, z # w', C: ' c ' });
  expect(variablesOf(['A=one\ntwo ', ''], true)).toEqual({ A: 'one\ntwo ' });
});

test.each(['hunter2', 'KEY: hunter2', '=hunter2', 'KEY="hunter2\0', 'a hunter2=x'])(
  '%j is refused by its place, and is not repeated',
  (entry) => {
    const read = () => variablesOf(`A=1\n${entry}`);
    expect(read).toThrow(/^env takes NAME=VALUE.* Entry 2 of 2 /);
    expect(read).not.toThrow('hunter2');
  },
);

test.each([
  [{ env: 'A=1' }, 'env needs main-class'],
  [{ 'working-directory': '.' }, 'working-directory needs main-class'],
  [{ 'main-class': 'A', 'working-directory': join(scratch(), 'absent') }, 'absent, which does not exist'],
  [{ 'main-class': 'A', 'working-directory': import.meta.filename }, 'which is a file'],
])('refusal %#', (inputs, message) => {
  expect(() => parsed(inputs)).toThrow(message);
});
