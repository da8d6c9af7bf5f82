import type { MergeRecord } from '../formats/jar/merge-record.ts';
import type { Entry } from '../formats/zip/entry.ts';
import type { NativeFolder } from '../libraries/folder.ts';
import type { JarContents } from './jar-files.ts';

/** The bundle that is to be staged. */
export interface TestedJar extends JarContents {
  readonly path: string;
  readonly folders: readonly NativeFolder[];
  readonly record: MergeRecord;
  /** What merge does to the classes for the embedded loaders at `prefixes`. An edited class is still compared byte for byte. */
  readonly mergeEdits: {
    readonly prefixes: readonly string[];
    readonly repeatOn: (entries: readonly Entry[]) => Promise<readonly Entry[]>;
  };
}
