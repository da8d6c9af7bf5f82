import type { Artifact } from '@actions/artifact';
import type { PartSource } from '../../merge/parts/sources.ts';
import { groupBy, highestBy, uniqueBy } from '../../model/collections.ts';
import { sha256 } from '../../model/digest.ts';
import { InputError, UsageError } from '../../model/errors.ts';
import { legKey } from '../../model/leg.ts';
import { compareText, count, didYouMean, formatSize, sortedUnique } from '../../model/text.ts';
import type { ResultSource } from '../../smoke-test/result-files.ts';
import type { Step } from '../inputs.ts';
import { log } from '../log.ts';
import { download, downloadAll, type Files, listArtifacts, upload, whyNoService } from './service.ts';

type Kind = 'part' | 'jar' | 'jars' | 'result' | 'verdict' | 'crash' | 'reports';

interface Stored {
  readonly artifact: Artifact;
  readonly bundleName: string;
  readonly kind: string;
  /** The platform, or the start of a bundle's hash. */
  readonly subject: string;
  /** Equal for all attempts of one leg. */
  readonly place: string;
  readonly attempt: number;
}

// Read from the right, so that no bundle's name can be taken for another's. Ids are not in order of time.
const NAME =
  /^turnkey\.(.+)\.(part|jar|jars|result|verdict)\.([a-z0-9-]+)\.([0-9a-f]{8})\.attempt-(\d+)\.[0-9a-f]{6}$/;

/** What the jobs of one run pass to each other for one bundle. */
export class RunStore {
  private readonly step: Step;
  private readonly folder: string;
  private listing: Promise<Stored[]> | undefined;

  constructor(step: Step, folder: string) {
    this.step = step;
    this.folder = folder;
  }

  /** Returns the artifact's name, or undefined when nothing is uploaded. */
  put(kind: Kind, subject: string, ...paths: string[]): Promise<string | undefined> {
    return this.putFiles(kind, subject, { paths });
  }

  async putFiles(kind: Kind, subject: string, files: Files): Promise<string | undefined> {
    const { name, leg, retentionDays } = this.step;
    const obstacle = whyNoService();
    if (!this.step.upload) return undefined;
    if (obstacle === undefined) {
      const place = sha256(legKey(leg)).slice(0, 8);
      return upload(
        `turnkey.${name}.${kind}.${subject}.${place}.attempt-${leg.attempt}`,
        files,
        retentionDays,
      );
    }
    // The gate does without them, and the upload of the bundle or the result has said why.
    if (kind === 'jars' || kind === 'verdict' || kind === 'crash' || kind === 'reports') return undefined;
    // Inputs that take several files have a plural name.
    const [output, input] = kind === 'jar' ? ['bundle', 'bundle'] : [kind, `${kind}s`];
    log.say(
      `${obstacle}, so nothing was uploaded. Carry the file in the output ${output} to the next job, and give it as the input ${input}.`,
    );
    return undefined;
  }

  async parts(): Promise<PartSource[]> {
    const parts = await this.partsSoFar(this.folder);
    if (parts.length === 0)
      throw await this.absent(
        'part',
        'missing-platform',
        'Add a step with mode collect to each build, and make this job need them.',
      );
    return parts;
  }

  /** Downloads each into a folder of its own, since two legs may deliver one platform. */
  async partsSoFar(folder: string): Promise<PartSource[]> {
    const parts = await this.all('part', 'parts');
    // What a re-run has replaced is not fetched: it may be large, or the damage that called for the re-run.
    const deliveries = groupBy(parts, ({ place, subject }) => `${place} ${subject}`).values();
    return this.fetch(
      [...deliveries].flatMap((each) => highestBy(each, ({ attempt }) => attempt)),
      folder,
    );
  }

  async results(): Promise<ResultSource[]> {
    return this.fetch(await this.all('result', 'results'));
  }

  /** The newest attempt's verdicts. Without any, its results, among which is that of the mode bundle. */
  async verdicts(): Promise<ResultSource[]> {
    const all = [...(await this.all('verdict', 'results')), ...(await this.all('result', 'results'))];
    const newest = highestBy(all, ({ attempt }) => attempt);
    const verdicts = newest.filter(({ kind }) => kind === 'verdict');
    return this.fetch(verdicts.length > 0 ? verdicts : newest);
  }

