// What a JAR holds or lacks, compared with what its name and its paths say.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { classFile, ClassWriter } from '../binding/class-writer.ts';
import { projectRoot } from '../support/cache.ts';
import { prebuilt } from '../support/cli.ts';
import { inspectFiles, turnkey } from '../support/in-process.ts';
import { alarmsOf, jarWith, zipOf } from '../support/inspect.ts';
import { scratch } from '../support/scratch.ts';

const example = (path) => readFileSync(join(prebuilt, path));
const linux = example('linux-amd64/deps/libbase.so.1');
const inspectNamed = (name, files, ...flags) =>
  turnkey(['inspect', join(scratch({ [name]: zipOf(files) }), name), ...flags]);
const alarms = async (...args) => alarmsOf(await inspectFiles(...args));

describe('a JAR without libraries', () => {
  const severityOf = async (...args) =>
    alarmsOf(await inspectNamed(...args))
      .join()
      .replace(' no-natives', '');
  const withNative = new ClassWriter('a/A');
  withNative.native('work()V');

  test.each([
    ['a-linux-x86_64-2.2.Final.jar', 'error'],
    ['a-1.0-osx-aarch_64.jar', 'error'],
    ['a-1.0-natives-windows.jar', 'error'],
    ['a-1.0-linux64.jar', 'error'],
    ['a-1.0.jar', 'warning'],
    ['a-native-macos-4.1.0.Final.jar', 'warning'],
    ['a-arm-1.0.jar', 'warning'],
    ['a-linux-x86_64-1.0-sources.jar', 'warning'],
    ['a-linux-x86_64-1.0-javadoc.jar', 'warning'],
  ])('that is named %s gets the severity %s', async (name, severity) => {
    expect(await severityOf(name, { 'a.c': 'int a;', 'META-INF/A.RSA': '\0' })).toBe(severity);
  });

  test.each([
    ['classes', { 'a/A.class': classFile('a/A') }, 'warning'],
    ['classes with JNI methods', { 'a/A.class': withNative.toBytes() }, 'error'],
    ['a program', { 'a.exe': readFileSync(join(projectRoot, 'test/fixtures/pe/program.exe')) }, 'warning'],
    ['a script', { run: '#!/bin/sh' }, 'warning'],
    ['an archive', { 'a.txz': '7zXZ\0' }, 'warning'],
    ['a compressed library', { 'a.dll.gz': 'gz' }, 'warning'],
  ])('that is named for a platform and has %s', async (_, files, severity) => {
    expect(await severityOf('a-1.0-windows-x64.jar', files)).toBe(severity);
  });
});

describe('a library of an older release', () => {
  const STALE = ['warning stale-library linux/amd64'];
  const naming = (...strings) => ({ 'a/A.class': classFile('a/A', { strings }) });
  const both = { 'liba-1.9-3.so': linux, 'liba-1.10-1.so': linux };

  test.each([
    ['the classes name only the newer', { ...both, ...naming('1.10-1') }, STALE],
    ['each has a folder', { '1.9/liba.so': linux, '1.10/liba.so': linux, ...naming('1.10') }, STALE],
    ['the classes name both', { ...both, ...naming('1.10-1', 'liba-1.9-3.so') }, []],
    ['the classes name neither', { ...both, ...naming('11.10-1', '1.10-12') }, []],
    [
      'it is a shorter name of the same',
      { 'liba.so.1.2': linux, 'liba.so.1.2.3': linux, ...naming('1.2.3') },
      [],
    ],
  ])('where %s', async (_, files, expected) => {
    expect(await alarms(files)).toEqual(expected);
  });

  test("is found by the version in the JAR's name", async () => {
    expect(alarmsOf(await inspectNamed('a-1.10-1.jar', both))).toEqual(STALE);
  });

  test('is known if the baseline had it', async () => {
    const files = { ...both, ...naming('1.10-1') };
    expect(await alarms(files, '--baseline', jarWith(files))).toEqual([`ignored ${STALE[0]}`]);
  });
});

describe('little-endian code for POWER', () => {
  const power = Buffer.from(linux);
  power.writeUInt16LE(21, 18);
  const wrongIn = async (...cpus) => {
    const { result } = await inspectFiles(
      Object.fromEntries(cpus.map((cpu) => [`linux-${cpu}/liba.so`, power])),
    );
    return result.findings.filter(({ rule }) => rule === 'wrong-architecture').map(({ path }) => path);
  };

  test('is wrong under ppc64 only beside ppc64le', async () => {
    expect(await wrongIn('ppc64', 'ppc64le')).toEqual(['linux-ppc64/liba.so']);
    expect(await wrongIn('ppc64')).toEqual([]);
  });

  test('is always wrong under ppc64be', async () => {
    expect(await wrongIn('ppc64be')).toEqual(['linux-ppc64be/liba.so']);
  });
});

describe("ARM's floating-point ABI", () => {
  const FLAGS = { soft: 0x5000200, hard: 0x5000400, unstated: 0x5000000, older: 0x4000200 };
  function arm(abi) {
    const library = example('linux-x86/deps/libbase.so.1');
    library.writeUInt16LE(40, 18);
    library.writeUInt32LE(FLAGS[abi], 36);
    return library;
  }

  test.each([
    ['soft', 'linux-armhf', 'error'],
    ['soft', 'Linux/armv7hf', 'error'],
    ['soft', 'arm-linux-gnueabihf', 'error'],
    ['hard', 'linux-armel', 'warning'],
    ['hard', 'linux-armhf', undefined],
    ['soft', 'linux-armel', undefined],
    ['soft', 'linux-arm', undefined],
    ['unstated', 'linux-armhf', undefined],
    ['older', 'linux-armhf', undefined],
  ])('%s in %s', async (abi, folder, severity) => {
    expect(await alarms({ [`${folder}/liba.so`]: arm(abi) })).toEqual(
      severity ? [`${severity} wrong-architecture linux/arm`] : [],
    );
  });

  test("must stay the baseline's where the path is silent", async () => {
    const against = (abi) =>
      alarms({ 'armv7/liba.so': arm('soft') }, '--baseline', jarWith({ 'armv7/liba.so': arm(abi) }));
    expect([await against('hard'), await against('soft')]).toEqual([
      ['warning wrong-architecture linux/arm'],
      [],
    ]);
  });
});

test('a missing dependency is only a warning beside a build that does without it', async () => {
  const [needy, plain] = ['libmiddle.so.1', 'libbase.so.1'].map((name) =>
    readFileSync(join(prebuilt, 'linux-amd64/deps', name)),
  );
  // Without its own name, the plain build does not meet the other's need.
  const files = { 'linux64/old/libcurses.so': needy };
  const twin = {
    'linux64/new/libcurses.so': Buffer.from(
      plain.toString('latin1').replaceAll('libbase', 'libtwin'),
      'latin1',
    ),
  };
  const severityIn = async (jar) =>
    (await inspectFiles(jar)).result.findings.find(({ rule }) => rule === 'missing-dependency').severity;
  expect([await severityIn(files), await severityIn({ ...files, ...twin })]).toEqual(['error', 'warning']);
});
