import { existsSync, readFileSync } from 'node:fs';
import { withVariableFlags } from '../../../src/smoke-test/container/variables.ts';

test("the user's variables replace ours, and stay off the command line where they can", async () => {
  const ours = new Map(Object.entries({ HOME: '/tmp', LC_ALL: 'C' }));
  const users = new Map(Object.entries({ HOME: '/data', KEY: 'a=b #c', TEXT: 'one\ntwo' }));
  const file = await withVariableFlags(ours, users, async (flags) => {
    expect(flags).toEqual(['--env=LC_ALL=C', '--env=TEXT=one\ntwo', expect.stringMatching(/^--env-file=/)]);
    const path = flags[2].replace('--env-file=', '');
    expect(readFileSync(path, 'utf8')).toBe('HOME=/data\nKEY=a=b #c\n');
    return path;
  });
  expect(existsSync(file)).toBe(false);
});
