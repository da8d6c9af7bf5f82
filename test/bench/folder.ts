import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { projectRoot } from '../support/cache.ts';
import { measured, ours, race } from './measure.ts';

/** A merge of the example into its classes folder, as a build repeats it, beside a Node that does nothing. */
export function raceFolder(work, rounds) {
  const cwd = join(work, 'folder');
  mkdirSync(cwd);
  const prebuilt = join(projectRoot, 'examples/hello/prebuilt');
  new AdmZip(join(prebuilt, 'example.jar')).extractAllTo(join(cwd, 'classes'));
  const tree = join(prebuilt, 'linux-amd64');
  const collect = () =>
    ours(['collect', join(tree, 'libexample.so'), '--search-path', join(tree, 'deps')], cwd);
  const env = { ...process.env, XDG_CACHE_HOME: join(work, 'cache') };
  const merge = () =>
    ours(['merge', 'parts', '--jar', 'classes', '--loader', 'embedded', '--output', 'classes'], cwd, env);
  collect();
  merge();
  return race(
    {
      node: () => measured(process.execPath, ['-e', ''], { cwd }),
      unchanged() {
        collect();
        return merge();
      },
      touched() {
        utimesSync(join(cwd, 'classes/com/example/Demo.class'), new Date(), new Date());
        return merge();
      },
    },
    rounds,
  );
}
