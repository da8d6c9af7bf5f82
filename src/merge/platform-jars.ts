import type { Attribute } from '../formats/jar/manifest.ts';
import { isJni, type NativeFolder } from '../libraries/folder.ts';
import { bundledNeedsOf } from '../libraries/needs.ts';
import { groupBy } from '../model/collections.ts';
import { UsageError } from '../model/errors.ts';
import { classifierOf, cpuOf, systemOf, type Platform } from '../model/platform.ts';
import { someOf, sortedUnique } from '../model/text.ts';
import { option, say } from '../model/wording.ts';
import { templatesFor, type LayoutLine } from './layout-lines.ts';

/** What a project asks of its per-platform JARs. */
export interface PerPlatform {
  /** Its own. Other platforms have the usual ones. */
  readonly classifiers: ReadonlyMap<Platform, string>;
  /** Their values have placeholders. */
  readonly manifest: readonly Attribute[];
}

/** Platforms that have one classifier share a JAR, as the two CPUs of macOS often do. */
export interface PlatformJar {
  readonly classifier: string;
  readonly platforms: [Platform, ...Platform[]];
}

export const classifierIn = ({ classifiers }: PerPlatform, platform: Platform): string =>
  classifiers.get(platform) ?? classifierOf(platform);

export function platformJarsOf(platforms: readonly Platform[], request: PerPlatform): PlatformJar[] {
  // Windows and macOS take names that differ in case for one file.
  const groups = groupBy(sortedUnique(platforms), (each) => classifierIn(request, each).toLowerCase());
  return [...groups.values()].map((group) => {
    const [first, second] = group;
    const classifier = classifierIn(request, first);
    if (second && group.some((each) => request.classifiers.get(each) !== classifier))
      throw new UsageError(
        `The JARs of ${group.map((each) => `${each} (${classifierIn(request, each)})`).join(' and ')} would be one file.`,
        say`Give each its own name with ${option('classifier')}. To have them share a JAR, give each the same name, in the same case.`,
      );
    return { classifier, platforms: group };
  });
}

/** `{classifier}` has one meaning everywhere, so a platform with a classifier of the project's own gets lines with that. */
export function layoutWithClassifiers(lines: LayoutLine[], request: PerPlatform | undefined): LayoutLine[] {
  const own = request?.classifiers ?? new Map<Platform, string>();
  const filled = [...own].flatMap(([platform, classifier]) => {
    const named = lines.map((line) => ({
      ...line,
      template: line.template.replaceAll('{classifier}', classifier),
    }));
    return templatesFor(named, platform).map((template) => ({ platform, template }));
  });
  return [...lines.filter(({ platform }) => !platform || !own.has(platform)), ...filled];
}

/** The project's lines for one JAR's manifest, with their placeholders filled in. */
export function attributesFor(
  { classifier, platforms }: PlatformJar,
  { manifest }: PerPlatform,
  folders: readonly NativeFolder[],
): Attribute[] {
  const meanings = new Map([
    ['{os}', platforms.map(systemOf)],
    ['{arch}', platforms.map(cpuOf)],
    ['{classifier}', [classifier]],
    ['{file}', folders.filter(({ platform }) => platforms.includes(platform)).flatMap(rootNamesOf)],
  ]);
  return manifest.map(({ name, value }) => ({
    name,
    value: value.replace(/\{\w+\}/g, (placeholder) => {
      const all = sortedUnique(meanings.get(placeholder) ?? [placeholder]);
      if (all[0] !== undefined && all.length === 1) return all[0];
      throw new UsageError(
        say`${option('platform-manifest')} has ${placeholder} in ${name}, which in the JAR for ${classifier} could mean ${someOf(all) || 'nothing'}.`,
        `Write that line without ${placeholder}.`,
      );
    }),
  }));
}

/** The libraries that are there for Java. */
function rootNamesOf(folder: NativeFolder): string[] {
  const needed = new Set(bundledNeedsOf(folder).map(({ to }) => to.name));
  const exporting = folder.libraries.filter(isJni);
  const roots = exporting.length > 0 ? exporting : folder.libraries.filter(({ name }) => !needed.has(name));
  return roots.map(({ name }) => name);
}
