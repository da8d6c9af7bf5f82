import { ClassFile, CONSTANT } from '../formats/classfile/class-file.ts';
import { isModuleInfo } from '../formats/classfile/module-info.ts';
import { MANIFEST_NAME } from '../formats/jar/manifest.ts';
import { parseMergeRecord } from '../formats/jar/merge-record.ts';
import { mergedFilesOf, type MergedFiles } from '../formats/jar/merged-files.ts';
import { JAR } from '../formats/zip/archive.ts';
import { isFolder, readEntry, type Entry } from '../formats/zip/entry.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { reading } from '../io/system-errors.ts';
import { InputError, unlessDamaged } from '../model/errors.ts';
import { PLATFORMS } from '../model/platform.ts';

export interface JarContents {
  readonly all: readonly Entry[];
  /** By name, without the manifest and a signature, which merge and jarsigner may change. */
  readonly files: ReadonlyMap<string, Entry>;
  readonly manifest: Entry | undefined;
  readonly preamble: Buffer;
  readonly comment: Buffer;
}

const MANIFEST_OR_SIGNATURE = /^META-INF\/(MANIFEST\.MF|[^/]+\.(SF|RSA|DSA|EC)|SIG-[^/]+)$/i;

/** What cannot be read inside `use` is blamed on this JAR. */
export function withJarFiles<T>(path: string, use: (jar: JarContents) => Promise<T> | T): Promise<T> {
  return reading(path, JAR, () =>
    withArchive(path, async (archive) => {
      const all = archive.entries;
      const files = all.filter((entry) => !isFolder(entry) && !MANIFEST_OR_SIGNATURE.test(entry.name));
      const manifest = all.findLast(({ name }) => name.toUpperCase() === MANIFEST_NAME);
      const byName = new Map(files.map((entry) => [entry.name, entry]));
      return use({ all, files: byName, manifest, preamble: archive.preamble(), comment: archive.comment });
    }),
  );
}

export const unlessUnreadable = <T>(read: Promise<T>): Promise<T | undefined> =>
  read.catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });

export const mergedInto = ({ all, comment }: JarContents): Promise<MergedFiles> =>
  mergedFilesOf(all, parseMergeRecord(comment).placements);

export async function haveSameContent(a: Entry, b: Entry): Promise<boolean> {
  if (a.crc32 === b.crc32 && a.size === b.size) return true;
  if (!isModuleInfo(a.name)) return false;
  const [first, second] = [await describeModule(a), await describeModule(b)];
  return first !== undefined && first === second;
}

/** Each JAR of a merge lists the platform folders that it holds as packages, so those are left out. */
async function describeModule(entry: Entry): Promise<string | undefined> {
  const bytes = await readEntry(entry);
  return unlessDamaged(() => {
    const file = new ClassFile(bytes);
    const texts = [...file.constants.keys()]
      .filter((index) => file.tagOf(index) === CONSTANT.Utf8)
      .map((index) => file.utf8(index))
      .filter((text) => !PLATFORMS.some((platform) => text.endsWith(`/${platform}`)));
    const attributes = file.attributes
      .filter(({ name }) => name !== 'ModulePackages')
      .map(({ offset, size }) => bytes.toString('hex', offset, offset + size));
    return JSON.stringify([file.javaVersion, texts, attributes]);
  });
}
