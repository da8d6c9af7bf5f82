import { loadsLibraries } from '../../binding/class-summary.ts';
import { hasVersion, unversioned } from '../../libraries/versioned-names.ts';
import { flattened, type JarModel } from '../../scan/model.ts';

export const stringsOf = (jar: JarModel): Set<string> =>
  new Set(flattened(jar).classes.flatMap(({ nameStrings }) => nameStrings));

export const namesVersion = (strings: Iterable<string>, version: string): boolean =>
  [...strings].some((each) => hasVersion(each, version));

/** Without a file's `lib` and ending, and without bare numbers, which occur everywhere. */
export const pathWordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .map((word) => word.replace(/^lib/, ''))
    .filter((word) => !/^(\d*|so|dll|dylib|jnilib)$/.test(word));

/** How the strings from which a loader could put a path together differ between two releases. */
export interface StringChanges {
  /** A class that loads libraries has gained or lost a string, or more than a version in one. */
  readonly inLoader: boolean;
  /** The words of all the strings that a class has gained or lost. */
  readonly words: ReadonlySet<string>;
}

export function stringChanges(baseline: JarModel, jar: JarModel): StringChanges {
  const changes = [...onlyIn(baseline, jar), ...onlyIn(jar, baseline)];
  const words = new Set(changes.flatMap(({ text }) => pathWordsOf(text)));
  return {
    inLoader: changes.some(({ isOfLoader }) => isOfLoader),
    words,
  };
}

function onlyIn(jar: JarModel, other: JarModel): { text: string; isOfLoader: boolean }[] {
  const theirs = new Map(flattened(other).classes.map(({ entry, nameStrings }) => [entry, nameStrings]));
  return flattened(jar).classes.flatMap((each) => {
    const known = new Set(theirs.get(each.entry)?.map(unversioned));
    return each.nameStrings
      .filter((text) => !known.has(unversioned(text)))
      .map((text) => ({ text, isOfLoader: loadsLibraries(each) }));
  });
}
