import { realpathSync } from 'node:fs';
import { isFolder, isInside, shown } from '../io/paths.ts';
import { UsageError } from '../model/errors.ts';

/** Where merge writes: a JAR, or a folder that a build will pack. */
export interface MergeOutput {
  readonly path: string;
  readonly isFolder: boolean;
}

/** Whether the output is the binding's own folder, under any name. */
export const isInPlace = (input: string | undefined, output: MergeOutput): boolean =>
  input !== undefined &&
  isFolder(input) &&
  isFolder(output.path) &&
  realpathSync.native(input) === realpathSync.native(output.path);

/** The next run would take such an output for a part of the binding. */
export function refuseOutputInside(input: string | undefined, output: MergeOutput): void {
  if (input === undefined || !isFolder(input) || isInPlace(input, output)) return;
  if (isInside(input, output.path))
    throw new UsageError(
      `The output ${shown(output.path)} lies inside ${shown(input)}, the folder of classes.`,
      'Choose an output outside it, or the folder itself.',
    );
}
