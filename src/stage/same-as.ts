// Compares a JAR that a release job has built again with the one that the gate tested.
import { isClassEntry } from '../binding/binding.ts';
import { isModuleInfo } from '../formats/classfile/module-info.ts';
import { MANIFEST_NAME, parseManifest } from '../formats/jar/manifest.ts';
import { hasLibraryName, hasNativeMagic } from '../formats/native/read.ts';
import { contentOf, readEntry, type Entry } from '../formats/zip/entry.ts';
import { headOf } from '../libraries/read-library.ts';
import { sha256OfChunks } from '../model/digest.ts';
import { sortedUnique } from '../model/text.ts';
import { haveSameContent, withJarFiles, type JarContents } from './jar-files.ts';

export interface Difference {
  readonly name: string;
  readonly kind: 'changed' | 'added' | 'absent';
  /** A class, a library, or what tells a loader about the libraries. */
  readonly isCode: boolean;
}

/** What a build writes about itself, which may have its time and its machine. No program depends on it. */
const DESCRIBES_BUILD =
  /^META-INF\/(maven\/|sbom\/|turnkey-bundle\/|INDEX\.LIST$|build-info\.properties$)|^git\.properties$/;

export const differencesFrom = (testedPath: string, path: string): Promise<Difference[]> =>
  withJarFiles(testedPath, async (testedJar) => {
    const tested = testedJar.files;
    const wasMultiRelease = await isMultiRelease(testedJar);
    // Read here, so that damage is blamed on this JAR.
    const expected = await digestsOf(tested);
    return withJarFiles(path, async (jar) => {
      const { files } = jar;
      const actual = await digestsOf(files);
      const names = sortedUnique([...tested.keys(), ...files.keys()]);
      const differences: Difference[] = [];
      for (const name of names.filter((each) => expected.get(each) !== actual.get(each))) {
        const [before, now] = [tested.get(name), files.get(name)];
        // The jar tool adds a list of packages.
        if (before && now && isModuleInfo(name) && (await haveSameContent(before, now))) continue;
        const isCode = (await holdsCode(before)) || (await holdsCode(now));
        if (isCode || !DESCRIBES_BUILD.test(name))
          differences.push({ name, kind: before ? (now ? 'changed' : 'absent') : 'added', isCode });
      }
      if (wasMultiRelease !== (await isMultiRelease(jar)))
        differences.push({ name: `Multi-Release in ${MANIFEST_NAME}`, kind: 'changed', isCode: true });
      return differences;
    });
  });

/** Whether Java takes the files under META-INF/versions/ in place of the others. */
async function isMultiRelease({ files, manifest }: JarContents): Promise<boolean> {
  if (!manifest || ![...files.keys()].some((name) => name.startsWith('META-INF/versions/'))) return false;
  const [main = []] = parseManifest(await readEntry(manifest)).sections;
  return main.findLast(({ name }) => name.toLowerCase() === 'multi-release')?.value.toLowerCase() === 'true';
}

async function digestsOf(files: ReadonlyMap<string, Entry>): Promise<Map<string, string>> {
  const digests = new Map<string, string>();
  for (const [name, entry] of files) digests.set(name, await sha256OfChunks(contentOf(entry)));
  return digests;
}

const holdsCode = async (entry: Entry | undefined): Promise<boolean> =>
  entry !== undefined &&
  (isClassEntry(entry) ||
    hasLibraryName(entry.name.replace(/\.(gz|xz|zst|zip)$/, '')) ||
    /\.jar$|\/turnkey\.(xml|index|catalog)$/.test(entry.name) ||
    hasNativeMagic(await headOf(entry)));
