import { ACC, ClassFile, CONSTANT, hasFlag } from '../formats/classfile/class-file.ts';
import { isNamed } from '../formats/classfile/names.ts';
import { LOADER_CLASS } from '../formats/turnkey/embedded-names.ts';
import { classNamedBy, type IndexedClass } from './class-index.ts';
import { apiClassOf, calleeOf, isLoadByJnr, isLoadByPath, isOfJna } from './load-api.ts';
import { newerCallsOf, type NewerCall } from './newer-api.ts';

/** A constant of NativeLoader.java. */
const LOADER_MARK = 'turnkey-bundle embedded loader';

const RENAMES_FUNCTIONS = /function-mapper|invocation-mapper|FunctionMapper|W32APIOptions/;

/** What a class's declarations and constants say of it, without its code. */
export interface ClassOutline {
  readonly name: string;
  /** Its path in the JAR. */
  readonly entry: string;
  /** The release whose folder of a multi-release JAR it lies in. */
  readonly forRelease: number | undefined;
  /** It lies where no class path finds it, as under BOOT-INF/classes. */
  readonly isMisplaced: boolean;
  /** The oldest Java that loads it. */
  readonly javaVersion: number;
  readonly newerCalls: readonly NewerCall[];
  /** The classes outside `java/` that it names. */
  readonly references: readonly string[];
  /** Its strings that could be part of a path or of a function's name. */
  readonly nameStrings: readonly string[];
  /** The first of its native methods that anyone can call without an instance. */
  readonly publicStaticNative: string | undefined;
  /** It calls System.load, or gives FFM a path, as a loader of its own does. */
  readonly loadsByPath: boolean;
  /** It names turnkey.xml, as a loader of its own would. */
  readonly readsMetadata: boolean;
  /** It is the NativeLoader that merge adds. */
  readonly isEmbeddedLoader: boolean;
  readonly usesFfmOrJna: boolean;
  /** It searches the libraries that System.load has loaded. */
  readonly usesLoaderLookup: boolean;
  /** It searches the C library. */
  readonly usesDefaultLookup: boolean;
  /** It has JNA give the functions other names than the methods have. */
  readonly renamesFunctions: boolean;
}

export interface OutlinedClass extends IndexedClass {
  readonly outline: ClassOutline;
  /** It has native methods, or asks for a library or a function. The call graph is made for such classes. */
  readonly touchesNativeCode: boolean;
  /** If it asks for a library: what it extends or implements, through which that may be called. */
  readonly loadsFor: readonly string[];
}

export function outlineOf(entry: string, bytes: Buffer): OutlinedClass {
  const file = new ClassFile(bytes);
  const { name } = file;
  const [, release, path] = /^(?:META-INF\/versions\/(\d+)\/)?(.*)\.class$/s.exec(entry) ?? [];
  const called = file
    .indexesOf(CONSTANT.Methodref, CONSTANT.InterfaceMethodref)
    .map((index) => file.reference(index));
  const [named, strings] = [file.classesNamed(), file.strings()];
  const natives = file.methods.filter((each) => hasFlag(each, ACC.NATIVE));
  const usesFfmOrJna =
    !isOfJna(name) && named.some((each) => /^java\/lang\/foreign\/|(^|\/)jna\//.test(each));
  const searches = (lookup: string): boolean =>
    called.some((each) => each.owner.startsWith('java/lang/foreign/') && each.name === lookup);
  const outline: ClassOutline = {
    name,
    entry,
    forRelease: release === undefined ? undefined : Number(release),
    isMisplaced: path !== name,
    javaVersion: file.javaVersion,
    newerCalls: newerCallsOf(file, called),
    references: named.filter((each) => !each.startsWith('java/')),
    nameStrings: strings.filter((each) => /^\S{1,200}$/.test(each)),
    publicStaticNative: natives.find((each) => hasFlag(each, ACC.PUBLIC) && hasFlag(each, ACC.STATIC))?.name,
    loadsByPath: called.some(isLoadByPath),
    readsMetadata: strings.some((each) => each.includes('turnkey.xml')),
    isEmbeddedLoader: isNamed(name, LOADER_CLASS) && strings.some((each) => each.includes(LOADER_MARK)),
    usesFfmOrJna,
    usesLoaderLookup: searches('loaderLookup'),
    usesDefaultLookup: searches('defaultLookup'),
    renamesFunctions: usesFfmOrJna && file.texts().some((each) => RENAMES_FUNCTIONS.test(each)),
  };
  const loads =
    outline.loadsByPath ||
    called.some((each) => /^(load|library)/.test(each.name) && (calleeOf(each) ?? isLoadByJnr(each)));
  const touchesNativeCode =
    natives.length > 0 ||
    loads ||
    (usesFfmOrJna && named.some((each) => apiClassOf(each) !== undefined || each.endsWith('Library')));
  const uses = [...outline.references, ...strings.flatMap((each) => classNamedBy(each) ?? [])];
  return { name, bytes, uses, outline, touchesNativeCode, loadsFor: loads ? file.parents : [] };
}
