import { childOf, childrenOf, textOf } from './element.ts';
import { parseXml } from './xml.ts';

/** A published JAR. Without a version, that of the newest release. */
export interface Coordinates {
  readonly group: string;
  readonly artifact: string;
  readonly version?: string;
  readonly classifier?: string;
}

const NAME = /^\w[\w.+-]*$/;

/** Reads `GROUP:NAME[:VERSION[:CLASSIFIER]]`. A group has two letters or more, unlike a Windows drive. */
export function parseCoordinates(text: string): Coordinates | undefined {
  const [group = '', artifact = '', typed = '', classifier, ...rest] = text
    .split(':')
    .map((each) => each.trim());
  const version = /^(|latest|release|latest\.release|\+)$/i.test(typed) ? undefined : typed;
  const names = [group, artifact, version, classifier].flatMap((each) => each ?? []);
  return group.length > 1 && rest.length === 0 && names.every((each) => NAME.test(each))
    ? { group, artifact, version, classifier }
    : undefined;
}

export const formatCoordinates = ({ group, artifact, version = '', classifier = '' }: Coordinates): string =>
  [group, artifact, version, classifier].join(':').replace(/:+$/, '');

const folderOf = ({ group, artifact }: Coordinates): string => `${group.replaceAll('.', '/')}/${artifact}`;

/** The list of versions, as `mvn deploy` and as `mvn install` name it. */
export const metadataPathsOf = (coordinates: Coordinates): string[] =>
  ['maven-metadata.xml', 'maven-metadata-local.xml'].map((name) => `${folderOf(coordinates)}/${name}`);

export function jarPathOf(coordinates: Coordinates, version: string): string {
  const name = [coordinates.artifact, version, coordinates.classifier].filter(Boolean).join('-');
  return `${folderOf(coordinates)}/${version}/${name}.jar`;
}

export const isSnapshot = (version: string): boolean => version.endsWith('-SNAPSHOT');

/** From an artifact's maven-metadata.xml, as Maven takes it. Undefined if that has only snapshots. */
export function newestReleaseIn(metadata: Buffer): string | undefined {
  const versioning = childOf(parseXml(metadata, 'metadata'), 'versioning');
  const listed = childrenOf(childOf(versioning, 'versions'), 'version').map((each) => textOf(each));
  return [...listed, textOf(versioning, 'release')].findLast(
    (version) => version !== undefined && NAME.test(version) && !isSnapshot(version),
  );
}
