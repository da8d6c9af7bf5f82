import { cpSync, readFileSync } from 'node:fs';
import { basename, delimiter, join, matchesGlob, resolve } from 'node:path';
import AdmZip from 'adm-zip';
import { globSync } from 'tinyglobby';
import { expandGlob } from '../../../src/io/find-files.ts';
import { isFolder } from '../../../src/io/paths.ts';
import { writeWrapper } from '../../setup/wrapper.ts';
import { projectRoot } from '../cache.ts';
import { attempt } from '../process.ts';
import { scratch } from '../scratch.ts';
import { parseOutputFile } from './output-file.ts';
import { runAction } from './runner.ts';
import { expand, expandAll } from './workflow-expressions.ts';

const DONE = { status: 0 };

/** What GitHub's own actions do, as far as the workflows use them. */
const ACTIONS = {
  'actions/checkout'(_, { workspace }) {
    cpSync(join(projectRoot, 'examples/hello'), join(workspace, 'examples/hello'), { recursive: true });
    return DONE;
  },

  'actions/setup-java': () => DONE,

  'jreleaser/release-action': () => ({ ...DONE, log: 'JReleaser would upload now.\n' }),

  'actions/upload-artifact'({ name, path, 'if-no-files-found': ifNone }, { artifacts, workspace }) {
    const source = resolve(workspace, path);
    const files = isFolder(source)
      ? globSync('**', { cwd: source }).map((file) => [file, join(source, file)])
      : expandGlob(source).map((file) => [basename(file), file]);
    if (files.length === 0) return { status: ifNone === 'error' ? 1 : 0 };
    artifacts.add(name, Object.fromEntries(files.map(([file, from]) => [file, readFileSync(from)])));
    return DONE;
  },

  // A name must exist, and a pattern may match nothing.
  'actions/download-artifact'({ name, pattern, path = '.' }, { artifacts, workspace }) {
    const found = artifacts.artifacts.filter((each) =>
      name ? each.name === name : matchesGlob(each.name, pattern),
    );
    if (name && found.length === 0) return { status: 1, log: `Artifact '${name}' not found\n` };
    try {
      for (const each of found)
        new AdmZip(each.bytes).extractAllTo(resolve(workspace, path, found.length > 1 ? each.name : '.'));
      return DONE;
    } catch (error) {
      return { status: 1, log: `Unable to download artifact(s): ${error.message}\n` };
    }
  },
};

/** Runs a step's script. Its `sudo` only logs the command, so that nothing is installed. */
export function playScript(script, { workspace = scratch(), env = {} } = {}) {
  const folder = scratch({ summary: '', output: '' });
  writeWrapper(join(folder, 'bin/sudo'), ['echo', 'sudo']);
  const { status, stdout, stderr } = attempt(
    'bash',
    ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script],
    {
      cwd: workspace,
      env: {
        ...env,
        PATH: [join(folder, 'bin'), env.PATH ?? process.env.PATH].join(delimiter),
        GITHUB_STEP_SUMMARY: join(folder, 'summary'),
        GITHUB_ENV: join(folder, 'env'),
        GITHUB_OUTPUT: join(folder, 'output'),
      },
    },
  );
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  return { status, log: stdout + stderr, summary: read('summary'), outputs: parseOutputFile(read('output')) };
}

export async function playStep(step, contexts, { artifacts, job, workspace, env: ofRunner, standIn }) {
  const inputs = expandAll(step.with, contexts);
  const env = { ...ofRunner, ...expandAll(step.env, contexts) };
  if (step.run !== undefined) {
    const script = expand(step.run, contexts);
    const replacement = standIn?.(script, { matrix: job.matrix, workspace }) || script;
    return replacement === true ? DONE : playScript(replacement, { workspace, env });
  }
  if (['$/.', 'OWNER/turnkey-bundle@v0'].includes(step.uses))
    return runAction({ with: inputs, artifacts, job, workspace, env });
  const action = ACTIONS[step.uses.replace(/@.*/, '')];
  if (!action) throw new Error(`This runner cannot play ${step.uses}.`);
  return action(inputs, { artifacts, workspace });
}
