import { isClassEntry } from '../binding/binding.ts';
import { RECORDS } from '../formats/jar/folder-record.ts';
import { isSigned } from '../formats/jar/signature.ts';
import { belongsToLoader, loaderClassOf } from '../formats/turnkey/embedded-names.ts';
import type { Entry } from '../formats/zip/entry.ts';
import { haveSameContent, mergedInto, withJarFiles, type JarContents } from './jar-files.ts';
import type { TestedJar } from './tested-jar.ts';

/** How a bundle differs from what merge would make of the build's JAR. Each list has names of entries. */
export interface Comparison {
  readonly changedClasses: readonly string[];
  /** Only the build's JAR has them. */
  readonly missingClasses: readonly string[];
  /** Only the bundle has them. */
  readonly extraClasses: readonly string[];
  /** The build's other files that the bundle lacks, or has with other content. */
  readonly resources: readonly string[];
  /** jarsigner has signed the build's JAR, and not the bundle. */
  readonly losesSignature: boolean;
}

/** For a bundle without classes that goes beside the build's JAR. */
export const NO_DIFFERENCE: Comparison = {
  changedClasses: [],
  missingClasses: [],
  extraClasses: [],
  resources: [],
  losesSignature: false,
};

export const classesDiffer = ({ changedClasses, missingClasses, extraClasses }: Comparison): boolean =>
  changedClasses.length + missingClasses.length + extraClasses.length > 0;

export function compareWithBuild(bundle: TestedJar, builtJar: string): Promise<Comparison> {
  return withJarFiles(builtJar, async (jar) => {
    const { files: built, all } = jar;
    // The build may call merge itself, or an earlier run of stage may have put a bundle here.
    const merged = await mergedInto(jar);
    const { prefixes, repeatOn } = bundle.mergeEdits;
    const expected = await repeatOn([...built.values()]);
    // Another release of turnkey-bundle may have written the loader, so its classes are known by name alone.
    const isOwnClass = (entry: Entry): boolean =>
      isClassEntry(entry) &&
      !prefixes.some((prefix) => belongsToLoader(entry.name.replace(/\.class$/, ''), loaderClassOf(prefix)));

    const [changedClasses, missingClasses, resources]: [string[], string[], string[]] = [[], [], []];
    for (const entry of expected) {
      const tested = bundle.files.get(entry.name);
      if (tested && (await isSame(tested, entry, built))) continue;
      if (isOwnClass(entry)) (tested ? changedClasses : missingClasses).push(entry.name);
      else if (!isClassEntry(entry) && !merged.names.has(entry.name) && !isWrittenByMerge(bundle, entry.name))
        resources.push(entry.name);
    }
    const extraClasses = [...bundle.files.values()]
      .filter((entry) => isOwnClass(entry) && !built.has(entry.name))
      .map(({ name }) => name);
    const losesSignature = isSigned(all) && !isSigned(bundle.all);
    return { changedClasses, missingClasses, extraClasses, resources, losesSignature };
  });
}

/** A class that merge has left alone is the build's too, even if this release would have edited it. */
async function isSame(tested: Entry, expected: Entry, built: JarContents['files']): Promise<boolean> {
  const original = built.get(expected.name) ?? expected;
  return (await haveSameContent(tested, expected)) || haveSameContent(tested, original);
}

/** A build's JAR may hold the library of the machine that built it, which merge replaces. */
function isWrittenByMerge({ folders, record: { placements } }: TestedJar, name: string): boolean {
  return (
    name.startsWith(RECORDS) ||
    folders.some((folder) => folder.layout === 'turnkey' && name.startsWith(folder.location?.path ?? '/')) ||
    (placements.length > 0 && folders.some(({ libraries }) => libraries.some(({ path }) => path === name)))
  );
}
