import { randomBytes } from 'node:crypto';
import { copyFileSync, createWriteStream, mkdtempSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Artifact, ArtifactClient } from '@actions/artifact';
import pRetry from 'p-retry';
import { contentOf, type Entry, isFolder } from '../../formats/zip/entry.ts';
import { withArchive } from '../../formats/zip/streamed-archive.ts';
import { withTemporaryFolder } from '../../io/cleanup.ts';
import { fileChunks } from '../../io/file-chunks.ts';
import { systemCause } from '../../io/system-errors.ts';
import { sha256OfChunks } from '../../model/digest.ts';
import { InputError, messageOf } from '../../model/errors.ts';
import { leafOf } from '../../model/glob.ts';
import { someOf } from '../../model/text.ts';
import { log } from '../log.ts';
import { endingCutResponses } from './cut-responses.ts';

/** Why this run has no artifact service, as a clause. Undefined when it has one. */
export function whyNoService(): string | undefined {
  const { GITHUB_SERVER_URL: server, ACTIONS_RESULTS_URL, ACTIONS_RUNTIME_TOKEN } = process.env;
  if (server && !/^https?:\/\/(github\.com|[^/]+\.ghe\.com|[^/]+\.localhost)(:\d+)?(\/|$)/i.test(server)) {
    return 'GitHub Enterprise Server does not have the artifact service that this action uses';
  }
  return ACTIONS_RESULTS_URL && ACTIONS_RUNTIME_TOKEN ? undefined : 'This run has no artifact service';
}

const client = async (): Promise<ArtifactClient> => (await import('@actions/artifact')).default;

// The client reports everything as a plain Error. It has its own back-off for 429 and 5xx, but none for a reset.
const FINAL =
  /after \d+ (attempts|retries)|maximum total retry wait|storage quota|\(4(?!08|09|29)\d\d\)|backend IDs/i;

const BACK_OFF = { retries: 4, minTimeout: 500, randomize: true };
const LOOK_AT_GITHUB = "look at GitHub's status page and at the storage quota";

async function withRetries<T>(
  what: string,
  action: () => Promise<T>,
  lastResort = LOOK_AT_GITHUB,
): Promise<T> {
  const causeOf = (error: unknown): string => messageOf(error).split('\n', 1).join().replace(/\.$/, '');
  try {
    return await pRetry(() => endingCutResponses(action), {
      ...BACK_OFF,
      shouldRetry({ error }) {
        const again = !FINAL.test(error.message) && systemCause(error) === undefined;
        if (again) log.say(`Could not ${what} (${causeOf(error)}). Trying again.`);
        return again;
      },
    });
  } catch (error) {
    throw new InputError('artifact-service', `Could not ${what}: ${causeOf(error)}.`, {
      remedy: `Re-run the job. If it fails again, ${lastResort}.`,
    });
  }
}

export function listArtifacts(): Promise<Artifact[]> {
  return withRetries(
    "list this run's artifacts",
    async () => (await (await client()).listArtifacts()).artifacts,
  );
}

/** The service refuses the characters that Windows does. */
export const portable = (name: string): string => name.replace(/^\.*$|[\p{Cc}":<>|*?\\]/gu, '_');

/** Files that lie in one folder, or at any depth below `root`. */
export interface Files {
  readonly paths: readonly string[];
  /** With it, every name must be portable already. */
  readonly root?: string;
}

/** Returns the artifact's name: `stem` and a random ending, since a try that failed keeps its name taken. */
export function upload(
  stem: string,
  { paths, root }: Files,
  retentionDays: number | undefined,
): Promise<string> {
  return withTemporaryFolder((scratch) => {
    const leaves = paths.map((path) => basename(path));
    const arePortable = leaves.every((leaf) => portable(leaf) === leaf);
    const files = paths.map((path) => {
      const file = arePortable ? path : join(scratch, portable(basename(path)));
      if (file !== path) copyFileSync(path, file);
      return file;
    });
    const folder = root ?? dirname(files[0] ?? '');
    return withRetries(`upload ${someOf(leaves)}`, async () => {
      const name = `${stem}.${randomBytes(3).toString('hex')}`;
      const service = await client();
      await service.uploadArtifact(name, files, folder, { compressionLevel: 0, retentionDays });
      return name;
    });
  });
}

/** Returns the path of the artifact's one file, in a new folder under `parent`. */
export const download = (artifact: Artifact, parent: string): Promise<string> =>
  withDownload(artifact, parent, ([entry, ...others]) => {
    if (!entry || others.length > 0) throw new Error('it does not hold exactly one file');
    return unpack(entry, mkdtempSync(join(parent, 'artifact-')));
  });

/** Puts all the artifact's files into a folder. */
export const downloadAll = (artifact: Artifact, folder: string): Promise<void> =>
  withDownload(artifact, folder, async (files) => {
    for (const entry of files) await unpack(entry, folder);
  });

async function unpack(entry: Entry, folder: string): Promise<string> {
  const path = join(folder, portable(leafOf(entry.name)));
  await pipeline(contentOf(entry), createWriteStream(path));
  return path;
}

/** A failure inside `use` counts as one of the download, which is then tried again. */
function withDownload<T>(
  { id, name, digest }: Artifact,
  parent: string,
  use: (files: readonly Entry[]) => Promise<T>,
): Promise<T> {
  const downloadTo = async (raw: string): Promise<T> => {
    // The client's own unzip overlooks damage, and it only flags a wrong digest.
    await (await client()).downloadArtifact(id, { path: raw, skipDecompress: true });
    const zip = join(raw, readdirSync(raw)[0] ?? '');
    if (digest && digest.replace(/^sha256:/, '') !== (await sha256OfChunks(fileChunks(zip)))) {
      throw new Error('what arrived does not match its digest');
    }
    return withArchive(zip, ({ entries }) => use(entries.filter((each) => !isFolder(each))));
  };
  return withRetries(
    `download the artifact ${name}`,
    () => withTemporaryFolder(downloadTo, parent),
    'the stored copy may be damaged: re-run the job that made it, or start a new run',
  );
}
