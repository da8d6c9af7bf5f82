import { joinBindings, type Binding } from '../binding/binding.ts';
import { dotted } from '../formats/classfile/names.ts';
import { loaderClassOf } from '../formats/turnkey/embedded-names.ts';
import type { AndroidLibrary } from '../libraries/android.ts';
import type { Defect } from '../libraries/defect.ts';
import type { BundledLibrary, NativeFolder } from '../libraries/folder.ts';
import type { Platform } from '../model/platform.ts';
import type { UncheckedFile } from '../model/result.ts';
import { sortedUnique } from '../model/text.ts';

/** What brings a JAR's libraries into the JVM. */
export type Loader =
  /** `TurnKey.load`, from tools.aqua:turnkey-support. */
  | { readonly kind: 'turnkey'; readonly prefix: string }
  /** The one that merge adds. `className` has dots. */
  | { readonly kind: 'embedded'; readonly prefix: string; readonly className: string }
  /** The project's own code. It has a prefix if it reads TurnKey's folders. */
  | { readonly kind: 'own'; readonly prefix?: string };

/** All that the rules know of a JAR, whether it was read from a file or is about to be written. */
export interface JarModel extends Binding {
  /** Of a JAR that was read from a file. It may have the release's version and platform. */
  readonly fileName?: string;
  readonly folders: readonly NativeFolder[];
  /** One for each prefix, and one for all the libraries that lie elsewhere. Most JARs have just one. */
  readonly loaders: readonly Loader[];
  /** They are among `unchecked` too, since most rules pass them over. Only inspect reads them. */
  readonly android?: readonly AndroidLibrary[];
  readonly defects: readonly Defect[];
  /** Native files of a format or platform that the rules do not cover. */
  readonly unchecked: readonly UncheckedFile[];
  /** It has scripts, or binary files of unknown kinds such as archives, which may be what it delivers. */
  readonly hasOtherPayload?: boolean;
  /** It has libraries outside TurnKey's folders, which were not read. Only inspect reads those. */
  readonly hasUnscannedLibraries?: boolean;
  /** The JARs that lie in it. JARs nested deeper are not read. */
  readonly nested: readonly JarModel[];
}

export const withNested = (jar: JarModel): JarModel[] => [jar, ...jar.nested];

/** The JAR and those in it, as one. */
export function flattened(jar: JarModel): JarModel {
  const all = withNested(jar);
  return {
    ...joinBindings(all),
    folders: all.flatMap(({ folders }) => folders),
    loaders: all.flatMap(({ loaders }) => loaders),
    android: all.flatMap(({ android = [] }) => android),
    defects: all.flatMap(({ defects }) => defects),
    unchecked: all.flatMap(({ unchecked }) => unchecked),
    hasOtherPayload: all.some(({ hasOtherPayload }) => hasOtherPayload),
    hasUnscannedLibraries: jar.hasUnscannedLibraries,
    nested: [],
  };
}

/** Only the JAR's own code knows how to load its libraries. */
export const hasOwnLayout = ({ loaders }: JarModel): boolean =>
  loaders.length > 0 && loaders.every(({ prefix }) => prefix === undefined);

export const hasEmbeddedLoader = ({ loaders }: JarModel): boolean =>
  loaders.some(({ kind }) => kind === 'embedded');

export const librariesOf = ({ folders }: JarModel): BundledLibrary[] =>
  folders.flatMap(({ libraries }) => libraries);

export const prefixesOf = ({ loaders }: JarModel): string[] => loaders.flatMap(({ prefix }) => prefix ?? []);

/** Whether a class gives TurnKey.load one of the JAR's prefixes, or one that is known only at run time. */
export function callsTurnKey(jar: JarModel): boolean {
  const prefixes = prefixesOf(jar);
  return jar.classes.some(({ turnKeyPrefixes }) =>
    turnKeyPrefixes.some((each) => each === undefined || prefixes.includes(each)),
  );
}

/** Those for which it has a library, even one that is of no use. */
export function platformsIn(jar: JarModel): Platform[] {
  const { folders, defects } = flattened(jar);
  const withUnusable = defects.filter(({ unusable }) => unusable);
  return sortedUnique([...folders, ...withUnusable].flatMap(({ platform }) => platform ?? []));
}

export const embeddedLoaderOf = (prefix: string): Loader => ({
  kind: 'embedded',
  prefix,
  className: dotted(loaderClassOf(prefix)),
});
