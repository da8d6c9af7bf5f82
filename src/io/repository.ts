import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unescape } from 'node:querystring';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import pRetry from 'p-retry';
import { InputError, messageOf } from '../model/errors.ts';
import type { Progress } from '../model/progress.ts';
import { option, say } from '../model/wording.ts';
import { fileChunks } from './file-chunks.ts';
import { isFile, isFolder } from './paths.ts';

const BACK_OFF = { retries: 3, minTimeout: 500 };
const MOST_MILLISECONDS = 10 * 60_000;

/** The strongest first, with the number of hex digits. */
const CHECKSUMS = { sha512: 128, sha256: 64, sha1: 40, md5: 32 };

/** An answer that another try would not change. */
class Refusal extends Error {}

/** A Maven repository on a server or in a folder. */
export class Repository {
  /** Its address without a password. */
  readonly label: string;
  private readonly base: URL;
  private readonly headers: Record<string, string> = { 'User-Agent': 'turnkey-bundle' };
  private readonly progress: Progress;

  constructor(address: URL, progress: Progress) {
    this.base = new URL(address);
    const { username, password } = address;
    if (username || password) {
      const login = Buffer.from([username, password].map((each) => unescape(each)).join(':'));
      this.headers.Authorization = `Basic ${login.toString('base64')}`;
    }
    this.base.username = this.base.password = this.base.search = this.base.hash = '';
    this.base.pathname = this.base.pathname.replace(/\/*$/, '/');
    this.label = this.base.href.slice(0, -1);
    this.progress = progress;
  }

  /** Returns the copy in `folder`, or undefined if the repository answers that it has no such file. */
  download(path: string, folder: string, { isChecked }: { isChecked: boolean }): Promise<string | undefined> {
    const file = join(folder, path.slice(path.lastIndexOf('/') + 1));
    const attempt = async (): Promise<string | undefined> => {
      if (!(await this.copy(path, file))) return undefined;
      if (isChecked) await this.check(path, file);
      return file;
    };
    return pRetry(attempt, {
      ...BACK_OFF,
      shouldRetry: ({ error }) => {
        if (error instanceof Refusal) return false;
        this.progress.say(`Could not download ${path} (${error.message}). Trying again.`);
        return true;
      },
    }).catch((error: unknown) => {
      throw new InputError(
        'no-baseline',
        `Could not download ${path} from ${this.label}: ${messageOf(error)}.`,
        {
          remedy: say`That does not show whether the release exists. Try again, or check ${option('baseline-repository')}. You can also give the JAR as a file.`,
        },
      );
    });
  }

  private async check(path: string, file: string): Promise<void> {
    for (const [algorithm, digits] of Object.entries(CHECKSUMS)) {
      // Some servers refuse a request for a file that they lack.
      const isThere = await this.copy(`${path}.${algorithm}`, `${file}.sum`).catch((error: unknown) => {
        if (error instanceof Refusal) return false;
        throw error;
      });
      // The file may also have the JAR's name, before or after the sum.
      const words = isThere
        ? readFileSync(`${file}.sum`, 'latin1')
            .toLowerCase()
            .match(/\b[0-9a-f]+\b/g)
        : [];
      const expected = words?.find(({ length }) => length === digits);
      if (expected === undefined) continue;
      const hash = createHash(algorithm);
      for await (const chunk of fileChunks(file)) hash.update(chunk);
      if (hash.digest('hex') === expected) return;
      throw new Error(`what arrived does not match its ${algorithm} checksum`);
    }
  }

  private async copy(path: string, file: string): Promise<boolean> {
    const url = new URL(path, this.base);
    if (url.protocol === 'file:') {
      if (!isFolder(fileURLToPath(this.base))) throw new Refusal('there is no such folder');
      if (!isFile(fileURLToPath(url))) return false;
      await pipeline(createReadStream(url), createWriteStream(file));
      return true;
    }
    try {
      const signal = AbortSignal.timeout(MOST_MILLISECONDS);
      const { ok, status, body } = await fetch(url, { headers: this.headers, signal });
      if (ok && body) {
        await pipeline(body, createWriteStream(file));
        return true;
      }
      await body?.cancel();
      if (status === 404 || status === 410) return false;
      const mayPass = status >= 500 || status === 408 || status === 429;
      throw new (mayPass ? Error : Refusal)(`the server answered with status ${status}`);
    } catch (error) {
      // fetch itself says only "fetch failed".
      const cause: unknown =
        typeof error === 'object' && error !== null ? Reflect.get(error, 'cause') : undefined;
      throw cause === undefined ? error : new Error(messageOf(cause) || messageOf(error));
    }
  }
}
