import { labelOf, type BundledLibrary, type NativeFolder } from '../../libraries/folder.ts';
import type { Platform } from '../../model/platform.ts';
import { floatAbiFromPath, libraryStem, platformFromPath } from '../../scan/platform-from-path.ts';
import { libraryPairs } from '../baseline/library-pairs.ts';
import { aboutLibrary, eachLibrary } from '../library/each-library.ts';
import { error, warning, type Checks, type Found } from '../rule.ts';

// Libraries for the right CPU, in a byte order or with a floating-point ABI that their users do not have.

const FLOAT_REMEDY =
  'Build with a gnueabihf toolchain for hard-float systems, and a gnueabi one for soft-float systems.';

export const wrongVariant: Checks = {
  ...eachLibrary(
    (library, platform, folder) => wrongFloatAbi(library, platform) || wrongByteOrder(library, folder),
  ),
  baseline: (releases) =>
    libraryPairs(releases).map(({ platform, old, now }) => {
      const [before, after] = [old.facts.floatAbi, now?.facts.floatAbi];
      if (!now || !before || !after || before === after || floatAbiFromPath(labelOf(now))) return false;
      const statement = `is built for the ${after}-float ABI, but the baseline's was for the ${before}-float ABI.`;
      return aboutLibrary(platform, now, warning(statement, { remedy: FLOAT_REMEDY }));
    }),
};

/** glibc refuses the other ABI. But `armel` is also used loosely, for any little-endian ARM. */
function wrongFloatAbi({ path = '', facts: { floatAbi } }: BundledLibrary, platform: Platform): Found {
  const stated = floatAbi && floatAbiFromPath(path);
  if (!stated || stated === floatAbi) return false;
  const report = stated === 'hard' && platform === 'linux/arm' ? error : warning;
  return report(`is built for the ${floatAbi}-float ABI, but its path says ${stated}-float.`, {
    remedy: FLOAT_REMEDY,
  });
}

/** Some projects keep little-endian code under ppc64. One that also has ppc64le means big-endian by it. */
function wrongByteOrder({ name, path = '' }: BundledLibrary, { libraries }: NativeFolder): Found {
  const { cpuWord } = platformFromPath(path);
  if (!cpuWord?.startsWith('p')) return false;
  const twin = libraries.find(
    (each) =>
      libraryStem(each.name) === libraryStem(name) && platformFromPath(labelOf(each)).cpu === 'ppc64le',
  );
  return (
    (twin !== undefined || cpuWord === 'ppc64be') &&
    warning(`is little-endian, but its path says ${cpuWord}, which is big-endian.`, {
      details: [['for little-endian', twin?.path]],
      remedy: 'Build it with a big-endian toolchain, or remove it.',
    })
  );
}
