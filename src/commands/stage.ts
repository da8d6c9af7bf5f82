import { join } from 'node:path';
import { verifyEntry } from '../formats/zip/entry.ts';
import { shown } from '../io/paths.ts';
import { mergeEditsOf } from '../merge/embedded/repeat-edits.ts';
import type { BundleReport, Outcome } from '../model/result.ts';
import type { Context } from '../options/context.ts';
import type { StageOptions } from '../options/stage-options.ts';
import { fails } from '../rules/policy.ts';
import { runRules } from '../rules/runner.ts';
import type { JarModel } from '../scan/model.ts';
import { withBundle } from '../scan/open-bundle.ts';
import { reportOf } from '../scan/platform-report.ts';
import { overwrittenBy, refuseNamesakes, under, type Addition } from '../stage/additions.ts';
import { classifiedJarsOf } from '../stage/classified-jars.ts';
import { findTarget } from '../stage/find-target.ts';
import { withJarFiles } from '../stage/jar-files.ts';
import { coordinatesOf, pathOf } from '../stage/layout.ts';
import { planStage, totalSizeOf } from '../stage/plan.ts';
import { readRepository } from '../stage/read-repository.ts';
import { surveyOf } from '../stage/survey.ts';
import { writeStaged } from '../stage/write.ts';

export async function stage(
  path: string,
  { repository: root, output, classifier }: StageOptions,
  { policy, progress }: Context,
): Promise<Outcome> {
  const repository = await readRepository(root);
  return withBundle(path, async (bundle) => {
    const models: JarModel[] = [];
    for (const platform of bundle.platforms) models.push(await bundle.scan(platform));
    const folders = models.flatMap((model) => model.folders);
    const binding = await bundle.binding();
    const { target, classified, additions, overwritten } = await withJarFiles(path, async (jar) => {
      // Entries are compared by their checksums, which must therefore be true.
      for (const entry of jar.all) await verifyEntry(entry);
      const tested = {
        ...jar,
        path,
        folders,
        record: bundle.record,
        mergeEdits: mergeEditsOf(binding, folders),
      };
      const target = await findTarget(tested, repository, classifier);
      const classified = (await classifiedJarsOf(tested, bundle.platforms)).map((each) =>
        under(classifier, each),
      );
      const additions = [{ path, classifier }, ...classified] as const;
      refuseNamesakes(repository, target.component, additions);
      const overwritten = await overwrittenBy(additions, tested, repository, target.component);
      return { target, classified, additions, overwritten };
    });

    const { component } = target;
    const plan = await planStage(repository, component, additions);
    const survey = await surveyOf(repository, component, additions, { classes: binding.classes, folders });
    const staging = {
      ...target,
      file: shown(path),
      classifier,
      binding,
      repository,
      plan,
      overwritten,
      survey,
    };
    const findings = [
      ...runRules('staging', staging, policy),
      ...models.flatMap((model) => runRules('limits', model, policy)),
    ];
    const platforms = folders.map((folder) => reportOf(folder));
    if (fails(findings, policy)) return { platforms, findings };

    await writeStaged(plan, output, progress);
    const stagedJar = (jar: Addition): BundleReport => {
      const name = pathOf(component, 'jar', jar.classifier);
      const { size = 0, sha256 = '' } = plan.files.get(name)?.digests ?? {};
      return { path: join(output, name), size, sha256 };
    };
    const jars = classified.map((jar) => ({ ...jar, ...stagedJar(jar) }));
    return {
      platforms,
      findings,
      bundle: stagedJar(additions[0]),
      jars: jars.length > 0 ? jars : undefined,
      staged: {
        path: output,
        coordinates: coordinatesOf(component),
        files: plan.files.size,
        size: totalSizeOf(plan),
      },
    };
  });
}
