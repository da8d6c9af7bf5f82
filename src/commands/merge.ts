import { join } from 'node:path';
import { classifiedPath } from '../formats/maven/classifiers.ts';
import { withTemporaryFolder } from '../io/cleanup.ts';
import { oneFile } from '../io/one-file.ts';
import { shown } from '../io/paths.ts';
import type { PendingFile } from '../io/pending-file.ts';
import type { PendingUpdate } from '../io/pending-update.ts';
import { assemble, jarsOf } from '../merge/assemble.ts';
import { filesOf, fillModules } from '../merge/folder/files.ts';
import { writeFolder } from '../merge/folder/write-folder.ts';
import { modelOfAssembly } from '../merge/jar-model.ts';
import { leadsWithModule } from '../merge/layout-lines.ts';
import { openInput, type OpenInput } from '../merge/open-input.ts';
import { isInPlace, refuseOutputInside, type MergeOutput } from '../merge/output.ts';
import { chooseParts } from '../merge/parts/attempts.ts';
import { OpenParts, type PartSource } from '../merge/parts/sources.ts';
import { chooseSettings, describeSettings } from '../merge/settings.ts';
import { writeJars } from '../merge/write-jars.ts';
import { uniqueBy } from '../model/collections.ts';
import { InputError, UsageError } from '../model/errors.ts';
import { type Outcome, unsettled } from '../model/result.ts';
import { compareText, count } from '../model/text.ts';
import { worthRepeating } from '../model/warnings.ts';
import type { Context } from '../options/context.ts';
import type { MergeOptions } from '../options/options.ts';
import { checkRelease } from '../report/comparison.ts';
import { fails } from '../rules/policy.ts';
import { dedupeAndWaive, runRules } from '../rules/runner.ts';
import { withBaseline, type Baseline } from '../scan/baseline.ts';
import { reportOf } from '../scan/platform-report.ts';
import { scanBeforeWriting } from '../scan/releases.ts';

/** A further check of a merge that has passed. `path` is the bundle as a JAR, under a temporary name. */
type Check = (merged: Outcome, path: string) => Promise<Findings> | Findings;
type Findings = Pick<Outcome, 'findings' | 'tests'>;

/** An outcome whose outputs have not yet taken their places. `files` has the bundle first. */
type Pending = Outcome & { files?: readonly PendingFile[]; update?: PendingUpdate };

/** The outputs take their places only if `check` passes too. */
export function merge(
  sources: readonly PartSource[],
  options: MergeOptions,
  output: MergeOutput,
  context: Context,
  check?: Check,
): Promise<Outcome> {
  return withTemporaryFolder(async (scratch) => {
    // A folder is checked as the JAR that the build would pack from it.
    const jarPath = output.isFolder ? check && join(scratch, 'bundle.jar') : output.path;
    const pending = await withBaseline(options.baseline, context.progress, (baseline) =>
      mergePending(sources, options, { ...output, jarPath }, { scratch, baseline }, context),
    );
    const { files = [], update, bundle, jars, folder, ...merged } = pending;
    if (!files[0] && !update) return merged;
    try {
      const checked = files[0] && (await check?.(merged, files[0].temporaryPath));
      const { findings: further = [], tests } = checked ?? {};
      const outcome = { ...merged, findings: [...unsettled(merged.findings, tests), ...further], tests };
      if (fails(outcome.findings, context.policy)) return outcome;
      if (update) {
        update.commit();
        return { ...outcome, folder };
      }
      // The bundle is committed last, so that it never stands beside the other JARs of an earlier merge.
      for (const file of files.toReversed()) file.commit();
      return { ...outcome, bundle, jars };
    } finally {
      for (const file of [...files, update]) file?.discard();
    }
  });
}

async function mergePending(
  sources: readonly PartSource[],
  options: MergeOptions,
  target: MergeOutput & { readonly jarPath: string | undefined },
  { scratch, baseline }: { readonly scratch: string; readonly baseline: Baseline | undefined },
  { policy: asked, progress }: Context,
): Promise<Pending> {
  const output = target.path;
  const open = new OpenParts(scratch);
  let input: OpenInput | undefined;
  try {
    if (sources.some(({ path }) => path === output))
      throw new UsageError(`The output ${shown(output)} is one of the parts. Choose another name.`);
    for (const source of uniqueBy(sources, ({ path }) => path)) await open.add(source);
    if (open.parts.length === 0)
      throw new InputError('bad-input', 'There is no part to merge.', {
        remedy: 'Give the files that collect wrote.',
      });
    const { current, chosen: parts } = await chooseParts(open.parts);

    const jar = options.jar === undefined ? undefined : oneFile(options.jar);
    refuseOutputInside(jar, target);
    input = await openInput(jar, options.manifest, target);
    const { original } = input;
    const folders = parts.map(({ folder }) => folder);
    const settings = chooseSettings(options, original, folders);
    for (const line of describeSettings(settings)) progress.say(line);
    const name = jar === undefined ? 'The JAR' : shown(jar);
    const assembly = await assemble(original, parts, settings, options.layout, name);
    const model = await modelOfAssembly(assembly);
    const unlimited = parts
      .filter(({ record }) => !record.hasFloorLimit)
      .map(({ record }) => record.platform);
    const policy = { ...asked, wideUseOn: unlimited };
    const expected = options.platforms;
    const placements = uniqueBy(
      assembly.ownLayout ? [...assembly.ownLayout.placements, ...original.placements] : [],
      ({ platform }) => platform,
    ).sort((a, b) => compareText(a.platform, b.platform));
    const present = [...model.folders, ...placements].map(({ platform }) => platform);
    const { current: release, last } =
      baseline?.path === undefined
        ? { current: { alone: model, withClasses: model }, last: undefined }
        : await scanBeforeWriting(assembly.entries, placements, baseline.path);
    const { findings: ofJar, ...comparison } = checkRelease(release, { baseline, last }, policy);
    const findings = [
      ...runRules('parts', { all: open.parts, current, expected }, policy),
      ...runRules('platforms', { command: 'merge', expected, present }, policy),
      ...runRules('assembly', assembly, policy),
      ...ofJar,
    ];
    const platforms = model.folders.map((folder) =>
      reportOf(folder, parts.find(({ record }) => record.platform === folder.platform)?.record),
    );
    if (fails(findings, policy)) return { platforms, findings, settings, ...comparison };

    const jars = await jarsOf(assembly, options.perPlatform);
    for (const { classifier } of jars.classified) {
      if (classifiedPath(output, classifier) === jar)
        throw new UsageError(`The JAR for ${classifier} would overwrite ${name}. Choose another output.`);
    }
    progress.say(`Merging ${count(parts.length, 'platform')}`);
    const collected = parts.flatMap(({ record }) => record.warnings ?? []);
    const repeated = worthRepeating(dedupeAndWaive([...collected, ...findings], policy));
    const record = { findings: repeated, placements };
    const merged = { platforms, findings, settings, ...comparison, loader: assembly.embedded?.report };
    if (!target.isFolder) return { ...merged, ...(await writeJars(output, jars, record, progress)) };

    const { files, entries } = options.layout.some(leadsWithModule)
      ? await fillModules(original, parts, options.layout)
      : { files: filesOf(jars.entries, placements), entries: jars.entries };
    const tested =
      target.jarPath === undefined
        ? undefined
        : await writeJars(target.jarPath, { ...jars, entries }, record, progress);
    const content = { files, binding: original.entries, isInPlace: isInPlace(jar, target) };
    return { ...merged, files: tested?.files, ...(await writeFolder(output, content, progress)) };
  } finally {
    open.close();
    input?.close();
  }
}
