import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unescape } from 'node:querystring';
import { objectionTo } from '../formats/maven/classifiers.ts';
import { isFolder, isInside, shown, typedPath } from '../io/paths.ts';
import { contentsOf } from '../io/pending-folder.ts';
import { someOf } from '../model/text.ts';
import type { Arguments } from './arguments.ts';

export interface StageOptions {
  readonly repository: string;
  /** A folder that is absent or empty, and outside the repository. */
  readonly output: string;
  /** The bundle goes under this, and the main JAR stays. */
  readonly classifier?: string;
}

/** With links resolved, as far as the path exists. */
const realPath = (path: string): string =>
  existsSync(path)
    ? realpathSync(path)
    : dirname(path) === path
      ? path
      : join(realPath(dirname(path)), basename(path));

function obstacleAt(output: string): string | undefined {
  if (!isFolder(output)) return existsSync(output) ? 'is a file' : undefined;
  const names = contentsOf(output);
  return names.length > 0 ? `has ${someOf(names, 3)}` : undefined;
}

/** Not by the URL standard: Maven also takes `file:target/a`, `file://./a` and `file://C:\a`. */
const pathIn = (text: string): string =>
  /^file:/i.test(text) ? unescape(text.replace(/^file:(\/\/(localhost(?=\/))?)?(\/(?=[a-z]:))?/i, '')) : text;

export function stageOptions(
  given: Arguments<'repository' | 'output' | 'as-classifier'>,
  defaultOutput: string,
): StageOptions {
  const typed = given.text('repository');
  const wanted = 'the folder that your Maven or Gradle build published to';
  if (typed === undefined) throw given.invalid('repository', `is required: ${wanted}.`);
  if (/^https?:\/\//i.test(typed))
    throw given.invalid('repository', `takes a folder, not a server: ${wanted}.`);
  const repository = typedPath(pathIn(typed));
  const output = realPath(given.path('output') ?? defaultOutput);
  if (isInside(realPath(repository), output))
    throw given.invalid(
      'output',
      `would lie in ${shown(repository)}, which stage does not change. Choose a folder outside it.`,
    );
  // What an earlier run left there would be uploaded too, and is not ours to delete.
  const obstacle = obstacleAt(output);
  if (obstacle !== undefined)
    throw given.invalid(
      'output',
      `must be a new or empty folder, and ${shown(output)} ${obstacle}. Remove that, or choose another.`,
    );
  const classifier = given.text('as-classifier');
  const objection = classifier && objectionTo(classifier);
  if (objection) throw given.invalid('as-classifier', `cannot be "${classifier}". ${objection}`);
  return { repository, output, classifier };
}
