import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { globSync } from 'tinyglobby';
import { exampleJar, filesIn } from './cli.ts';
import { scratch } from './scratch.ts';

const eachFile = (cwd, read) =>
  Object.fromEntries(
    globSync('**', { cwd, dot: true })
      .sort()
      .map((name) => [name, read(join(cwd, name))]),
  );

export const filesBelow = (folder) => eachFile(folder, (path) => readFileSync(path));

/** A file that was written again has another value, however coarse the clock is. */
export const versionsBelow = (folder) =>
  eachFile(folder, (path) => {
    const { ino, mtimeNs } = statSync(path, { bigint: true });
    return `${ino} ${mtimeNs}`;
  });

export const exampleClasses = Object.fromEntries(
  Object.entries(filesIn(exampleJar)).filter(([name]) => name.endsWith('.class')),
);

/** A new folder as the compiler leaves the example, with further files. */
export const classesFolder = (more = {}) => scratch({ ...exampleClasses, ...more });

/** The JAR that a build packs from a folder. */
export function packed(folder) {
  const zip = new AdmZip();
  zip.addFile('META-INF/MANIFEST.MF', Buffer.from('Manifest-Version: 1.0\r\n\r\n'));
  for (const [name, content] of Object.entries(filesBelow(folder))) zip.addFile(name, content);
  const path = join(scratch(), 'packed.jar');
  zip.writeZip(path);
  return path;
}
