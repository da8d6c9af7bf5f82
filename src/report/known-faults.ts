import { causeOf, isWorse } from '../model/causes.ts';
import { groupBy } from '../model/collections.ts';
import type { Finding } from '../model/finding.ts';
import { leafOf } from '../model/glob.ts';
import type { Platform } from '../model/platform.ts';
import { someOf } from '../model/text.ts';

const TAG = /-[0-9a-f]{14}\b/g;

/** A release may change the version or the tag in a file's name, and its folder. */
const withoutVersions = (text: string): string =>
  text.replace(TAG, '').replace(/(?<=[-_.])v?\d+([-_.]\d+)*(?![a-z\d])/gi, '#');

/** A key and a name for each of its names, or else for its cause. Equal keys mean the same fault. */
function faultsIn(finding: Finding): [key: string, name: string][] {
  const { rule, platform = '', file = '', names = [causeOf(finding)] } = finding;
  const place = `${rule} ${platform} ${withoutVersions(leafOf(file))}`;
  return names.map((name) => [`${place}\n${name.replace(TAG, '')}`, name]);
}

/** The baseline's figures that a finding has gone past: those of the same file, or else the worst of its namesakes. */
function exceededBy({ measures = [], file, path }: Finding, earlier: readonly Finding[]): string[] {
  const same = earlier.filter((each) => each.file === file && each.path === path);
  const figures = (same.length > 0 ? same : earlier).flatMap((each) => each.measures ?? []);
  return measures.flatMap((now) => {
    const before = figures.filter(({ name }) => name === now.name);
    const isPast = before.every((each) => isWorse(now, each));
    return before[0] && isPast ? `${now.name} in the baseline: ${before[0].value}` : [];
  });
}

const isFault = ({ severity }: Finding): boolean => severity !== 'note';

/** Marks the findings that the baseline had too and that are no worse, and gives those of the baseline's that are gone. */
export function compareFaults(
  findings: readonly Finding[],
  earlier: readonly Finding[],
  platforms: readonly Platform[],
): { findings: Finding[]; mended: Finding[] } {
  const keyed = (all: readonly Finding[]) =>
    all.filter(isFault).flatMap((each) => faultsIn(each).map(([key]) => [key, each] as const));
  const [had, has] = [groupBy(keyed(earlier), ([key]) => key), new Map(keyed(findings))];
  return {
    findings: findings.map((finding) => {
      const faults = faultsIn(finding);
      const fresh = faults.filter(([key]) => !had.has(key)).map(([, name]) => name);
      if (!isFault(finding) || fresh.length === faults.length) return finding;
      const same = faults.flatMap(([key]) => had.get(key) ?? []).map(([, each]) => each);
      const news = exceededBy(finding, same);
      if (fresh.length > 0) news.unshift(`new since the baseline: ${someOf(fresh)}`);
      if (news.length === 0) return { ...finding, known: true, ignored: true };
      return { ...finding, details: [...news, ...(finding.details ?? [])] };
    }),
    // What went with its platform's libraries was not mended.
    mended: earlier.filter(
      (finding) =>
        isFault(finding) &&
        (!finding.platform || platforms.includes(finding.platform)) &&
        !faultsIn(finding).some(([key]) => has.has(key)),
    ),
  };
}

/** Without the findings that the comparison with the baseline has made too, with more evidence. */
export function withoutRepeated(findings: readonly Finding[], regressions: readonly Finding[]): Finding[] {
  const keyOf = (each: Finding): string =>
    JSON.stringify([each.rule, each.platform, each.file, each.path, causeOf(each)]);
  const repeated = new Set(regressions.map(keyOf));
  return findings.filter((each) => !repeated.has(keyOf(each)));
}
