import type { Facts } from '../formats/native/facts.ts';
import { type Metadata } from '../formats/turnkey/metadata.ts';
import { groupBy } from '../model/collections.ts';
import type { Subject } from '../model/finding.ts';
import type { Platform } from '../model/platform.ts';

export interface BundledLibrary {
  readonly name: string;
  /** Its entry in a JAR that has its own layout. */
  readonly path?: string;
  readonly size: number;
  readonly sha256: string;
  readonly facts: Facts;
  /** Its plain C functions and variables. Read only for a JAR that binds through FFM or JNA. */
  readonly exports?: ReadonlySet<string>;
}

interface FolderBase {
  readonly platform: Platform;
  readonly libraries: readonly BundledLibrary[];
  /** Names of further libraries that the JAR has, but that are compressed, faulty or in another nested JAR. */
  readonly unread?: readonly string[];
}

/** Its libraries are unpacked side by side, and loaded as its turnkey.xml says. */
export interface TurnKeyFolder extends FolderBase {
  readonly layout: 'turnkey';
  readonly metadata: Metadata;
  /** Where it lies in a JAR. `path` ends in a slash. A part does not know this. */
  readonly location?: { readonly prefix: string; readonly path: string };
}

/** A platform's libraries wherever they lie in a JAR, whose own loader may unpack, rename and preload as it likes. */
export interface OwnFolder extends FolderBase {
  readonly layout: 'own';
  /** What collect was told to leave to the user's machine. Known only for a JAR that merge wrote. */
  readonly excluded?: readonly string[];
}

/** The libraries of one platform that are loaded together. */
export type NativeFolder = TurnKeyFolder | OwnFolder;

export const isTurnKeyFolder = (folder: NativeFolder): folder is TurnKeyFolder => folder.layout === 'turnkey';

/** The libraries that are given to System.load, in order. */
export function loadedLibrariesOf({ metadata, libraries }: TurnKeyFolder): BundledLibrary[] {
  const byName = groupBy(libraries, ({ name }) => name);
  return metadata.loadCommands.flatMap((command) => byName.get(command) ?? []);
}

/** What messages call a library. */
export const labelOf = ({ name, path }: BundledLibrary): string => path ?? name;

/** The name of a library's entry in its JAR. */
export const entryOf = (folder: NativeFolder, { name, path }: BundledLibrary): string =>
  path ?? (folder.layout === 'turnkey' ? (folder.location?.path ?? '') : '') + name;

export const isJni = ({ facts }: BundledLibrary): boolean => facts.jniExports.length > 0;

export const subjectOf = (platform: Platform, { name, path }: BundledLibrary): Subject => ({
  platform,
  file: name,
  ...(path !== undefined && { path }),
});
