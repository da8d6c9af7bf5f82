import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { COMMANDS } from '../../src/options/parameters.ts';
import { exampleTree } from '../support/cli.ts';
import { cli, succeed, turnkey } from '../support/in-process.ts';

test.each([
  [[], /Name a command/],
  [['colect', 'a'], /Did you mean collect\?/],
  [['collect'], /libraries/],
  [['collect', 'a', '--serach-path', 'x'], /Did you mean --search-path\?/],
  [['collect', 'a', '--platform', 'linux/amd46'], /--platform .* Did you mean linux\/amd64\?/],
  [['collect', 'a', '--ignore', 'missing-dependancy'], /Did you mean missing-dependency\?/],
  [['collect', 'a', '--fail-on', 'warnings'], /Did you mean warning\?/],
  [['merge', 'a'], /--prefix is required/],
  [['merge', 'a', '--prefix', 'a', '--prefix', 'b'], /takes one value/],
  [['merge', 'a', '--prefix', 'a', '--manifest', 'No colon'], /not "Name: value"/],
  [['smoke-test', 'a.jar', '--timeout', 'soon'], /number of seconds/],
  [['merge', 'a', '--prefix', 'a', '--jar', ''], /--jar is empty/],
  [['smoke-test', 'a.jar', '--output', 'out/'], /not a folder/],
])('the wrong call %j exits with 2 and says why', async (args, message) => {
  const { status, errors, stderr } = await turnkey(args);
  expect({ status, errors }).toEqual({ status: 2, errors: ['usage'] });
  expect(stderr).toMatch(message);
});

test.each([
  ['bundle', 'libexample.so', '--prefix', 'a', '--output', 'libexample.so'],
  ['merge', 'linux-amd64.zip', '--prefix', 'a', '--output', 'linux-amd64.zip'],
  ['smoke-test', 'bundle.jar', '--output', 'bundle.jar'],
  ['smoke-test', 'bundle.jar', '--output', 'linux-amd64.zip'],
])('%s %s does not write over an input', async (...args) => {
  const cwd = exampleTree('linux-amd64');
  await succeed(['collect', 'example', '--search-path', 'deps', '--output', '.'], { cwd });
  await succeed(['merge', 'linux-amd64.zip', '--prefix', 'a'], { cwd });
  const before = readFileSync(join(cwd, args.at(-1)));
  expect((await turnkey(args, { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, args.at(-1)))).toEqual(before);
});

test('a pattern that just misses a name is a warning, and one for another platform is not', async () => {
  const args = ['collect', 'example', '--search-path', 'deps', '--exclude', 'libbase, nvcuda.dll'];
  const { result } = await succeed(args, { cwd: exampleTree('linux-amd64') });
  expect(result.findings.filter(({ rule }) => rule === 'unused-pattern')).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('Did you mean libbase.so.1?') },
    { severity: 'note', message: expect.stringContaining('nvcuda.dll') },
  ]);
});

test('--version prints the version', async () => {
  expect(await cli(['--version'])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
});

test.each(COMMANDS)('%s --help has an example', async (command) => {
  expect(await cli([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Example:\n  turnkey-bundle ${command} `),
  });
});

test('without --json, standard output stays empty', async () => {
  const { status, stdout, stderr } = await cli(['collect', 'example', '--search-path', 'deps'], {
    cwd: exampleTree('osx-amd64'),
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(stderr).toContain('parts/osx-amd64.zip');
});

test('a file name can steer neither a terminal nor a workflow runner', async () => {
  const cwd = exampleTree('linux-amd64');
  // Windows allows neither control characters nor colons in a name.
  const [name, escaped] =
    process.platform === 'win32' ? ['a\u202e', 'a\\u202e'] : ['a\x1b[2J\n::error::b', 'a\\u001b[2J'];
  renameSync(join(cwd, 'deps'), join(cwd, `${name} ##[error]c`));
  const { stderr } = await turnkey(['collect', 'example'], { cwd });
  expect(stderr).toContain(escaped);
  expect(stderr).not.toMatch(/^\s*::|##\[/m);
});

test('--json has no text that a workflow runner obeys, and still has the name', async () => {
  const { stdout } = await cli(['inspect', '##[error]a.jar', '--json']);
  expect(stdout).not.toContain('##[');
  expect(JSON.parse(stdout).findings[0].message).toContain('##[error]a.jar');
});
