import { join } from 'node:path';
import AdmZip from 'adm-zip';
import { allClassesOf, bindingOf, joinBindings, readBinding } from '../../src/binding/binding.ts';
import { isBindingClass, loadsLibraries, supportClassesUsedBy } from '../../src/binding/class-summary.ts';
import { goesToJvm, loadLibraryName } from '../../src/binding/load-api.ts';
import { openArchive } from '../../src/formats/zip/streamed-archive.ts';
import { scratch } from '../support/scratch.ts';
import { classFile } from './class-writer.ts';
import { classesOf, inWords, simpleNameOf } from './fixtures.ts';

const byName = (classes) => Object.fromEntries(classes.map((each) => [simpleNameOf(each.name), each]));
const namesOf = (classes) => classes.map(({ name }) => simpleNameOf(name));
const read = (source, compiler) => bindingOf(classesOf(source, compiler));

describe('the outline of a class', () => {
  const files = classesOf('classes/Outlines.java');
  const binding = bindingOf(files);
  const those = (matches) => namesOf(binding.classes.filter(matches));

  test('has what its declarations and constants show', () => {
    expect(byName(binding.classes).Outlines).toMatchObject({
      name: 'classes/outlines/Outlines',
      entry: 'classes/outlines/Outlines.class',
      forRelease: undefined,
      isMisplaced: false,
      javaVersion: 8,
      references: ['classes/outlines/Plain'],
      publicStaticNative: 'first',
    });
  });

  test.each([
    ['loadsByPath', ['OwnLoader']],
    ['readsMetadata', ['OwnLoader']],
    ['usesFfmOrJna', ['UsesJna']],
    ['renamesFunctions', []],
    ['isEmbeddedLoader', []],
  ])('says %s of %j', (flag, expected) => {
    expect(those((each) => each[flag])).toEqual(expected);
  });

  test('says which lookups it searches', () => {
    const { classes } = read('functions/FfmLibraries.java', 'ecj-22');
    expect(namesOf(classes.filter((each) => each.usesLoaderLookup))).toEqual(['Own', 'Packed']);
    expect(namesOf(classes.filter((each) => each.usesDefaultLookup))).toEqual(['Mixed', 'OfC']);
    expect(namesOf(classes.filter((each) => each.loadsByPath))).toEqual(['ByPath']);
  });

  test.each([
    ['META-INF/versions/11/', { forRelease: 11, isMisplaced: false }],
    ['BOOT-INF/classes/', { forRelease: undefined, isMisplaced: true }],
  ])('says that it lies under %s', (folder, expected) => {
    const path = 'classes/outlines/Plain.class';
    expect(bindingOf(new Map([[folder + path, files.get(path)]])).classes).toMatchObject([expected]);
  });

  test('a binding class loads a library, declares a native method or searches what is loaded', () => {
    expect(those(loadsLibraries)).toEqual(['OwnLoader', 'UsesSupport']);
    expect(those(isBindingClass)).toEqual(['Outlines', 'OwnLoader', 'UsesSupport']);
    const { Plain } = byName(binding.classes);
    expect(isBindingClass({ ...Plain, usesLoaderLookup: true })).toBe(true);
  });

  test('turnkey-support is needed for its exception, and for TurnKey until the call is redirected', () => {
    const { UsesSupport } = byName(binding.classes);
    const needed = (each) => supportClassesUsedBy(each).map(simpleNameOf).sort();
    expect(needed(UsesSupport)).toEqual(['TurnKey', 'TurnkeyException']);
    expect(needed({ ...UsesSupport, loadCalls: UsesSupport.loadCalls.slice(0, 1) })).toEqual([
      'TurnkeyException',
    ]);
  });

  test('a copy of TurnKey is no class of the project', () => {
    expect(namesOf(binding.loaderClasses)).toEqual(['TurnKey']);
    expect(allClassesOf(binding)).toHaveLength(files.size);
  });
});

