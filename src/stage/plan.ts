import { join, posix } from 'node:path';
import { withClassifiers } from '../formats/maven/snapshot-metadata.ts';
import { fileChunks, readSmallFile } from '../io/file-chunks.ts';
import { reading } from '../io/system-errors.ts';
import { sumBy } from '../model/collections.ts';
import type { Addition } from './additions.ts';
import { ALGORITHMS, digestsOf, REQUIRED_ALGORITHMS, statesDigest, type Digests } from './checksums.ts';
import { renewModule } from './gradle-module.ts';
import {
  fileOfUrl,
  isArtifact,
  isChecksum,
  METADATA_FILE,
  pathOf,
  signedFileOf,
  type Component,
  type Repository,
} from './layout.ts';
import { published, readPublished } from './read-repository.ts';

interface StagedFile {
  /** The path of a file to copy, or the content. */
  readonly source: string | Buffer;
  readonly digests: Digests;
}

/** The staged folder before it is written. Paths are relative to it. */
export interface StagePlan {
  readonly files: ReadonlyMap<string, StagedFile>;
  /** The build's files that did not match their own checksums. */
  readonly mismatched: readonly string[];
  /** The build's files that a JAR with a classifier replaces. */
  readonly displaced: readonly string[];
  readonly droppedSignatures: readonly string[];
}

export const totalSizeOf = ({ files }: StagePlan): number =>
  sumBy([...files.values()], ({ digests }) => digests.size);

const PUBLISHED_FILE = published('a file of a Maven repository');

async function fileFrom(source: string | Buffer): Promise<StagedFile> {
  const digests =
    typeof source === 'string'
      ? await reading(source, PUBLISHED_FILE, () => digestsOf(fileChunks(source)))
      : await digestsOf([source]);
  return { source, digests };
}

export async function planStage(
  repository: Repository,
  component: Component,
  additions: readonly Addition[],
): Promise<StagePlan> {
  const original = new Map<string, StagedFile>();
  for (const path of repository.files)
    if (!isChecksum(path)) original.set(path, await fileFrom(join(repository.root, path)));
  const mismatched = await mismatchedFiles(repository, original);

  const files = new Map(original);
  const classifiers = additions.flatMap(({ classifier }) => classifier ?? []);
  for (const { classifier, path } of additions)
    files.set(pathOf(component, 'jar', classifier), await fileFrom(path));
  for (const [path, content] of await renewedMetadata(repository, component, files, classifiers))
    files.set(path, await fileFrom(content));

  const hasChanged = (path: string): boolean =>
    original.get(path)?.digests.sha256 !== files.get(path)?.digests.sha256;
  const droppedSignatures = [...original.keys()].filter((path) => {
    const signed = signedFileOf(path);
    return signed !== undefined && (hasChanged(signed) || mismatched.includes(signed));
  });
  const displaced = classifiers
    .map((classifier) => pathOf(component, 'jar', classifier))
    .filter((path) => original.has(path) && hasChanged(path));
  for (const path of droppedSignatures) files.delete(path);

  const checksums = checksumsOf(repository, files, pathOf(component, 'jar'));
  // A file with a checksum's extension and nothing to check is the project's own, such as a list of digests.
  for (const path of repository.files) {
    const checked = path.slice(0, -posix.extname(path).length);
    if (isChecksum(path) && !original.has(checked) && !files.has(checked))
      checksums.set(path, join(repository.root, path));
  }
  for (const [path, source] of checksums) files.set(path, await fileFrom(source));
  return { files, mismatched, displaced, droppedSignatures };
}

/** Each file keeps the kinds of checksum that it had, and a new one gets those of `mainJar`. */
function checksumsOf(
  repository: Repository,
  files: ReadonlyMap<string, StagedFile>,
  mainJar: string,
): Map<string, string | Buffer> {
  const checksums = new Map<string, string | Buffer>();
  for (const [path, { digests }] of files) {
    const model = repository.files.has(path) ? path : mainJar;
    const required =
      isArtifact(repository, path) && signedFileOf(path) === undefined ? REQUIRED_ALGORITHMS : [];
    for (const algorithm of ALGORITHMS) {
      if (required.includes(algorithm) || repository.files.has(`${model}.${algorithm}`))
        checksums.set(`${path}.${algorithm}`, Buffer.from(digests[algorithm]));
    }
  }
  return checksums;
}

async function mismatchedFiles(
  { root, files }: Repository,
  original: ReadonlyMap<string, StagedFile>,
): Promise<string[]> {
  const mismatched = new Set<string>();
  for (const [path, { digests }] of original) {
    for (const algorithm of ALGORITHMS.filter((each) => files.has(`${path}.${each}`))) {
      const checksum = join(root, `${path}.${algorithm}`);
      const stated = await reading(checksum, PUBLISHED_FILE, () => readSmallFile(checksum));
      if (!statesDigest(stated, digests[algorithm])) mismatched.add(path);
    }
  }
  return [...mismatched];
}

/** Each `.module` that describes a changed file, and the list of a snapshot's files. */
async function renewedMetadata(
  repository: Repository,
  component: Component,
  files: ReadonlyMap<string, StagedFile>,
  classifiers: readonly string[],
): Promise<Map<string, Buffer>> {
  const renewed = new Map<string, Buffer>();
  for (const each of repository.components) {
    const content =
      each.module && renewModule(each.module, (url) => files.get(fileOfUrl(repository, each, url))?.digests);
    if (content) renewed.set(pathOf(each, 'module'), content);
  }
  const metadata = `${component.folder}/${METADATA_FILE}`;
  if (files.has(metadata)) {
    const path = join(repository.root, metadata);
    const content = await readPublished(path, published("Maven's metadata"), (bytes) =>
      withClassifiers(bytes, component.fileVersion, classifiers),
    );
    if (content) renewed.set(metadata, content);
  }
  return renewed;
}
