import { basename } from 'node:path';
import { withTemporaryFolder } from '../io/cleanup.ts';
import type { MergeOutput } from '../merge/output.ts';
import { type Outcome, unsettled } from '../model/result.ts';
import type { SmokeContext } from '../options/context.ts';
import type { BundleOptions } from '../options/options.ts';
import { collect } from './collect.ts';
import { merge } from './merge.ts';
import { smokeTest } from './smoke-test.ts';

/** The output takes its place only if the command passes. */
export function bundle(options: BundleOptions, output: MergeOutput, context: SmokeContext): Promise<Outcome> {
  return withTemporaryFolder(async (folder) => {
    // One machine does it all, so no other leg is expected to deliver.
    const collected = await collect(options.collect, folder, { ...context, leg: undefined });
    const parts = collected.platforms.flatMap(({ part }) =>
      part === undefined ? [] : { path: part, label: basename(part) },
    );
    if (parts.length === 0) return collected;

    const test = (_: Outcome, path: string) =>
      smokeTest(path, options.smokeTest, { ...context, output: output.path });
    const merged = await merge(parts, options.merge, output, context, test);
    const findings = [...unsettled(collected.findings, merged.tests), ...merged.findings];
    return { ...merged, findings, loader: (merged.bundle ?? merged.folder) && merged.loader };
  });
}
