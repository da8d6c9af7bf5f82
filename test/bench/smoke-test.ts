import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/cache.ts';
import { run } from '../support/process.ts';
import { tools } from '../support/tools.ts';
import { measured, ours, race } from './measure.ts';

/** Its smoke test used one flat class path and the runner's locale, and tried no signal. */
export const PLAIN_TEST_COMMIT = '4aa9f5a';

const MAIN_CLASS = 'com.example.Example';

/** Times the example's smoke test, that of the earlier commit, and a plain run of the example's program. */
export function raceSmokeTests(work, rounds) {
  const prebuilt = join(projectRoot, 'examples/hello/prebuilt');
  const tree = join(prebuilt, 'linux-amd64');
  ours(['collect', join(tree, 'libexample.so'), '--search-path', join(tree, 'deps')], work);
  ours(['merge', 'parts', '--jar', join(prebuilt, 'example.jar')], work);
  mkdirSync(join(work, 'earlier'));
  run('git', ['archive', '--output', join(work, 'earlier.tar'), PLAIN_TEST_COMMIT, 'dist'], {
    cwd: projectRoot,
  });
  run('tar', ['-xf', 'earlier.tar', '-C', 'earlier'], { cwd: work });

  const test = ['smoke-test', 'bundle.jar'];
  const program = [`-Duser.home=${work}`, '-cp', `bundle.jar:${tools.turnkeySupport}`, MAIN_CLASS];
  return race(
    {
      program: () => measured('java', program, { cwd: work }),
      earlier: () => measured(process.execPath, ['earlier/dist/cli.js', ...test], { cwd: work }),
      alone: () => ours(test, work),
      withMain: () => ours([...test, '--main-class', MAIN_CLASS], work),
    },
    rounds,
  );
}
