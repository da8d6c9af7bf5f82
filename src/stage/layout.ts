import { posix } from 'node:path';
import type { EffectivePom } from '../formats/maven/effective-pom.ts';
import type { GradleModule } from './gradle-module.ts';

// Paths are relative to the repository, with slashes.

/** One version of one artifact: a folder `<group>/<artifactId>/<version>` with a POM. */
export interface Component {
  readonly groupId: string;
  readonly artifactId: string;
  readonly version: string;
  readonly folder: string;
  /** What its file names have for the version. For a snapshot, the time and number of its newest build. */
  readonly fileVersion: string;
  readonly pom: EffectivePom;
  readonly module?: GradleModule;
}

export interface Repository {
  /** The absolute path. */
  readonly root: string;
  /** What messages call it. */
  readonly label: string;
  readonly files: ReadonlySet<string>;
  readonly components: readonly Component[];
}

export type Place = Omit<Component, 'pom' | 'module'>;

export const METADATA_FILE = 'maven-metadata.xml';

export const isChecksum = (path: string): boolean => /\.(md5|sha1|sha256|sha512)$/.test(path);

/** For a detached signature or a checksum of one, the file that was signed. */
export const signedFileOf = (path: string): string | undefined =>
  /^(.+?)(\.(asc|sig|sigstore|sigstore\.json))+(\.(md5|sha1|sha256|sha512))?$/.exec(path)?.[1];

/** Whether a file is named as one of a component's. */
export const isArtifact = ({ components }: Repository, path: string): boolean =>
  components.some(({ folder, artifactId }) => path.startsWith(`${folder}/${artifactId}-`));

export const isSnapshot = ({ version }: Pick<Place, 'version'>): boolean => version.endsWith('-SNAPSHOT');

export const coordinatesOf = ({ groupId, artifactId, version }: Place): string =>
  `${groupId}:${artifactId}:${version}`;

export const pathOf = (place: Place, extension: string, classifier?: string): string =>
  `${place.folder}/${place.artifactId}-${place.fileVersion}${classifier ? `-${classifier}` : ''}.${extension}`;

/** The JARs of a component's newest build. The main one has no classifier. */
export function jarsIn({ files }: Repository, place: Place): { file: string; classifier?: string }[] {
  const stem = pathOf(place, 'jar').slice(0, -'.jar'.length);
  return [...files].flatMap((file) => {
    const match = file.startsWith(stem) && /^(?:-([^/]+))?\.jar$/.exec(file.slice(stem.length));
    return match ? { file, classifier: match[1] } : [];
  });
}

/** The component that a file is the POM of. `build` orders the builds of a snapshot. */
export function placeOfPom(path: string): (Place & { build: number }) | undefined {
  const [, group, artifactId = '', version = '', name = ''] =
    /^(.+)\/([^/]+)\/([^/]+)\/([^/]+)\.pom$/.exec(path) ?? [];
  if (group === undefined || !name.startsWith(`${artifactId}-`)) return undefined;
  const fileVersion = name.slice(artifactId.length + 1);
  const [, base, build = 0] = /^(.+)-\d{8}\.\d{6}-(\d+)$/.exec(fileVersion) ?? [];
  if (version !== (base === undefined ? fileVersion : `${base}-SNAPSHOT`) && version !== fileVersion)
    return undefined;
  const groupId = group.replaceAll('/', '.');
  return { groupId, artifactId, version, fileVersion, folder: posix.dirname(path), build: Number(build) };
}

/** The file that a URL in a `.module` means. For a snapshot Gradle writes `-SNAPSHOT` there, and a time in the file's name. */
export function fileOfUrl({ components }: Repository, from: Place, url: string): string {
  const path = posix.join(from.folder, url);
  const owner = components.find(({ folder }) => folder === posix.dirname(path));
  if (!owner) return path;
  const stem = `${owner.folder}/${owner.artifactId}-`;
  return path.replace(stem + owner.version, () => stem + owner.fileVersion);
}
