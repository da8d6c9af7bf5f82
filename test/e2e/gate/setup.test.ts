import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { exampleJar } from '../../support/cli.ts';
import { toUnixPath } from '../../support/github/wine-paths.ts';
import { passing, startRun, step } from '../../support/github/workflow-run.ts';
import { describeWith } from '../../support/needs.ts';
import { attempt } from '../../support/process.ts';
import { scratch } from '../../support/scratch.ts';
import { tools } from '../../support/tools.ts';

const setUp = ({ artifacts } = {}, options = {}) =>
  passing(step({ with: { mode: 'setup' }, artifacts, ...options }));

test('gives a job the CLI without Node on PATH, and an empty folder while there are no parts', async () => {
  const { addedToPath, outputs, exported } = await setUp(await startRun());
  expect(exported).toEqual({ TURNKEY_PARTS: outputs.parts, TURNKEY_TESTED_JAR: outputs['tested-jar'] });
  expect(readdirSync(outputs.parts)).toEqual([]);
  const { status, stderr } = attempt('turnkey-bundle', ['inspect', outputs['tested-jar']], {
    env: { PATH: addedToPath[0] },
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('no-jar-has-passed-the-gate.jar')]);
});

test('merge fills a folder in place, and uploads nothing', async () => {
  const run = await startRun();
  await run.build(['linux-aarch64']);
  const workspace = scratch();
  new AdmZip(exampleJar).extractAllTo(join(workspace, 'classes'));
  const { outputs, summary } = await passing(run.merge({ jar: 'classes', output: 'classes' }, { workspace }));
  expect(outputs).toEqual({
    folder: join(workspace, 'classes'),
    platforms: 'linux/aarch64',
    result: outputs.result,
  });
  expect(summary).toMatch(/classes\/ \(\d+ files written/);
  expect(run.artifacts.artifacts).toHaveLength(1);
});

describeWith(['java'], 'the tested JAR', () => {
  test('is there only after a verdict that passed, and until a library is built again', async () => {
    const run = await startRun();
    const hasJar = async () => existsSync((await setUp(run)).outputs['tested-jar']);
    await run.build(['linux-amd64']);
    const merged = await passing(run.merge());
    await passing(run.smokeTest());
    expect(await hasJar()).toBe(false);
    await run.report({ platforms: 'osx/amd64' });
    expect(await hasJar()).toBe(false);

    run.attempt++;
    await passing(run.report());
    const { outputs } = await setUp(run);
    expect(readFileSync(outputs['tested-jar'])).toEqual(readFileSync(merged.outputs.bundle));

    run.attempt++;
    await run.build(['linux-amd64']);
    const again = await setUp(run);
    expect(existsSync(again.outputs['tested-jar'])).toBe(false);
    expect(readdirSync(again.outputs.parts)).toHaveLength(1);
  });
});

describeWith([tools.wine, tools.windowsNode], 'on Windows', () => {
  test('cmd finds the CLI and gets its exit status, also with no artifact service', async () => {
    const { addedToPath, log } = await setUp(undefined, { windows: true });
    expect(log).toContain('gets only the CLI');
    expect(readdirSync(toUnixPath(addedToPath[0]))).toContain('turnkey-bundle.cmd');
    // Node for Windows cannot write to a Unix pipe.
    const cwd = scratch({
      'call.cmd': '@call turnkey-bundle inspect "a b.jar" >log 2>&1\r\n@exit %errorlevel%\r\n',
    });
    const env = { ...process.env, WINEPATH: addedToPath[0] };
    const { status } = attempt(tools.wine, ['cmd', '/c', 'call.cmd'], { cwd, env, stdio: 'ignore' });
    expect([status, readFileSync(join(cwd, 'log'), 'utf8')]).toEqual([1, expect.stringContaining('a b.jar')]);
  });
});
