import { groupBy } from '../../model/collections.ts';
import { leafOf } from '../../model/glob.ts';
import type { Sandbox } from './sandbox.ts';

/** What the probe has saved of a library that was unpacked during the test. */
export type Capture =
  | { readonly kind: 'file'; readonly file: string }
  /** Its loader had deleted it. These are the stretches of it that were in memory and not writable. */
  | {
      readonly kind: 'memory';
      readonly pieces: readonly { readonly offset: number; readonly file: string }[];
    };

/** An unpacked library that is none of the bundle's. */
export interface OtherLibrary {
  /** The entry of the same JAR that has its content, if there is one. */
  readonly entry?: string;
  /** It stands in for this bundled library, whose name or functions it has. */
  readonly rivalOf?: string;
}

/** Tells by its content which bundled library it is, and returns that one's name. */
export type Identify = (capture: Capture, path: string) => Promise<string | OtherLibrary>;

/** The files that a process had mapped. */
export interface Mapped {
  /** Those with a bundled library's content, each as its folder and the library's name in the JAR. */
  readonly inside: readonly string[];
  /** The same, as the loader had named them. */
  readonly files: readonly string[];
  /** Other libraries that were unpacked during the test. */
  readonly unpacked: readonly (OtherLibrary & { readonly path: string })[];
  /** The machine's own. */
  readonly outside: readonly string[];
}

/** `rows` are the fields of the lines that Capture.java describes. Undefined where the JVM listed nothing. */
export async function sortMapped(
  rows: readonly (readonly string[])[],
  sandbox: Sandbox,
  identify: Identify,
): Promise<Mapped | undefined> {
  if (rows.length === 0) return undefined;
  const inside: string[] = [];
  const files: string[] = [];
  const unpacked: Mapped['unpacked'][number][] = [];
  const outside: string[] = [];
  for (const [listed, group] of groupBy(rows, ([path = '']) => path)) {
    const path = listed.replace(/ \(deleted\)$/, '');
    const pieces = group.flatMap(([, offset, file]) =>
      file === undefined ? [] : { offset: Number(offset), file: sandbox.fileNamed(leafOf(file)) },
    );
    const [first] = pieces;
    if (!first) {
      if (!sandbox.holds(path)) outside.push(path);
      continue;
    }
    const isWhole = Number.isNaN(first.offset);
    const identity = await identify(
      isWhole ? { kind: 'file', file: first.file } : { kind: 'memory', pieces },
      path,
    );
    if (typeof identity === 'string') {
      inside.push(path.slice(0, -leafOf(path).length) + identity);
      files.push(path);
    } else unpacked.push({ ...identity, path });
  }
  return { inside, files, unpacked, outside };
}
