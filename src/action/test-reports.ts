import { copyFileSync, mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { watchForWrites } from '../io/written-files.ts';
import { nameMatcher } from '../model/glob.ts';
import type { SmokeTestOptions } from '../options/options.ts';
import type { JvmSource } from '../smoke-test/jvm/source.ts';
import { portable } from './artifacts/service.ts';
import type { RunStore } from './artifacts/store.ts';
import type { Inputs } from './inputs.ts';
import { log, warn } from './log.ts';

/** The input `test-reports`: the files that a main class writes, kept for an upload. */
export class ReportFiles {
  /** It has a folder for each JVM, since the next one writes the same files again. */
  private readonly folder: string;
  private readonly kept = new Set<string>();
  private readonly globs: readonly string[];
  private readonly spareDirectory: string;

  constructor(given: Inputs, scratch: string) {
    this.folder = join(scratch, 'test-reports');
    this.spareDirectory = join(scratch, 'work');
    this.globs = given.items('test-reports').map((typed) => {
      const glob = typed.replaceAll('\\', '/').replace(/^(\.\/)+|\/+$/g, '');
      if (isAbsolute(typed) || /^([A-Za-z]:|!)|(^|\/)\.\.(\/|$)/.test(glob))
        throw given.invalid(
          'test-reports',
          `has "${typed}". It takes paths and globs inside the working directory, such as reports/*.xml.`,
        );
      return glob === '.' ? '**' : glob;
    });
    if (this.globs.length > 0 && given.text('main-class') === undefined)
      throw given.invalid('test-reports', 'needs the input main-class, the class that writes them.');
  }

  /** The same test, in which the files are kept after each JVM. */
  keptFrom(options: SmokeTestOptions, jvms: JvmSource): { options: SmokeTestOptions; jvms: JvmSource } {
    const { mainClass } = options;
    if (!mainClass || this.globs.length === 0) return { options, jvms };
    // The empty folder that a main class has by default is gone when it ends.
    const { workingDirectory = this.spareDirectory } = mainClass;
    mkdirSync(workingDirectory, { recursive: true });
    const isWanted = nameMatcher(this.globs.flatMap((glob) => [glob, `${glob}/**`]));
    const keep = (path: string, version: number | undefined): void => {
      const copy = join(this.folder, `java-${version ?? 'unknown'}`, ...path.split('/').map(portable));
      mkdirSync(dirname(copy), { recursive: true });
      copyFileSync(join(workingDirectory, path), copy);
      this.kept.add(copy);
    };
    return {
      options: { ...options, mainClass: { ...mainClass, workingDirectory } },
      async *jvms(request) {
        for await (const offer of jvms(request)) {
          const written = watchForWrites(workingDirectory, isWanted);
          yield offer;
          for (const path of written()) keep(path, offer.jvm?.version);
        }
      },
    };
  }

  async upload(store: RunStore, subject: string): Promise<void> {
    if (this.globs.length === 0) return;
    if (this.kept.size === 0) {
      warn(
        'test-reports',
        `The main class wrote no file that matches ${this.globs.join(', ')}, so there is no report to upload. Check that glob, and where the tests write to.`,
      );
      return;
    }
    const artifact = await store.putFiles('reports', subject, { paths: [...this.kept], root: this.folder });
    log.say(`The test reports are in ${artifact === undefined ? this.folder : `the artifact ${artifact}`}`);
  }
}
