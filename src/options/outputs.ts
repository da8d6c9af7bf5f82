import { unlinkSync } from 'node:fs';
import { hasNativeMagic } from '../formats/native/read.ts';
import { headOfFile } from '../io/file-chunks.ts';
import { isFile, isFolder, shown } from '../io/paths.ts';
import { leadsWithModule } from '../merge/layout-lines.ts';
import type { MergeOutput } from '../merge/output.ts';
import type { Arguments } from './arguments.ts';
import type { MergeOptions } from './options.ts';
import type { ParameterName } from './parameters.ts';

type OutputArgument = Arguments<'output'>;

const endsInSlash = (given: OutputArgument): boolean => /[/\\]$/.test(given.text('output') ?? '');

/** `output` is a folder, a JAR or a JSON file, depending on the command, and a slip must not cost the user a file. */
function outputFile(
  given: OutputArgument,
  what: string,
  isOtherKind: (head: Buffer) => boolean,
): string | undefined {
  const path = given.path('output');
  if (path === undefined) return undefined;
  if (endsInSlash(given)) throw given.invalid('output', `is ${what}, not a folder. Add a file name.`);
  if (isFile(path) && isOtherKind(headOfFile(path)))
    throw given.invalid('output', `is ${what}, and would overwrite ${shown(path)}. Choose another name.`);
  return path;
}

export function namesFolder(given: OutputArgument): boolean {
  const path = given.path('output');
  return path !== undefined && (isFolder(path) || endsInSlash(given));
}

/** A folder if `output` exists as one or ends in a slash, and otherwise a JAR. */
export function mergeOutput(
  given: Arguments<ParameterName>,
  options: MergeOptions,
  defaultJar: () => string,
): MergeOutput {
  const path = given.path('output');
  const isToFolder = path !== undefined && namesFolder(given);
  if (options.layout.some(leadsWithModule) && (!isToFolder || options.jar !== undefined))
    throw given.invalid(
      'layout',
      `names a module with !/, which needs a folder as ${given.label('output')} and no ${given.label('jar')}.`,
    );
  if (!isToFolder)
    return { path: outputFile(given, 'the JAR', hasNativeMagic) ?? defaultJar(), isFolder: false };

  if (isFile(path))
    throw given.invalid('output', `ends in a slash, but ${shown(path)} is a file. Choose another name.`);
  if (given.flag('per-platform'))
    throw given.invalid(
      'per-platform',
      `writes JARs, and the output is a folder.\nName a JAR as the output, or fill a module for each platform with ${given.label('layout')}.`,
    );
  const line = options.manifest.find(({ name }) => name.toLowerCase() !== 'implementation-version');
  if (line)
    throw given.invalid(
      'manifest',
      `cannot set ${line.name} in a folder, because the build writes the JAR's manifest.\nSet it there. A folder takes only Implementation-Version, for the SBOM.`,
    );
  return { path, isFolder: true };
}

/** Removes the file of an earlier run at once. Its pass must not stand for a test that is then interrupted. */
export function claimResultOutput(given: OutputArgument): string | undefined {
  const path = outputFile(
    given,
    'the result file',
    (head) => hasNativeMagic(head) || /^(PK|#!)/.test(head.toString('latin1')),
  );
  if (path !== undefined && isFile(path)) unlinkSync(path);
  return path;
}
