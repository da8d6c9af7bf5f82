import { dirname, join } from 'node:path';
import { bundle } from '../commands/bundle.ts';
import { collect } from '../commands/collect.ts';
import { inspect } from '../commands/inspect.ts';
import { merge } from '../commands/merge.ts';
import { report } from '../commands/report.ts';
import { smokeTest } from '../commands/smoke-test.ts';
import { stage } from '../commands/stage.ts';
import { oneFile } from '../io/one-file.ts';
import { isFolder } from '../io/paths.ts';
import type { MergeOutput } from '../merge/output.ts';
import { findPartSources } from '../merge/parts/sources.ts';
import { leafOf } from '../model/glob.ts';
import { slugOf } from '../model/platform.ts';
import type { Outcome } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import {
  bundleOptions,
  collectOptions,
  inspectOptions,
  type MergeOptions,
  mergeOptions,
  reportOptions,
  type SmokeTestOptions,
  smokeTestOptions,
} from '../options/options.ts';
import { mergeOutput } from '../options/outputs.ts';
import { stageOptions } from '../options/stage-options.ts';
import { fails } from '../rules/policy.ts';
import { findResultSources } from '../smoke-test/result-files.ts';
import { RunStore } from './artifacts/store.ts';
import type { Mode } from './input-table.ts';
import type { Step } from './inputs.ts';
import { runnerJvms } from './jdk/runner-jvms.ts';
import { readTestPlaces, rowOfLeg, runnerOfLeg, smokeTestMatrix } from './matrix.ts';
import { setUp } from './setup/setup.ts';
import type { ReportFiles } from './test-reports.ts';
import { requirePassed } from './verdict.ts';

interface Job extends Step {
  readonly context: Context;
  readonly store: RunStore;
  readonly reports: ReportFiles;
  /** For files that later steps of the job may use. */
  readonly folder: string;
  readonly resultPath: string;
}

interface Done {
  readonly outcome: Outcome;
  readonly outputs?: Readonly<Record<string, string | undefined>>;
}

function testing({ context, given, folder, leg, reports }: Job, asked: SmokeTestOptions) {
  const { options, jvms } = reports.keptFrom(asked, runnerJvms(given, folder));
  return { options, context: { ...context, jvms, runner: runnerOfLeg(leg) } };
}

/** By default the bundle is called as the binding's JAR is, ready to be published in its place. */
function outputOf({ given, folder, name }: Job, options: MergeOptions): MergeOutput {
  return mergeOutput(given, options, () => {
    const jar = options.jar === undefined ? undefined : oneFile(options.jar);
    return join(folder, jar === undefined || isFolder(jar) ? `${name}.jar` : leafOf(jar));
  });
}

async function bundleToRead({ given, store }: Job): Promise<{ path: string; artifact?: string }> {
  const typed = given.text('bundle');
  return typed === undefined ? store.bundle() : { path: oneFile(typed) };
}

const platformsOf = ({ platforms }: Outcome): string =>
  [...new Set(platforms.map(({ platform }) => platform))].join('\n');

function bundleOutputs(outcome: Outcome, artifact: string | undefined): Done['outputs'] {
  const { bundle } = outcome;
  return bundle && { bundle: bundle.path, sha256: bundle.sha256, platforms: platformsOf(outcome), artifact };
}

async function publish(outcome: Outcome, { store }: Job): Promise<Done['outputs']> {
  const { bundle, folder, jars } = outcome;
  // A folder is not uploaded: the JAR that the build packs from it is the bundle.
  if (!bundle) return folder && { folder: folder.path, platforms: platformsOf(outcome) };
  const subject = bundle.sha256.slice(0, 12);
  const paths = jars?.map(({ path }) => path);
  // The per-platform JARs are uploaded first, so that no job finds the bundle without them.
  const classified = paths && {
    jars: paths.join('\n'),
    'jars-artifact': await store.put('jars', subject, ...paths),
  };
  return { ...bundleOutputs(outcome, await store.put('jar', subject, bundle.path)), ...classified };
}

