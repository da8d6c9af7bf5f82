import { hasNativeMagic } from '../formats/native/read.ts';
import { isFolder, type Entry } from '../formats/zip/entry.ts';
import type { AndroidLibrary } from '../libraries/android.ts';
import type { Defect } from '../libraries/defect.ts';
import { linkSymbols } from '../libraries/link-symbols.ts';
import { headOf, sha256OfEntry, withLibraryBytes } from '../libraries/read-library.ts';
import { groupBy } from '../model/collections.ts';
import { leafOf } from '../model/glob.ts';
import type { UncheckedFile } from '../model/result.ts';
import { sharedBetweenLibcs } from './either-libc.ts';
import type { JarModel } from './model.ts';
import { placeAndroid } from './place-android.ts';
import { isNamedAsLibrary, placeLibrary, type Placed } from './place-library.ts';

/** By their first bytes, in hex. AIX's two are too short to go by without a library's name. */
const OTHER_FORMATS = [
  { magic: '01df', kind: 'an AIX library', needsName: true },
  { magic: '01f7', kind: 'an AIX library', needsName: true },
  { magic: '3c62696761663e', kind: 'an AIX archive' },
  { magic: '213c617263683e', kind: 'a static or import library' },
  { magic: '0061736d', kind: 'WebAssembly' },
];

const COMPRESSION = /\.(gz|xz|zst|bz2|lzma|lz4|br|7z)$/i;

/** Finds libraries by their content in a JAR that has a layout and a loader of its own. `outer` goes before each path. */
export async function scanOwnLayout(
  entries: readonly Entry[],
  outer: string,
): Promise<Pick<JarModel, 'folders' | 'android' | 'defects' | 'unchecked' | 'hasOtherPayload'>> {
  const unchecked: UncheckedFile[] = [];
  const defects: Defect[] = [];
  const placed: Placed[] = [];
  const android: AndroidLibrary[] = [];
  const compressed: string[] = [];
  let hasOtherPayload = false;
  const isAar = entries.some(({ name }) => name === 'AndroidManifest.xml');
  for (const entry of entries.filter((each) => !isFolder(each))) {
    const [name, path, size] = [leafOf(entry.name), outer + entry.name, entry.size];
    const head = await headOf(entry);
    const inflatedName = name.replace(COMPRESSION, '');
    const otherFormat = otherFormatOf(name, head);
    if (inflatedName !== name && isNamedAsLibrary(inflatedName)) {
      compressed.push(inflatedName);
      unchecked.push({ path, size, reason: 'it is compressed' });
    } else if (otherFormat) {
      unchecked.push({ path, size, reason: `it is ${otherFormat}` });
    } else if (isNamedAsLibrary(name) || hasNativeMagic(head)) {
      const placement = await withLibraryBytes(
        entry,
        (bytes) => placeAndroid(bytes, entry.name, path, isAar) ?? placeLibrary(bytes, entry.name, path),
      );
      if (placement.kind === 'placed') placed.push(...placement.libraries);
      else if (placement.kind === 'unchecked') unchecked.push({ path, size, reason: placement.reason });
      else if (placement.kind === 'android') {
        android.push(placement.library);
        unchecked.push({ path, size, reason: 'it is for Android, to which only some rules apply' });
      } else {
        const { kind, cause, platform } = placement;
        const unusable = platform && { name, path, size, sha256: await sha256OfEntry(entry) };
        defects.push({ kind, layout: 'own', entry: path, cause, platform, file: name, path, unusable });
        const reason =
          kind === 'not-a-library' ? 'it is not a shared library' : 'it is not built for what its path says';
        if (!platform) unchecked.push({ path, size, reason });
      }
    } else {
      hasOtherPayload ||= isPayload(entry.name, head);
    }
  }
  const byPlatform = groupBy(sharedBetweenLibcs(placed), ({ platform }) => platform);
  const folders = [...byPlatform].map(([platform, group]) => {
    const faulty = defects.filter((each) => (each.platform ?? platform) === platform);
    const unread = [...compressed, ...faulty.map(({ file }) => file)];
    const folder = { layout: 'own', platform, unread } as const;
    const examined = group.map(({ library }) => library);
    return { ...folder, libraries: linkSymbols(folder, examined) };
  });
  return { folders, android, defects, unchecked, hasOtherPayload };
}

function isPayload(path: string, head: Buffer): boolean {
  if (/^META-INF\/[^/]+\.(RSA|DSA|EC|kotlin_module)$/i.test(path)) return false;
  return head.includes(0) || head.toString('latin1', 0, 2) === '#!' || /\.(bat|cmd|ps1)$/i.test(path);
}

function otherFormatOf(name: string, head: Buffer): string | undefined {
  const hex = head.toString('hex');
  const named = isNamedAsLibrary(name) || name.endsWith('.a');
  return OTHER_FORMATS.find(({ magic, needsName }) => hex.startsWith(magic) && (named || !needsName))?.kind;
}
