import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { publishedJars } from './jars.ts';

export const snapshotFolder = join(import.meta.dirname, 'snapshots');

export const snapshotFile = (name) => join(snapshotFolder, `${name}.txt`);

export const recordedSnapshot = (name) =>
  existsSync(snapshotFile(name)) ? readFileSync(snapshotFile(name), 'utf8') : '';

function findingLines(findings) {
  const lines = findings
    .filter(({ severity }) => severity !== 'note')
    .map(({ severity, rule, platform, file, path, ignored }) =>
      [severity, rule, platform, path ?? (file && basename(file)), ignored && '(ignored)']
        .filter(Boolean)
        .join(' '),
    );
  return [...new Set(lines)].sort().map((line) => {
    const count = lines.filter((each) => each === line).length;
    return count === 1 ? line : `${line} (${count} findings)`;
  });
}

const testLine = ({ platform, status, proved }) =>
  ['status', status, platform, proved && `proved ${proved}`].filter(Boolean).join(' ');

// Each line names its command, so that a diff can be read without its context.
const resultLines = ({ command, ok, tests = [], findings }) =>
  [`verdict ${ok ? 'passed' : 'failed'}`, ...tests.map(testLine), ...findingLines(findings)].map(
    (line) => `${command}: ${line}`,
  );

/** The text that stands for a JAR's results. It has no wording, so only a change of substance shows. */
export function snapshotOf(name, results) {
  const sections = [[publishedJars[name].jar], ...results.map(resultLines)];
  return sections.map((lines) => `${lines.join('\n')}\n`).join('\n');
}