export const MODES: Record<Mode, (job: Job) => Promise<Done>> = {
  async collect({ given, folder, context, store }) {
    const outcome = await collect(collectOptions(given), given.path('output') ?? folder, context);
    const parts = outcome.platforms.flatMap(({ platform, part }) =>
      part === undefined ? [] : { platform, part },
    );
    for (const { platform, part } of parts) await store.put('part', slugOf(platform), part);
    return {
      outcome,
      outputs: {
        platform: parts.map(({ platform }) => platform).join('\n'),
        part: parts.map(({ part }) => part).join('\n'),
      },
    };
  },

  async merge(job) {
    const { given, store, context } = job;
    const options = mergeOptions(given);
    const places = readTestPlaces(given);
    const output = outputOf(job, options);
    const typed = given.paths('parts');
    const sources = typed.length > 0 ? findPartSources(typed) : await store.parts();
    const matrixFor = ({ platforms }: Outcome) => smokeTestMatrix(platforms, places, context.policy);
    const outcome = await merge(sources, options, output, context, output.isFolder ? undefined : matrixFor);
    const matrix = outcome.bundle && { matrix: matrixFor(outcome).matrix };
    return { outcome, outputs: { ...(await publish(outcome, job)), ...matrix } };
  },

  async 'smoke-test'(job) {
    const row = rowOfLeg(job.leg);
    const { options, context } = testing(
      job,
      smokeTestOptions(job.given, job.given.text('container') ?? row.container),
    );
    const { path } = await bundleToRead(job);
    const platform = options.platform ?? row.platform;
    const outcome = await smokeTest(path, { ...options, platform }, { ...context, output: job.resultPath });
    return { outcome, outputs: { bundle: path, sha256: outcome.bundle?.sha256 } };
  },

  async report(job) {
    const { given, store } = job;
    const options = reportOptions(given);
    const { path, artifact } = await bundleToRead(job);
    const typed = given.paths('results');
    const results = typed.length > 0 ? findResultSources(typed) : await store.results();
    const outcome = await report(path, results, options, job.context);
    const jars = artifact && outcome.bundle && (await store.jarsOf(outcome.bundle.sha256));
    return {
      outcome,
      outputs: { ...bundleOutputs(outcome, artifact), ...(jars && { 'jars-artifact': jars }) },
    };
  },

  async inspect(job) {
    const options = inspectOptions(job.given);
    const { path, artifact } = await bundleToRead(job);
    const places = readTestPlaces(job.given);
    const inspected = await inspect(path, options, job.context);
    const { policy } = job.context;
    const { matrix, findings } = smokeTestMatrix(inspected.platforms, places, policy);
    // Only a JAR that is stored for smoke tests needs runners.
    const outcome = job.upload ? { ...inspected, findings: [...inspected.findings, ...findings] } : inspected;
    const isNew = job.upload && artifact === undefined && !fails(outcome.findings, policy);
    const outputs = isNew ? await publish(outcome, job) : bundleOutputs(outcome, artifact);
    return { outcome, outputs: { ...outputs, matrix } };
  },

  async bundle(job) {
    const asked = bundleOptions(job.given);
    const output = outputOf(job, asked.merge);
    const { options, context } = testing(job, asked.smokeTest);
    const outcome = await bundle({ ...asked, smokeTest: options }, output, context);
    return { outcome, outputs: await publish(outcome, job) };
  },

  async stage(job) {
    const { given, store } = job;
    const options = stageOptions(given, join(job.folder, 'staged'));
    const { path, artifact } = await bundleToRead(job);
    const typed = given.paths('results');
    const sha256 = await requirePassed(
      path,
      typed.length > 0 ? findResultSources(typed) : await store.verdicts(),
    );
    if (artifact !== undefined) await store.fetchJars(sha256, dirname(path));
    const outcome = await stage(path, options, job.context);
    const jars = outcome.jars?.map((jar) => jar.path).join('\n');
    return { outcome, outputs: { ...bundleOutputs(outcome, artifact), jars, staged: outcome.staged?.path } };
  },

  async setup({ store, folder }) {
    return { outcome: { platforms: [], findings: [] }, outputs: await setUp(store, folder) };
  },
};
