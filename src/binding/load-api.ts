import type { Reference } from '../formats/classfile/class-file.ts';
import { parameterTypesOf } from '../formats/classfile/jni-names.ts';
import { isNamed } from '../formats/classfile/names.ts';
import { LOADER_CLASS, REDIRECTS_CLASS } from '../formats/turnkey/embedded-names.ts';

export const SYMBOL_LOOKUP = 'java/lang/foreign/SymbolLookup';
export const STRING = 'Ljava/lang/String;';
export const TAKES_RUNTIME_AND_NAME = `(Ljava/lang/Runtime;${STRING})V`;

/** FFM and JNA open a library by its name, with the system's own search. */
const BY_NAME = [
  'SymbolLookup.libraryLookup',
  'Native.load',
  'Native.register',
  'NativeLibrary.getInstance',
  'Function.getFunction',
] as const;

/** The methods that ask for a library by its name or its prefix. */
export type Callee =
  | 'System.loadLibrary'
  | 'Runtime.loadLibrary'
  | 'TurnKey.load'
  | 'NativeLoader.load'
  | 'NativeLoader.loadLibrary'
  | 'NativeLoader.libraryPath'
  | (typeof BY_NAME)[number];

export const isByName = ({ callee }: { readonly callee: Callee }): boolean =>
  BY_NAME.some((each) => each === callee);

/** The simple name of a class of FFM or JNA, wherever shading has moved it, or of the bridge that merge put in its place. */
export const apiClassOf = (owner: string): string | undefined =>
  /(?:^java\/lang\/foreign\/|(?:^|\/)jna\/|(?:^|\/)NativeLoader_)(SymbolLookup|Native|NativeLibrary|Function|Library)$/.exec(
    owner,
  )?.[1];

/** Which of its parameters has the library's name. -1 for a form that takes a path or a handle. */
export function nameParameterOf(method: Reference): number {
  const index = parameterTypesOf(method).indexOf(STRING);
  return index === 0 || method.name === 'register' ? index : -1;
}

export function byNameCalleeOf(method: Reference): Callee | undefined {
  const api = apiClassOf(method.owner);
  if (api === undefined || nameParameterOf(method) < 0) return undefined;
  return BY_NAME.find((each) => each === `${api}.${method.name.replace('loadLibrary', 'load')}`);
}

export function calleeOf(method: Reference): Callee | undefined {
  const { owner, name, descriptor } = method;
  switch (name + descriptor) {
    case `loadLibrary(${STRING})V`:
      if (owner === 'java/lang/System' || isNamed(owner, REDIRECTS_CLASS)) return 'System.loadLibrary';
      if (owner === 'java/lang/Runtime') return 'Runtime.loadLibrary';
      return isNamed(owner, LOADER_CLASS) ? 'NativeLoader.loadLibrary' : undefined;
    case `loadLibrary${TAKES_RUNTIME_AND_NAME}`:
      return isNamed(owner, REDIRECTS_CLASS) ? 'Runtime.loadLibrary' : undefined;
    case `load(${STRING}Ljava/util/function/Function;)V`:
      // Shading may have moved it to another package.
      return isNamed(owner, 'TurnKey') || isNamed(owner, REDIRECTS_CLASS) ? 'TurnKey.load' : undefined;
    case 'load()V':
      return isNamed(owner, LOADER_CLASS) ? 'NativeLoader.load' : undefined;
    case `libraryPath(${STRING})Ljava/nio/file/Path;`:
      return isNamed(owner, LOADER_CLASS) ? 'NativeLoader.libraryPath' : undefined;
    default:
      return byNameCalleeOf(method);
  }
}

/** Whether a call goes to the JVM, which searches only the user's machine. */
export const goesToJvm = ({ owner }: { readonly owner: string }): boolean =>
  owner === 'java/lang/System' || owner === 'java/lang/Runtime';

/** System.load, or FFM's lookup in a file. */
export const isLoadByPath = (method: Reference): boolean =>
  goesToJvm(method)
    ? method.name === 'load'
    : method.owner === SYMBOL_LOOKUP && method.name === 'libraryLookup' && nameParameterOf(method) < 0;

/** JNR gets to its own loader by reflection, which no call graph follows. */
export const isLoadByJnr = ({ owner, name }: Reference): boolean =>
  /(^|\/)jnr\/ffi\/Library(Loader)?$/.test(owner) && /^load(Library)?$/.test(name);

/** JNA's own classes only pass on what they are given. */
export const isOfJna = (className: string): boolean => /(^|\/)sun\/jna\//.test(className);

/** What System.loadLibrary would be given for a file: `calc` for `libcalc.so.1`. Any other name stays as it is. */
export function loadLibraryName(name: string): string {
  const [, unix, windows] =
    /^(?:lib([^/\\]+?)(?:\.so(?:\.\d+)*|(?:\.\d+)*\.dylib)|([^/\\]+)\.dll)$/i.exec(name) ?? [];
  return unix ?? windows ?? name;
}
