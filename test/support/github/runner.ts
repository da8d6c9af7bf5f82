import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { EOL } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { projectRoot } from '../cache.ts';
import { scratch } from '../scratch.ts';
import { tools } from '../tools.ts';
import { inputVariables } from './action-inputs.ts';
import { startAdoptium } from './adoptium.ts';
import { contextsOf, contextVariables } from './contexts.ts';
import { parseOutputFile } from './output-file.ts';
import { toWindowsPath } from './wine-paths.ts';
import { annotationsIn, obeyedCommands } from './workflow-commands.ts';

const TIMEOUT_MS = 240_000;
const STEP_FILES = ['GITHUB_ENV', 'GITHUB_OUTPUT', 'GITHUB_PATH', 'GITHUB_STATE', 'GITHUB_STEP_SUMMARY'];

const HOST = {
  os: { darwin: 'macOS', win32: 'Windows' }[process.platform] ?? 'Linux',
  // The tests run on the runner's release of Node.
  node: [process.execPath],
  lineEnd: EOL,
  nativePath: (path) => path,
  variables: ({ PATH = '/usr/local/bin:/usr/bin:/bin', ...rest }) => ({
    PATH,
    NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE,
    ...rest,
  }),
};

const WINDOWS = {
  os: 'Windows',
  node: [tools.wine, tools.windowsNode],
  lineEnd: '\r\n',
  nativePath: toWindowsPath,
  // Wine makes its own PATH, and puts WINEPATH in front of it.
  variables: ({ PATH, ...rest }) => ({ WINEPATH: PATH, ...rest }),
};

const machines = new Map();

/** Steps with one workspace are steps of one job, so they share the runner's other folders too. */
function foldersBeside(workspace) {
  if (!machines.has(workspace)) {
    const root = scratch();
    const folders = { home: join(root, 'home'), temp: join(root, '_temp'), toolCache: join(root, '_tool') };
    for (const folder of Object.values(folders)) mkdirSync(folder);
    machines.set(workspace, folders);
  }
  return machines.get(workspace);
}

let emptyAdoptium;

/** A step that may download Java is always pointed at a loopback server: by default, one that has none. */
async function keepJavaDownloadsLocal(environment) {
  const variable = 'INPUT_JAVA-API-URL';
  if (!/smoke|bundle/i.test(environment.INPUT_MODE ?? '')) return;
  environment[variable] ||= (await (emptyAdoptium ??= startAdoptium())).url;
  if (!/^(http:\/\/)?127\.0\.0\.1:\d+(\/|$)/.test(environment[variable]))
    throw new Error(`java-api-url must be a loopback server, not ${environment[variable]}.`);
}

// The log is a file because Windows Node cannot write to a Unix pipe. It also keeps both streams in order.
async function runLogged([program, ...args], options, logFile) {
  const log = openSync(logFile, 'a');
  try {
    const child = spawn(program, args, { ...options, stdio: ['ignore', log, log], timeout: TIMEOUT_MS });
    const [status, signal] = await once(child, 'exit');
    if (signal) throw new Error(`The action ended with ${signal}:\n${readFileSync(logFile, 'utf8')}`);
    return status;
  } finally {
    closeSync(log);
  }
}

/**
 * Runs one step as GitHub's runner would: in its own process, with none of this one's environment.
 *
 * - `job`: `{ id, matrix, index, total, attempt, runner: { os, arch, name } }`, each optional.
 * - `artifacts`: the run's artifact service. Without it the step has none.
 * - `serverUrl`: the artifact client takes any host outside github.com, ghe.com and localhost for GHES.
 * - `windows`: on Windows Node under Wine. Paths in `with`, `env` and the outputs are then Windows paths.
 */
export async function runAction({
  with: inputs = {},
  job = {},
  workspace = scratch(),
  env = {},
  artifacts = undefined,
  serverUrl = 'https://github.localhost',
  windows = false,
  actionFolder = projectRoot,
} = {}) {
  const action = parse(readFileSync(join(actionFolder, 'action.yml'), 'utf8'));
  if (action.runs.using !== 'node24') throw new Error(`This runner has no ${action.runs.using}.`);

  const { os, node, lineEnd, nativePath, variables } = windows ? WINDOWS : HOST;
  const { home, temp, toolCache } = foldersBeside(workspace);
  const step = scratch(Object.fromEntries(STEP_FILES.map((name) => [name, ''])));
  const contexts = contextsOf(job, {
    os,
    serverUrl,
    workspace: nativePath(workspace),
    temp: nativePath(temp),
    toolCache: nativePath(toolCache),
  });
  const environment = variables({
    CI: 'true',
    GITHUB_ACTIONS: 'true',
    HOME: home,
    LANG: 'C.UTF-8',
    ...contextVariables(contexts),
    ...Object.fromEntries(STEP_FILES.map((name) => [name, nativePath(join(step, name))])),
    ...artifacts?.environmentForJob(Number(contexts.github.run_attempt)),
    ...inputVariables(action.inputs ?? {}, inputs, contexts),
    ...env,
  });

  await keepJavaDownloadsLocal(environment);

  const command = [...node, nativePath(join(actionFolder, action.runs.main))];
  const status = await runLogged(command, { cwd: workspace, env: environment }, join(step, 'log'));

  const read = (name) => readFileSync(join(step, name), 'utf8');
  const log = read('log');
  const commands = obeyedCommands(log);
  return {
    status,
    outputs: parseOutputFile(read('GITHUB_OUTPUT'), lineEnd),
    summary: read('GITHUB_STEP_SUMMARY'),
    exported: parseOutputFile(read('GITHUB_ENV'), lineEnd),
    addedToPath: read('GITHUB_PATH').split(lineEnd).filter(Boolean),
    log,
    commands,
    annotations: annotationsIn(commands),
    workspace,
  };
}
