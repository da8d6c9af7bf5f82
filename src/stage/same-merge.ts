import { isClassEntry } from '../binding/binding.ts';
import { MANIFEST_NAME, parseManifest } from '../formats/jar/manifest.ts';
import { isSigned } from '../formats/jar/signature.ts';
import { parseSbom, type Sbom } from '../formats/sbom/cyclonedx.ts';
import { withoutClassifier } from '../formats/sbom/names.ts';
import { readEntry, verifyEntry, type Entry } from '../formats/zip/entry.ts';
import type { Classified } from '../model/result.ts';
import { haveSameContent, type JarContents } from './jar-files.ts';
import type { TestedJar } from './tested-jar.ts';

/** A JAR has an SBOM of its own libraries, under a name with its classifier. Gives the name of the bundle's. */
export const nameInBundle = (name: string, classifier: string, bundle: TestedJar): string =>
  bundle.files.has(name) ? name : withoutClassifier(name, classifier);

/** What shows that a JAR is not from the merge that made the bundle. Undefined if nothing does. */
export async function differenceFrom(
  bundle: TestedJar,
  jar: Classified & JarContents,
): Promise<string | undefined> {
  for (const entry of jar.files.values()) {
    await verifyEntry(entry);
    const tested = bundle.files.get(nameInBundle(entry.name, jar.classifier, bundle));
    if (!tested || (jar.platform && isClassEntry(entry))) return entry.name;
    const isSame =
      tested.name === entry.name ? await haveSameContent(entry, tested) : await isExcerpt(entry, tested, jar);
    if (!isSame) return entry.name;
  }
  // A platform's JAR has a manifest of its own.
  if (jar.platform) return undefined;
  if ((await attributesOf(jar.manifest)) !== (await attributesOf(bundle.manifest))) return MANIFEST_NAME;
  // jarsigner drops a launch script.
  return isSigned(bundle.all) || jar.preamble.equals(bundle.preamble) ? undefined : 'the launch script';
}

async function isExcerpt(excerpt: Entry, whole: Entry, { files: held }: JarContents): Promise<boolean> {
  const [own, all] = [parseSbom(await readEntry(excerpt)), parseSbom(await readEntry(whole))];
  const describe = ({ version, components }: Sbom): string =>
    JSON.stringify([
      version,
      components
        .filter(({ path }) => held.has(path))
        .map((each) => ({ ...each, needs: each.needs.filter((path) => held.has(path)) })),
    ]);
  return own !== undefined && all !== undefined && describe(own) === describe(all);
}

/** In an order of its own and without digests, since jarsigner may have rewritten the manifest. */
async function attributesOf(manifest: Entry | undefined): Promise<string> {
  if (!manifest) return '';
  const { sections } = parseManifest(await readEntry(manifest));
  return sections
    .flatMap((section, index) => {
      const [heading, ...rest] = section;
      return (index === 0 ? section : rest)
        .filter(({ name }) => index === 0 || !/-Digest$/i.test(name))
        .map(({ name, value }) => JSON.stringify([index > 0 && heading?.value, name.toLowerCase(), value]));
    })
    .sort()
    .join('\n');
}