  async bundle(): Promise<{ path: string; artifact: string }> {
    const [newest, rival] = uniqueBy(
      highestBy(await this.all('jar', 'bundle'), ({ attempt }) => attempt),
      ({ subject }) => subject,
    );
    if (!newest)
      throw await this.absent(
        'jar',
        'untested-platform',
        'Look at the job that merges: it failed, or this job does not need it.',
      );
    if (rival) {
      throw new InputError('wrong-bundle', `This run made several bundles named ${this.step.name}.`, {
        remedy: 'Give each its own name, in every step that works on it.',
      });
    }
    if ((await this.all('part', 'bundle')).some(({ attempt }) => attempt > newest.attempt)) {
      throw new InputError(
        'wrong-bundle',
        `The bundle is from attempt ${newest.attempt}, and a library was built again after it.`,
        { remedy: 'Re-run the job that merges.' },
      );
    }
    log.say(`Downloading the bundle: ${newest.artifact.name}, ${formatSize(newest.artifact.size)}`);
    return { path: await download(newest.artifact, this.folder), artifact: newest.artifact.name };
  }

  /** The name of the artifact with the per-platform JARs that were made along with a bundle. */
  async jarsOf(bundleSha256: string): Promise<string | undefined> {
    const all = await this.all('jars', 'bundle');
    return all.find(({ subject }) => bundleSha256.startsWith(subject))?.artifact.name;
  }

  /** Downloads those JARs into a folder, if there are any. */
  async fetchJars(bundleSha256: string, folder: string): Promise<void> {
    const name = await this.jarsOf(bundleSha256);
    const artifact = (await this.list()).find((each) => each.artifact.name === name)?.artifact;
    if (!artifact) return;
    log.say(`Downloading the per-platform JARs: ${artifact.name}, ${formatSize(artifact.size)}`);
    await downloadAll(artifact, folder);
  }

  private async fetch(
    stored: readonly Stored[],
    folder = this.folder,
  ): Promise<{ path: string; label: string }[]> {
    const files = [];
    for (const [index, { artifact }] of stored.entries()) {
      log.say(
        `Downloading ${index + 1} of ${count(stored.length, 'artifact')}: ${artifact.name}, ${formatSize(artifact.size)}`,
      );
      files.push({ path: await download(artifact, folder), label: artifact.name });
    }
    return files;
  }

  private async all(kind: Kind, input: string): Promise<Stored[]> {
    const obstacle = whyNoService();
    if (obstacle !== undefined) {
      throw new UsageError(
        `${obstacle}, so the input ${input} is required.`,
        `Carry the files between jobs yourself (on GHES, with upload-artifact and download-artifact v3), and name them there.`,
      );
    }
    return (await this.list()).filter((each) => each.kind === kind && each.bundleName === this.step.name);
  }

  private list(): Promise<Stored[]> {
    return (this.listing ??= listArtifacts().then((artifacts) =>
      artifacts
        .sort((a, b) => compareText(a.name, b.name))
        .flatMap((artifact) => {
          const [, bundleName, kind = '', subject = '', place = '', attempt] = NAME.exec(artifact.name) ?? [];
          return bundleName === undefined
            ? []
            : { artifact, bundleName, kind, subject, place, attempt: Number(attempt) };
        }),
    ));
  }

  private async absent(
    kind: Kind,
    code: 'missing-platform' | 'untested-platform',
    remedy: string,
  ): Promise<InputError> {
    const { name } = this.step;
    const others = sortedUnique(
      (await this.list()).filter((each) => each.kind === kind).map(({ bundleName }) => bundleName),
    );
    const hint =
      others.length === 0 ? '' : ` It has some named ${others.join(', ')}.${didYouMean(name, others)}`;
    return new InputError(
      code,
      `This run has no ${kind === 'jar' ? 'bundle' : 'part'} with the name "${name}".${hint}`,
      { remedy },
    );
  }
}
