import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { bindingAmong, outlinesOf, readClassFiles, type Outlines } from '../binding/binding.ts';
import type { OutlinedClass } from '../binding/class-outline.ts';
import { hasLibraryName } from '../formats/native/read.ts';
import { JAR } from '../formats/zip/archive.ts';
import { withArchive } from '../formats/zip/streamed-archive.ts';
import { findBelow } from '../io/find-files.ts';
import { isFolder } from '../io/paths.ts';
import { reading } from '../io/system-errors.ts';
import { groupBy } from '../model/collections.ts';
import { FormatError } from '../model/errors.ts';
import { librariesIn, withExports } from './library-bytes.ts';
import type { JarModel } from './model.ts';
import { partnersAmong, type ClassPathEntry } from './partners.ts';

/**
 * The model of the JAR at `path` beside its class path. The classes that its libraries serve join the binding, and
 * calls are followed through the others.
 */
export async function withClassesFrom(
  path: string,
  classPath: readonly string[],
  jar: JarModel,
): Promise<JarModel> {
  const taken = new Set(jar.classes.map(({ entry }) => entry));
  const others: ClassPathEntry[] = [];
  for (const each of classPath) others.push(await read(each, taken));
  const all = others.flatMap(({ classes }) => classes);
  if (!all.some(({ touchesNativeCode }) => touchesNativeCode) && jar.classes.length > 0) return jar;

  return reading(path, JAR, () =>
    withArchive(path, async ({ entries }) => {
      const withLibrary = librariesIn(entries);
      const { partners, isServed } = await partnersAmong(others, jar, withLibrary);
      const own = [outlinesOf(await readClassFiles(entries)), ...partners];
      const outlines: Outlines = {
        classes: own.flatMap(({ classes }) => classes),
        isModule: own.some(({ isModule }) => isModule),
      };
      const rest = others.filter((each) => !partners.includes(each));
      const users = usersAmong(rest, outlines.classes);
      const binding = bindingAmong(
        outlines,
        usedBy([...outlines.classes, ...users], rest).slice(outlines.classes.length),
      );
      // A JAR that the binding only uses, such as JNA, cannot know how to load it.
      const userNames = new Set(users.map(({ name }) => name));
      const dependencyLoaders = binding.dependencyLoaders.filter(({ name }) => userNames.has(name));
      const ofJar = new Set(jar.classes.map(({ name }) => name));
      const classes = binding.classes.map((each) =>
        ofJar.has(each.name) || isServed(each.name) ? each : { ...each, nativeMethods: [] },
      );
      const hasUnscannedLibraries =
        jar.hasUnscannedLibraries || partners.some(({ hasLibraries }) => hasLibraries);
      return withExports(
        { ...jar, ...binding, classes, dependencyLoaders, hasUnscannedLibraries },
        withLibrary,
      );
    }),
  );
}

/** The classes of the JARs that use the binding. Where none is known, any JAR without libraries of its own may load it. */
function usersAmong(others: readonly ClassPathEntry[], binding: readonly OutlinedClass[]): OutlinedClass[] {
  const names = new Set(binding.map(({ name }) => name));
  const isKnown = binding.some(({ touchesNativeCode }) => touchesNativeCode);
  return others
    .filter(
      ({ classes, hasLibraries }) =>
        (!isKnown && !hasLibraries) || classes.some(({ uses }) => uses.some((name) => names.has(name))),
    )
    .flatMap(({ classes }) => classes);
}

/** The classes, and after them all that they use in turn. */
function usedBy(starts: readonly OutlinedClass[], others: readonly ClassPathEntry[]): OutlinedClass[] {
  const byName = groupBy(
    others.flatMap(({ classes }) => classes),
    ({ name }) => name,
  );
  const reached = new Set(starts);
  for (const { uses } of reached)
    for (const name of uses) byName.get(name)?.forEach((each) => reached.add(each));
  return [...reached];
}

/** Of a class that several entries have, Java takes the first. `taken` has the paths of those read so far. */
async function read(path: string, taken: Set<string>): Promise<ClassPathEntry> {
  const { files, hasLibraries } = await classFilesIn(path);
  const { classes, isModule } = outlinesOf(files);
  const visible = classes.filter(({ outline }) => !taken.has(outline.entry));
  for (const { outline } of visible) taken.add(outline.entry);
  return { classes: visible, isModule, hasLibraries };
}

async function classFilesIn(path: string): Promise<{ files: Map<string, Buffer>; hasLibraries: boolean }> {
  if (isFolder(path)) {
    const files = findBelow([path], (name) => name.endsWith('.class')).map(
      (file) => [relative(path, file).replaceAll(sep, '/'), readFileSync(file)] as const,
    );
    return { files: new Map(files), hasLibraries: false };
  }
  try {
    return await withArchive(path, async ({ entries }) => ({
      files: await readClassFiles(entries),
      hasLibraries: entries.some(({ name }) => hasLibraryName(name)),
    }));
  } catch (error) {
    // Java passes over an entry that is no JAR.
    if (error instanceof FormatError) return { files: new Map(), hasLibraries: false };
    throw error;
  }
}
