import { storedEntry } from '../../src/formats/zip/entry.ts';
import { FoundFolder } from '../../src/merge/folder/found-folder.ts';
import { writeFolder } from '../../src/merge/folder/write-folder.ts';
import { filesBelow } from '../support/folders.ts';
import { scratch } from '../support/scratch.ts';

const USERS = { 'A.class': 'the class A as it was compiled', 'B.class': 'the class B as it was compiled' };
const RUNS = [
  { 'A.class': 'the class A as it was edited', 'a/one.so': '1', 'a/both.so': '1' },
  {
    'A.class': 'the class A, edited in another way',
    'B.class': 'B edited',
    'b/two.so': '2',
    'a/both.so': '2',
  },
  { 'c/three.so': '3' },
];

const entriesOf = (files) =>
  Object.entries(files).map(([name, text]) => storedEntry(name, Buffer.from(text)));

async function pending(folder, run) {
  const found = new FoundFolder(folder);
  const binding = Object.keys(USERS).map((name) => found.originalAt(name));
  const files = [...binding.filter(({ name }) => !(name in run)), ...entriesOf(run)];
  return (await writeFolder(folder, { files, binding, isInPlace: true }, { advance() {} })).update;
}

test.each([0, 1, 2])(
  'after a kill at any step, run %i gives what it gives in a clean folder',
  async (next) => {
    const clean = scratch(USERS);
    (await pending(clean, RUNS[next])).commit();
    for (let done = 0, total = 1; done <= total; done++) {
      const folder = scratch(USERS);
      (await pending(folder, RUNS[0])).commit();
      const killed = await pending(folder, RUNS[1]);
      total = killed.steps.length;
      // Reading the step at which it dies throws, and nobody cleans up.
      Object.defineProperty(killed.steps, done, {
        get() {
          throw new Error('killed');
        },
      });
      expect(() => killed.commit()).toThrow('killed');
      (await pending(folder, RUNS[next])).commit();
      expect(filesBelow(folder)).toEqual(filesBelow(clean));
    }
  },
);
