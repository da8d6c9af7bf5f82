import { labelOf, subjectOf } from '../../libraries/folder.ts';
import { bundledNeedsOf, isMissing, needsOf, type Need } from '../../libraries/needs.ts';
import { untagged } from '../../libraries/tags.ts';
import { unversioned } from '../../libraries/versioned-names.ts';
import { leafOf } from '../../model/glob.ts';
import { fileKey, type Platform } from '../../model/platform.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { error, type Problem } from '../rule.ts';
import type { Scopes } from '../scopes.ts';

const keyOf = (platform: Platform, name: string): string =>
  `${platform} ${fileKey(platform, unversioned(untagged(leafOf(name))))}`;

const missingIn = (jar: JarModel): (Need & { platform: Platform })[] =>
  flattened(jar).folders.flatMap((folder) =>
    needsOf(folder)
      .filter(isMissing)
      .map((need) => ({ ...need, platform: folder.platform })),
  );

/** Repeats `missing-dependency` as an error. Whatever a loader might find elsewhere, the baseline bundled this one. */
export function lostDependencies({ jar, baseline }: Scopes['baseline']): Problem[] {
  const bundled = new Map(
    flattened(baseline).folders.flatMap((folder) =>
      bundledNeedsOf(folder).map(({ dependency, to }) => [keyOf(folder.platform, dependency.name), to]),
    ),
  );
  const known = new Set(
    missingIn(baseline).map(({ platform, dependency }) => `${platform} ${dependency.name}`),
  );
  return missingIn(jar).flatMap(({ platform, from, dependency: { name } }) => {
    const old = bundled.get(keyOf(platform, name));
    if (!old || known.has(`${platform} ${name}`)) return [];
    return error(`${labelOf(from)} needs ${name}, which is no longer bundled.`, {
      rule: 'missing-dependency',
      ...subjectOf(platform, from),
      cause: name,
      details: [['in the baseline', labelOf(old)]],
      remedy: 'Ship it again. If it now comes from elsewhere, ignore this rule for that one release.',
    });
  });
}
