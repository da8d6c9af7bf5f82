import { withoutVendor } from '../formats/classfile/names.ts';
import { parseCpu, parseSystem, type Cpu, type System } from '../model/platform.ts';

/** What a library's path in a JAR says that it is for. `other` is a system or CPU that we have no name for. */
export interface PathPlatform {
  readonly system?: System | 'other';
  readonly cpu?: Cpu | 'other';
  /** The word for an `other` CPU. */
  readonly cpuWord?: string;
}

const wordSet = (...lines: string[]): Set<string> => new Set(lines.flatMap((line) => line.split(' ')));

const OTHER_SYSTEMS = wordSet(
  'android androideabi armeabi v7a v8a ohos ios iphoneos iphonesimulator tvos wince w32ce',
  'sunos solaris illumos aix hpux zos os400 haiku qnx wasm wasm32',
  'openbsd netbsd dragonfly dragonflybsd kfreebsd',
);
const OTHER_CPUS = wordSet(
  'ppc ppc32 ppc64 ppc64be powerpc powerpc64 s390 ia64 riscv riscv32 armv8',
  'mips mipsel mips64 mips64el sparc sparc64 sparcv9',
);
/** Some projects keep little-endian code under ppc64, 32-bit code under armv8, and so on. */
const LOOSE_WORDS: Partial<Record<Cpu, RegExp>> = {
  ppc64le: /^p/,
  s390x: /^s390/,
  riscv64: /^riscv$/,
  arm: /^armv8/,
  aarch64: /^armv8/,
  amd64: /^ia64/,
};
const MUSL = wordSet('musl musleabi musleabihf alpine linuxmusl');
/** Words that occur in a platform's name without naming a system or a CPU. */
const FILLERS = wordSet(
  'lib libs native natives jni release debug static shared universal universal2 fat',
  'gnu gnueabi gnueabihf hf glibc gcc clang msvc mingw mingw32 mingw64 pc apple unknown',
);
/** What `x86_64`, `aarch_64` or `mac_os_x` spell, once they have been cut into words. */
const COMPOUNDS = wordSet(
  'x8632 x8664 aarch32 aarch64 arm32 arm64 ppcle64 s39064 riscv64 loongarch64',
  'macos macosx osx',
);
/** Spellings of x86 that users may type, but which mean other things in a path. */
const AMBIGUOUS = wordSet('x32 386');
const SYSTEM_BY_ENDING: Partial<Record<string, System>> = { dll: 'windows', dylib: 'osx', jnilib: 'osx' };
const FLOAT_ABI = /^((arm(32|v[5-7]l?)?|gnueabi|musleabi)hf|armel|arm(v[5-7])?sf|(gnu|musl)eabi)$/;
const ENDING = /\.(so|dylib|jnilib|dll)(?![a-z])/i;

interface Reading extends PathPlatform {
  /** From a word such as `linux64`, which counts only when nothing names a CPU outright. */
  readonly impliedCpu?: Cpu;
  readonly musl?: boolean;
}

function wordsOf(text: string): string[] {
  const pieces = text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const words: string[] = [];
  while (pieces.length > 0) {
    const length = [3, 2].find((count) => COMPOUNDS.has(pieces.slice(0, count).join(''))) ?? 1;
    words.push(pieces.splice(0, length).join(''));
  }
  return words;
}

/** Undefined for a word that has nothing to do with platforms. */
function readWord(word: string): Reading | undefined {
  if (MUSL.has(word)) return { musl: true };
  if (OTHER_SYSTEMS.has(word)) return { system: 'other' };
  if (OTHER_CPUS.has(word)) return { cpu: 'other', cpuWord: word };
  if (FILLERS.has(word) || AMBIGUOUS.has(word) || /^\d+$/.test(word)) return {};
  const cpu = /^armv[5-7]/.test(word) ? 'arm' : parseCpu(word);
  if (cpu) return { cpu };
  const bits = /(32|64)$/.exec(word)?.[0];
  const system = parseSystem(bits ? word.slice(0, -2) : word);
  // "win32" is the name of the API on every CPU, and a Mac is 64-bit on both of its CPUs.
  if (!bits || word === 'win32' || system === 'osx') return system && { system };
  return system && { system, impliedCpu: bits === '64' ? 'amd64' : 'x86' };
}

