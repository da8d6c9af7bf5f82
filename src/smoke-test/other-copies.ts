// Finds the libraries that a JVM took from elsewhere, in place of the JAR's.
import { isJni, type BundledLibrary, type NativeFolder } from '../libraries/folder.ts';
import { isInJnaLayout } from '../libraries/jna-layout.ts';
import { bundledNeedsOf } from '../libraries/needs.ts';
import { isSharedWithJvm } from '../libraries/system-libraries.ts';
import { leafOf } from '../model/glob.ts';
import { fileKey } from '../model/platform.ts';
import type { JarModel } from '../scan/model.ts';
import type { Run } from './jvm/launch.ts';
import type { Mapped } from './jvm/mapped.ts';

export type Ending = Pick<Run, 'failure' | 'mapped'>;

/** A library that JNA would have taken from the JAR, had the machine not had one of that name. */
export interface InstalledCopy {
  readonly library: BundledLibrary;
  readonly path: string;
}

/** A library that was unpacked in place of a bundled one. One that only shares a name with a loaded one is another project's. */
export const rivalIn = (mapped: Mapped | undefined): Mapped['unpacked'][number] | undefined =>
  mapped?.unpacked.find(({ rivalOf }) => rivalOf !== undefined && !hasMapped(mapped, rivalOf));

export const hasMapped = (mapped: Mapped | undefined, name: string): boolean =>
  mapped?.inside.some((path) => leafOf(path) === name) === true;

/** This machine's copy of a library that Java loads, if a program passed with that and with nothing from the bundle. */
export function strayRootOf({ failure, mapped }: Ending, { folders }: JarModel): string | undefined {
  if (failure !== undefined || mapped?.inside.length !== 0) return undefined;
  const roots = rootsOf(folders);
  return mapped.outside.find((path) => roots.some(({ folder, name }) => isCopy(folder, name, path)));
}

export const installedCopiesIn = (
  mapped: Mapped | undefined,
  { folders, classes }: JarModel,
): InstalledCopy[] =>
  folders.flatMap((folder) =>
    folder.libraries.flatMap((library) => {
      const isLeftInJar = isInJnaLayout(folder.platform, library) && !hasMapped(mapped, library.name);
      const path = isLeftInJar
        ? mapped?.outside.find((each) => isCopy(folder, library.name, each))
        : undefined;
      return path !== undefined && classes.some(({ usesFfmOrJna }) => usesFfmOrJna) ? { library, path } : [];
    }),
  );

function isCopy({ platform, layout }: NativeFolder, name: string, path: string): boolean {
  const [own, other] = [fileKey(platform, name), fileKey(platform, leafOf(path))];
  // JNA takes the machine's libcalc.so.1 before it looks for libcalc.so in the JAR.
  return other === own || (layout === 'own' && other.startsWith(`${own}.`));
}

/** A dependency is none of them: the JVM may have mapped a library of that name for itself, as it does zlib. */
function rootsOf(folders: readonly NativeFolder[]): { folder: NativeFolder; name: string }[] {
  const hasJni = folders.some(({ libraries }) => libraries.some(isJni));
  return folders.flatMap((folder) => {
    const needed = new Set(bundledNeedsOf(folder).map(({ to }) => to));
    return folder.libraries
      .filter((library) => (hasJni ? isJni(library) : !needed.has(library) && !isSharedWithJvm(library.name)))
      .map(({ name }) => ({ folder, name }));
  });
}