describe('load calls', () => {
  const { classes, loaderClasses } = read('loads/Loaders.java');
  const { loadCalls, turnKeyPrefixes } = byName(classes).Loaders;

  test('name their method, and the class that they go to', () => {
    expect(loadCalls.find(({ argument }) => argument === 'system')).toMatchObject({
      method: 'afterMerge',
      owner: 'loads/loaders/NativeLoader_Redirects',
    });
    expect(loadCalls.filter(goesToJvm)).toEqual([]);
  });

  test('give the prefixes for TurnKey', () => {
    expect(turnKeyPrefixes).toEqual(['com/example', 'org/example']);
  });

  test("are not sought in the embedded loader's classes", () => {
    expect(namesOf(loaderClasses)).toEqual(['NativeLoader', 'NativeLoader_Redirects']);
  });

  test.each([
    ['libcalc.so.1.2', 'calc'],
    ['libcalc.1.dylib', 'calc'],
    ['Calc.DLL', 'Calc'],
    ['/usr/lib/libcalc.so', '/usr/lib/libcalc.so'],
  ])('by the name %s ask for %s', (file, name) => {
    expect(loadLibraryName(file)).toBe(name);
  });
});

describe("a JAR's entries", () => {
  test.each(['reach/Fields.java', 'reach/OtherSystems.java', 'loads/Required.java'])(
    'give the same binding in any order: %s',
    (source) => {
      expect(bindingOf(new Map([...classesOf(source)].reverse()))).toEqual(read(source));
    },
  );

  test('are skipped if they are damaged, or describe a module', () => {
    const files = classesOf('reach/Names.java');
    const more = { 'Encrypted.class': Buffer.from('secret'), 'module-info.class': classFile('module-info') };
    expect(bindingOf(new Map([...files, ...Object.entries(more)]))).toEqual({
      ...bindingOf(files),
      isModule: true,
    });
  });

  test('are read only if they are classes', async () => {
    const bytes = classFile('a/A');
    const zip = new AdmZip();
    for (const name of ['a/A.class', 'a/A.class.txt']) zip.addFile(name, bytes);
    const archive = await openArchive(join(scratch({ 'a.jar': zip.toBuffer() }), 'a.jar'));
    try {
      expect((await readBinding(archive.entries)).classes.map(({ entry }) => entry)).toEqual(['a/A.class']);
    } finally {
      await archive.close();
    }
  });
});

describe('in a multi-release JAR', () => {
  const files = classesOf('classes/Releases.java');
  const reachIn = (more) =>
    inWords(byName(bindingOf(new Map([...files, ...more])).classes).Releases.nativeMethods[0].reaches);

  test('a helper that Java may replace is not followed', () => {
    const path = 'classes/releases/Release.class';
    expect(reachIn([])).toBe('never');
    expect(reachIn([[`META-INF/versions/11/${path}`, files.get(path)]])).toBe('sometimes');
  });
});

describe('a class without native code', () => {
  const files = classesOf('classes/Outlines.java');
  const path = 'classes/outlines/Modern.class';
  const isDispensable = (more) =>
    byName(bindingOf(new Map([...files, ...more])).classes).Modern.isDispensable;

  test('is known to be dispensable only if it would raise the Java floor', () => {
    const newer = classFile('classes/outlines/Modern', { release: 11 });
    expect(isDispensable([])).toBe(false);
    expect(isDispensable([[path, newer]])).toBe(true);
    const onlyVersioned = [
      [path, Buffer.of()],
      [`META-INF/versions/11/${path}`, newer],
    ];
    expect(isDispensable(onlyVersioned)).toBe(false);
  });

  test('or if it calls a newer method on purpose', () => {
    const calling = (...calls) => [[path, classFile('classes/outlines/Modern', { calls })]];
    const [chosen, accident] = [
      'java/lang/String.isBlank()Z',
      'java/nio/ByteBuffer.flip()Ljava/nio/ByteBuffer;',
    ];
    expect(isDispensable(calling(chosen, accident))).toBe(true);
    expect(isDispensable(calling(accident))).toBe(false);
  });
});

describe('several bindings', () => {
  const [computed, renamed, plain] = [
    read('functions/FfmComputedNames.java', 'ecj-22'),
    read('functions/JnaRenamed.java'),
    read('classes/Outlines.java'),
  ];

  test('join into one', () => {
    const joined = joinBindings([computed, renamed, plain]);
    expect(joined.classes).toEqual([...computed.classes, ...renamed.classes, ...plain.classes]);
    expect(joined.wanted).toEqual([...computed.wanted, ...renamed.wanted]);
    expect(joined.loaderClasses).toEqual(plain.loaderClasses);
    expect([...joined.possibleNames]).toEqual(expect.arrayContaining(['calc_version', 'add']));
  });

  test('have possible names only if one of them has', () => {
    expect(joinBindings([plain, plain]).possibleNames).toBeUndefined();
    expect(joinBindings([plain, renamed]).possibleNames).toBe(renamed.possibleNames);
  });
});
