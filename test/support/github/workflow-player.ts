import { readFileSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { parse } from 'yaml';
import { projectRoot } from '../cache.ts';
import { scratch } from '../scratch.ts';
import { expand, expandAll, mapValues, shouldRun } from './workflow-expressions.ts';
import { playStep } from './workflow-steps.ts';

async function playLeg(definition, outer, { workspace = scratch(), ...options }) {
  const contexts = { ...outer, matrix: options.job.matrix ?? null, runner: { temp: scratch() }, steps: {} };
  let allIsWell = true;
  let log = '';
  let summary = '';
  let { env = {} } = options;
  for (const step of definition.steps) {
    if (!shouldRun(step, allIsWell, contexts)) continue;
    const done = await playStep(step, contexts, { ...options, workspace, env });
    env = { ...env, ...done.exported };
    for (const folder of done.addedToPath ?? [])
      env.PATH = folder + delimiter + (env.PATH ?? process.env.PATH);
    const outcome = done.status === 0 ? 'success' : 'failure';
    if (step.id) contexts.steps[step.id] = { outcome, outputs: done.outputs ?? {} };
    allIsWell &&= done.status === 0 || step['continue-on-error'] === true;
    log += done.log ?? '';
    summary += done.summary ?? '';
  }
  return { allIsWell, log, summary, outputs: expandAll(definition.outputs, contexts) };
}

/** A matrix is either a list of rows or one list of values. */
function rowsOf({ matrix }, contexts) {
  const { include, ...lists } =
    typeof matrix === 'string' ? JSON.parse(expand(matrix.replace('fromJSON', ''), contexts)) : matrix;
  const rows =
    include ?? Object.entries(lists).flatMap(([key, values]) => values.map((value) => ({ [key]: value })));
  if (rows.length === 0) throw new Error('GitHub refuses an empty matrix.');
  return rows;
}

async function playJob(id, definition, contexts, { dies = () => false, keeps = () => true, ...options }) {
  const rows = definition.strategy ? rowsOf(definition.strategy, contexts).filter(keeps) : [undefined];
  const legs = await Promise.all(
    rows.map((matrix, index, { length: total }) =>
      matrix && dies(matrix)
        ? { allIsWell: false }
        : playLeg(definition, contexts, { ...options, job: { id, matrix, index, total } }),
    ),
  );
  return {
    result: legs.every((leg) => leg.allIsWell) ? 'success' : 'failure',
    outputs: legs[0].outputs,
    summary: legs[0].summary,
    log: legs.map(({ log }) => log).join(''),
  };
}

async function playCall(definition, contexts, { alsoWith, alsoSecrets, ...options }) {
  const { jobs, outputs } = await playWorkflow(basename(definition.uses).replace(/@.*/, ''), {
    ...options,
    with: { ...expandAll(definition.with, contexts), ...alsoWith },
    secrets: { ...expandAll(definition.secrets, contexts), ...alsoSecrets },
  });
  const hasFailed = Object.values(jobs).some(({ result }) => result === 'failure');
  return { result: hasFailed ? 'failure' : 'success', outputs, jobs };
}

/**
 * Plays one of this project's workflows job by job, with GitHub's own expression evaluator. It knows only the
 * syntax that they use. `file` is relative to .github/workflows.
 *
 * - `dies(matrix)`: such a leg fails before its first step. `keeps(matrix)`: any other row is left out of its matrix.
 * - `standIn(script, { matrix, workspace })`: returns true if it has done the work of a `run` step, or a script to run in its place.
 * - `env`: the runners' own variables. `alsoWith`, `alsoSecrets`: further inputs and secrets for a workflow that this one calls.
 * - `without`: the jobs that are not played. `done`: those of an earlier play that stand, by their ids.
 */
export async function playWorkflow(
  file,
  { with: given = {}, secrets = {}, without = [], done = {}, ...options },
) {
  const workflow = parse(readFileSync(resolve(projectRoot, '.github/workflows', file), 'utf8'));
  const call = workflow.on.workflow_call ?? {};
  const inputs = mapValues(call.inputs, (input, name) => given[name] ?? input.default ?? '');
  const jobs = {};
  for (const [id, definition] of Object.entries(workflow.jobs)) {
    const needs = Object.fromEntries(
      [definition.needs ?? []]
        .flat()
        .map((name) => [name, { result: jobs[name].result, outputs: jobs[name].outputs }]),
    );
    const allIsWell = Object.values(needs).every(({ result }) => result === 'success');
    const contexts = { inputs, needs, secrets, vars: {} };
    if (id in done) jobs[id] = done[id];
    else if (without.includes(id) || !shouldRun(definition, allIsWell, contexts))
      jobs[id] = { result: 'skipped', outputs: {} };
    else if (definition.uses) jobs[id] = await playCall(definition, contexts, options);
    else jobs[id] = await playJob(id, definition, contexts, options);
  }
  return {
    jobs,
    outputs: expandAll(
      mapValues(call.outputs, ({ value }) => value),
      { jobs },
    ),
  };
}
