import { supportClassesUsedBy } from '../binding/class-summary.ts';
import { dotted } from '../formats/classfile/names.ts';
import { lostIn, mergedFilesOf } from '../formats/jar/merged-files.ts';
import { folderOf } from '../formats/turnkey/layout.ts';
import type { Entry } from '../formats/zip/entry.ts';
import type { Defect } from '../libraries/defect.ts';
import type { NativeFolder } from '../libraries/folder.ts';
import { InputError } from '../model/errors.ts';
import type { MergeSettings, PrefixSettings } from '../model/result.ts';
import { compareText } from '../model/text.ts';
import { option, say } from '../model/wording.ts';
import { listPlatformFolders } from './embedded/edit-classes.ts';
import { embedLoader, hasEmbeddedLoader, type Embedded } from './embedded/embed.ts';
import { loaderTables, withCatalog } from './embedded/tables.ts';
import { keptFolders, nativeEntries, noticeEntries } from './entries.ts';
import type { InputJar } from './input-jar.ts';
import { readJarPoms, type JarPom } from './jar-poms.ts';
import type { LayoutLine } from './layout-lines.ts';
import { findLibraryCopies, type LibraryCopy } from './library-copies.ts';
import { layOut, type OwnLayout } from './own-layout.ts';
import type { Part } from './parts/read.ts';
import { packageOf, splitByPlatform } from './per-platform.ts';
import { classifierIn, type PerPlatform } from './platform-jars.ts';
import { combineWithInventory, type Inventory } from './sbom/inventory.ts';
import type { Jars } from './write-jars.ts';

/** A bundle that has been put together, and is not yet written. */
export interface Assembly {
  /** What messages call the binding's JAR. */
  readonly file: string;
  readonly settings: MergeSettings;
  /** The binding's JAR, with the edits that its loader needs. */
  readonly input: InputJar;
  /** The manifest first. */
  readonly entries: readonly Entry[];
  /** Those of the parts, and those that an earlier bundle keeps under the prefix. Sorted by platform. */
  readonly folders: readonly NativeFolder[];
  /** Of the folders that an earlier bundle keeps. */
  readonly defects: readonly Defect[];
  /** The binding's entries that the parts replace with other content. */
  readonly replaced: readonly string[];
  /** The binding's own builds of the parts' libraries, which stay. */
  readonly copies: readonly LibraryCopy[];
  /** Read only for a JAR that uses turnkey-support. */
  readonly poms: readonly JarPom[];
  readonly embedded?: Pick<Embedded, 'report' | 'unedited'>;
  readonly ownLayout?: OwnLayout;
  /** Absent if no part knows of packages. */
  readonly inventory?: Inventory;
}

/** What a kind of loader makes of the parts. */
type Loaded = Pick<Assembly, 'input' | 'folders' | 'defects' | 'embedded' | 'ownLayout'> & {
  readonly added: readonly Entry[];
};

export async function assemble(
  original: InputJar,
  parts: readonly Part[],
  settings: MergeSettings,
  layout: readonly LayoutLine[],
  file: string,
): Promise<Assembly> {
  const { added, folders, ...loaded } =
    settings.loader === 'own'
      ? forOwnLoader(original, parts, layout)
      : await underPrefix(original, parts, settings, file);
  const { input } = loaded;
  const { entries, replaced, inventory } = await combineWithInventory(
    { input, added: [...noticeEntries(parts), ...added], folders, parts },
    dotted(packageOf({ settings, input, folders })),
    file,
  );
  const ofBinding = new Set(input.entries);
  const kept = entries.filter((entry) => ofBinding.has(entry));
  const usesSupport = input.binding.classes.some((each) => supportClassesUsedBy(each).length > 0);
  return {
    ...loaded,
    file,
    settings,
    entries: [input.manifest, ...entries],
    folders: [...folders].sort((a, b) => compareText(a.platform, b.platform)),
    replaced,
    copies: await findLibraryCopies(kept, parts, folders),
    inventory,
    poms: usesSupport ? await readJarPoms(input.entries) : [],
  };
}

function forOwnLoader(input: InputJar, parts: readonly Part[], layout: readonly LayoutLine[]): Loaded {
  const ownLayout = layOut(parts, layout);
  return { input, added: ownLayout.entries, folders: ownLayout.folders, defects: [], ownLayout };
}

async function underPrefix(
  original: InputJar,
  parts: readonly Part[],
  { prefix, loader }: PrefixSettings,
  file: string,
): Promise<Loaded> {
  if (loader !== 'embedded' && hasEmbeddedLoader(original.binding, prefix)) {
    throw new InputError(
      'bad-input',
      `${file} has the embedded loader, which would not know of these parts.`,
      {
        file,
        remedy: say`Merge with ${option('loader', 'embedded')}, or start from the JAR that your build made.`,
      },
    );
  }
  const { folders: kept, defects } = await keptFolders(original.entries, parts, prefix);
  const folders = [
    ...parts.map(({ folder }) => ({
      ...folder,
      location: { prefix, path: folderOf(prefix, folder.platform) },
    })),
    ...kept,
  ].sort((a, b) => compareText(a.platform, b.platform));
  const natives = nativeEntries(parts, prefix);
  if (loader === 'turnkey') return { input: original, added: natives, folders, defects };

  const tables = loaderTables(folders, prefix, [...original.entries, ...natives]);
  const embedded = await embedLoader(original, folders, tables, prefix, file);
  return { input: embedded.input, added: [...natives, ...embedded.added], folders, defects, embedded };
}

/** The bundle, and with `perPlatform` the further JARs. */
export async function jarsOf(assembly: Assembly, perPlatform: PerPlatform | undefined): Promise<Jars> {
  const { input, settings, folders } = assembly;
  const prefix = settings.loader === 'embedded' ? settings.prefix : undefined;
  const entries =
    perPlatform && prefix !== undefined
      ? withCatalog(assembly.entries, folders, prefix, (platform) => classifierIn(perPlatform, platform))
      : assembly.entries;
  const finish = async (own: readonly Entry[]): Promise<readonly Entry[]> =>
    prefix === undefined ? own : await listPlatformFolders(own, prefix);
  const jars = perPlatform ? splitByPlatform({ ...assembly, entries }, perPlatform) : [];
  const earlier = await mergedFilesOf(input.entries, input.placements);
  return {
    preamble: input.preamble,
    entries: await finish(entries),
    classified: await Promise.all(jars.map(async (jar) => ({ ...jar, entries: await finish(jar.entries) }))),
    superseded: lostIn(entries, earlier.libraries),
  };
}