function read(words: readonly string[]): Reading {
  const readings = words.flatMap((word) => readWord(word) ?? []);
  const all = readings.reduce((sofar, each) => ({ ...sofar, ...each }), {});
  // Android is often filed under Linux.
  return readings.some(({ system }) => system === 'other') ? { ...all, system: 'other' } : all;
}

/** Among other words, only a whole platform counts: `arm_compute` and `mac-utils` name none. */
function readWhole(words: readonly string[]): Reading | undefined {
  const reading = read(words);
  return words.every(readWord) || (reading.system && (reading.cpu ?? reading.impliedCpu))
    ? reading
    : undefined;
}

function readFileName(file: string): Reading {
  // The first word is the library's own name.
  const words = wordsOf(file.replace(ENDING, '')).slice(1);
  return readWhole(words) ?? read(words.slice(words.findLastIndex((word) => !readWord(word)) + 1));
}

/** The folders that may name a platform: the last few, or the first where a package follows them, as in LWJGL. */
const tellingFolders = (folders: string[]): string[] =>
  readWhole(wordsOf(folders[0] ?? ''))?.system ? folders : folders.slice(-4);

/** Folders count before the file's name, and the nearer of two folders before the further. */
export function platformFromPath(path: string): PathPlatform {
  const folders = path.split('/');
  const file = folders.pop() ?? '';
  const readings = [
    ...tellingFolders(withoutVendor(folders))
      .reverse()
      .flatMap((folder) => readWhole(wordsOf(folder)) ?? []),
    readFileName(file),
  ];
  const first = <Key extends keyof Reading>(key: Key): Reading[Key] | undefined =>
    readings.find((each) => each[key] !== undefined)?.[key];

  const named = first('system') ?? SYSTEM_BY_ENDING[ENDING.exec(file)?.[1]?.toLowerCase() ?? ''];
  const system = first('musl') && (named ?? 'linux') === 'linux' ? 'linux-musl' : named;
  const cpu = first('cpu') ?? first('impliedCpu');
  if (cpu === 'other') return { system, cpu, cpuWord: first('cpuWord') };
  return { system, cpu: cpu === 'arm' && (system === 'osx' || system === 'windows') ? 'aarch64' : cpu };
}

/** Whether a path that names a CPU which we do not know could still mean this one. */
export const mayMean = ({ cpuWord }: PathPlatform, cpu: Cpu): boolean =>
  cpuWord === undefined || (LOOSE_WORDS[cpu]?.test(cpuWord) ?? false);

/** A library's name without its platform: `libfoo-linux64.so` and `foo_x86.dll` both give `foo`. */
export function libraryStem(name: string): string {
  return wordsOf(name.replace(/^lib/, '').split(ENDING, 1).join())
    .filter((word) => !readWord(word))
    .join('')
    .replace(/\d+/g, '');
}

/** The floating-point ABI that a word such as `armhf` or `gnueabi` asks for. The nearest to the file counts. */
export function floatAbiFromPath(path: string): 'hard' | 'soft' | undefined {
  const word = wordsOf(path).findLast((each) => FLOAT_ABI.test(each));
  return word === undefined ? undefined : word.endsWith('hf') ? 'hard' : 'soft';
}

/**
 * Whether a JAR's name is that of one platform's build. A system alone counts only in the classifier, after the
 * version, since `foo-macos-1.0.jar` may be the module that such builds belong to.
 */
export function isNamedForPlatform(jarName: string): boolean {
  const name = jarName.replace(/\.[a-z]+$/i, '');
  if (/-(sources|javadoc|tests)$/.test(name)) return false;
  const { system, cpu, impliedCpu } = read(wordsOf(name));
  const classifier = /-\d+\.\d[^-]*-(.*)/.exec(name)?.[1] ?? '';
  return system !== undefined && (cpu ?? impliedCpu ?? read(wordsOf(classifier)).system) !== undefined;
}
