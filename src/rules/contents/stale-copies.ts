import { labelOf, type BundledLibrary } from '../../libraries/folder.ts';
import type { Assembly } from '../../merge/assemble.ts';
import type { LibraryCopy } from '../../merge/library-copies.ts';
import { formatSize } from '../../model/text.ts';
import { platformFromPath } from '../../scan/platform-from-path.ts';
import { aboutLibrary } from '../library/each-library.ts';
import { warning, type Found } from '../rule.ts';

/** Copies of the parts' libraries that the ordinary build has put into the binding's JAR. */
export function staleCopies({ copies, settings, input }: Assembly): Found[] {
  if (copies.length === 0) return [];
  const steps = new Set(
    input.binding.classes.flatMap(({ nameStrings }) => nameStrings.flatMap((text) => text.split('/'))),
  );
  return copies.map((each) => {
    const { platform, copy, current } = each;
    const isEqual = copy.sha256 === current.sha256;
    if (servesOtherClasses(each)) return false;
    // The JAR's own loader may look in several places, and choose among builds.
    if (settings.loader === 'own' && (isEqual || isVariant(each, steps))) return false;
    const statement = isEqual
      ? 'is a second copy of a library that merge adds, so users download it twice.'
      : 'is another build of a library that merge adds. Users download it, and code that loads it runs a build that was not checked.';
    const problem = warning(statement, {
      cause: 'stale copy',
      details: [
        ['merge adds', labelOf(current)],
        ['size', formatSize(copy.size)],
      ],
      remedy: "Keep it out of the build's resources, and clean the build folder.",
    });
    return aboutLibrary(platform, copy, problem);
  });
}

const methodsOf = ({ facts }: BundledLibrary): string[] =>
  facts.jniExports.filter((name) => name.startsWith('Java_'));

/** In a fat JAR, another binding's library may have the same name. */
function servesOtherClasses({ copy, current }: LibraryCopy): boolean {
  const [theirs, ours] = [methodsOf(copy), new Set(methodsOf(current))];
  return theirs.length > 0 && !theirs.some((name) => ours.has(name));
}

/** It lies in a folder such as `avx2`, which the classes name and which is not there to tell platforms apart. */
function isVariant({ copy, current }: LibraryCopy, named: ReadonlySet<string>): boolean {
  const shared = labelOf(current).split('/');
  return labelOf(copy)
    .split('/')
    .slice(0, -1)
    .some((step) => !shared.includes(step) && named.has(step) && !isPlatformName(step));
}

function isPlatformName(step: string): boolean {
  const words = step.replace(/x86[-_]64/g, 'amd64').split(/[-_]/);
  return words.every((word) => {
    const { system, cpu } = platformFromPath(`${word}/`);
    return system !== undefined || cpu !== undefined;
  });
}
