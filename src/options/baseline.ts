import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { isSnapshot, parseCoordinates } from '../formats/maven/coordinates.ts';
import { isFolder, typedPath } from '../io/paths.ts';
import type { BaselineRequest } from '../scan/baseline.ts';
import type { Arguments } from './arguments.ts';

type BaselineArguments = Arguments<'baseline' | 'baseline-repository'>;

const MAVEN_CENTRAL = 'https://repo.maven.apache.org/maven2';

export function baselineOf(given: BaselineArguments): BaselineRequest | undefined {
  const text = given.text('baseline');
  if (text === undefined) return undefined;
  const looksLikeFile = existsSync(typedPath(text)) || !text.includes(':') || /[/\\]|\.jar$/i.test(text);
  if (looksLikeFile) return { file: text };
  const coordinates = parseCoordinates(text);
  if (!coordinates)
    throw given.invalid(
      'baseline',
      `cannot be "${text}". It takes a JAR, or GROUP:NAME[:VERSION[:CLASSIFIER]].`,
    );
  if (isSnapshot(coordinates.version ?? ''))
    throw given.invalid('baseline', `takes a release, and ${text} is a snapshot. Give its JAR as a file.`);
  return { coordinates, repository: repositoryOf(given) };
}

function repositoryOf(given: BaselineArguments): URL {
  const text = given.text('baseline-repository') ?? MAVEN_CENTRAL;
  if (/^(https?|file):/i.test(text) && URL.canParse(text)) return new URL(text);
  if (isFolder(typedPath(text))) return pathToFileURL(typedPath(text));
  // The text is not repeated, since it may hold a password.
  throw given.invalid(
    'baseline-repository',
    'takes an address that begins with https://, http:// or file:, or a folder that exists.',
  );
}
