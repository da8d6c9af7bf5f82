import { isClassEntry } from '../binding/binding.ts';
import { isBindingClass } from '../binding/class-summary.ts';
import { dotted, packageNameOf } from '../formats/classfile/names.ts';
import type { Attribute } from '../formats/jar/manifest.ts';
import type { RecordedJar } from '../formats/jar/merge-record.ts';
import { CLASSES_CLASSIFIER } from '../formats/maven/classifiers.ts';
import { LICENCES } from '../formats/sbom/names.ts';
import { loaderPackageOf } from '../formats/turnkey/embedded-names.ts';
import { folderOf, foldersAbove, turnKeyFolders } from '../formats/turnkey/layout.ts';
import { isFolder, storedEntry, type Entry } from '../formats/zip/entry.ts';
import { groupBy } from '../model/collections.ts';
import { classifierOf, PLATFORMS, slugOf, type Platform } from '../model/platform.ts';
import { sortedUnique } from '../model/text.ts';
import { exportsSomeOf } from '../scan/served-classes.ts';
import type { Assembly } from './assemble.ts';
import { manifestEntry } from './input-jar.ts';
import { attributesFor, platformJarsOf, type PerPlatform, type PlatformJar } from './platform-jars.ts';
import { inventoryFor } from './sbom/inventory.ts';

export interface ClassifiedJar {
  readonly classifier: string;
  /** None for the JAR of classes. */
  readonly platforms: readonly Platform[];
  readonly entries: readonly Entry[];
  /** What stage cannot tell from the bundle's entries. */
  readonly recorded?: RecordedJar;
}

/** The entries of a bundle, as a JAR of classes and one for each platform. */
export function splitByPlatform(assembly: Assembly, request: PerPlatform): ClassifiedJar[] {
  const { inventory, ownLayout } = assembly;
  // Each JAR gets an SBOM and licence texts for its own libraries alone.
  const inventoried = new Set(inventory?.entries.map(({ name }) => name));
  const entries = assembly.entries.filter(({ name }) => !inventoried.has(name));
  const withInventory = (held: readonly Entry[], classifier: string): Entry[] => [
    ...held,
    ...(inventory ? inventoryFor(inventory, held, classifier) : []),
  ];
  const places = ownLayout ? [] : turnKeyFolders(entries.map(({ name }) => name));
  // A universal library may lie at one path for two platforms.
  const placed = groupBy(
    (ownLayout?.folders ?? []).flatMap(({ platform, libraries }) =>
      libraries.map(({ name, path = name }) => ({ platform, path })),
    ),
    ({ path }) => path,
  );
  const platformsOf = (entry: Entry): Platform[] => {
    if (isClassEntry(entry)) return [];
    const inside = (folder: string): boolean => entry.name.startsWith(folder);
    if (inside(LICENCES)) return PLATFORMS.filter((each) => inside(`${LICENCES}${slugOf(each)}/`));
    const homes =
      placed.get(entry.name) ?? places.filter((place) => inside(folderOf(place.prefix, place.platform)));
    return homes.map(({ platform }) => platform);
  };
  const common = entries.filter((entry) => platformsOf(entry).length === 0);
  const notices = common.filter((entry) => entry.name.startsWith(LICENCES) && !isFolder(entry));

  const isUsual = request.classifiers.size + request.manifest.length === 0;
  const jarFor = (jar: PlatformJar): ClassifiedJar => {
    const own = entries.filter(
      (entry) => !isFolder(entry) && platformsOf(entry).some((each) => jar.platforms.includes(each)),
    );
    const files = withInventory([...notices, ...own], jar.classifier);
    const folders = sortedUnique(files.flatMap(({ name }) => foldersAbove(name)));
    const manifest = manifestEntry([
      moduleNameOf(packageOf(assembly), jar.platforms[0]),
      ...attributesFor(jar, request, assembly.folders),
    ]);
    return {
      ...jar,
      entries: [manifest, ...folders.map((name) => storedEntry(name)), ...files],
      recorded: isUsual ? undefined : { ...jar, manifestCrc32: manifest.crc32 },
    };
  };
  const occupied = new Set(common.flatMap((entry) => (isFolder(entry) ? [] : foldersAbove(entry.name))));
  const moved = [...places.map((place) => folderOf(place.prefix, place.platform)), ...placed.keys()];
  const vacated = new Set([
    ...moved.flatMap(foldersAbove),
    ...[...inventoried].flatMap((name) => foldersAbove(name).slice(1)),
  ]);
  const staying = common.filter(({ name }) => !vacated.has(name) || occupied.has(name));
  const platforms = [...places, ...(ownLayout?.folders ?? [])].map(({ platform }) => platform);
  return [
    { classifier: CLASSES_CLASSIFIER, platforms: [], entries: withInventory(staying, CLASSES_CLASSIFIER) },
    ...platformJarsOf(platforms, request).map(jarFor),
  ];
}

/** The prefix, or without one the package of a class of the binding. */
export function packageOf({
  settings,
  input,
  folders,
}: Pick<Assembly, 'settings' | 'input' | 'folders'>): string {
  if (settings.loader !== 'own') return settings.prefix;
  const { classes } = input.binding;
  const served = classes.find(exportsSomeOf(folders.flatMap(({ libraries }) => libraries)));
  const { name = '' } = served ?? classes.find(isBindingClass) ?? {};
  return packageNameOf(name) || (folders[0]?.libraries[0]?.name.replace(/\..*/, '') ?? 'library');
}

/**
 * Java would give all these JARs one module name, from the file name up to its version. The name has the usual
 * classifier, because one of the project's own, such as `native-64`, need not be valid there.
 */
function moduleNameOf(prefix: string, platform: Platform): Attribute {
  const value = `${dotted(loaderPackageOf(prefix))}.natives.${classifierOf(platform).replaceAll('-', '.')}`;
  return { name: 'Automatic-Module-Name', value };
}
