import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { stage } from '../../src/commands/stage.ts';
import { messageFor } from '../../src/model/wording.ts';
import { findingOf } from '../../src/report/result.ts';
import { examplePart, succeed } from '../support/in-process.ts';
import { scratch } from '../support/scratch.ts';
import { contentsOf, published } from './published.ts';

export const progress = { say() {}, advance() {}, relay() {} };
export const policy = { ignore: [], failOn: 'error' };

function once(make) {
  let value;
  return () => (value ??= make());
}

export const exampleParts = once(async () => [
  await examplePart('linux-amd64'),
  await examplePart('windows-amd64'),
]);

export async function bundleOf(jar, flags = [], from) {
  const output = join(scratch(), 'bundle.jar');
  await succeed(['merge', ...(from ?? (await exampleParts())), '--jar', jar, '--output', output, ...flags]);
  return output;
}

/** Each gives the bundle of what that tool published, with its per-platform JARs. Maven's has the embedded loader, and Gradle's calls TurnKey. */
export const bundles = Object.fromEntries(
  ['maven', 'gradle'].map((tool) => [tool, once(() => bundleOf(published(tool).jar, ['--per-platform']))]),
);

/** `said` has each finding as "severity rule: message". The result can be staged into in turn. */
export async function staged(bundle, { folder }, { classifier, ...overrides } = {}) {
  const output = join(scratch(), 'staged');
  const outcome = await stage(
    bundle,
    { repository: folder, output, classifier },
    { progress, policy: { ...policy, ...overrides } },
  ).catch((error) => ({ findings: [findingOf(error)] }));
  const said = outcome.findings.map((each) => `${each.severity} ${each.rule}: ${messageFor(each)}`);
  return {
    ...outcome,
    said,
    output,
    folder: output,
    files: existsSync(output) ? contentsOf(output) : undefined,
  };
}

export const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
