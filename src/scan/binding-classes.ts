import { isBindingClass, type ClassSummary } from '../binding/class-summary.ts';
import { goesToJvm } from '../binding/load-api.ts';
import type { LoadCall } from '../binding/load-calls.ts';
import { packageNameOf, vendorOf } from '../formats/classfile/names.ts';
import { hasLibraryNamed } from '../libraries/load-names.ts';
import { hasEmbeddedLoader, librariesOf, prefixesOf, type JarModel } from './model.ts';
import { exportsSomeOf } from './served-classes.ts';

/** Whether the call is known to ask for one of the JAR's bundled libraries, whether or not it would get it. */
export function asksForBundle({ callee, argument }: LoadCall, jar: JarModel): boolean {
  if (callee === 'TurnKey.load') return argument === undefined || prefixesOf(jar).includes(argument);
  if (callee === 'NativeLoader.load') return hasEmbeddedLoader(jar);
  return argument !== undefined && isBundled(argument, jar);
}

/** `name` is as System.loadLibrary takes it. */
export const isBundled = (name: string, { folders }: JarModel): boolean =>
  folders.some((folder) => hasLibraryNamed(folder, name));

/** Some class asks for a bundled library, or for one whose name is not known. */
export const mayLoadBundle = (jar: JarModel): boolean =>
  jar.classes.some(
    ({ loadCalls, loadsByPath }) =>
      loadsByPath || loadCalls.some((call) => call.argument === undefined || asksForBundle(call, jar)),
  );

/** It asks the JVM for a bundled library, and no user of its class gets past it. */
export const isCertainBypass = (call: LoadCall, jar: JarModel): boolean =>
  goesToJvm(call) && asksForBundle(call, jar) && call.requiredBy !== undefined;

/** A test of whether a class is known to use the bundled libraries. */
export function usesBundle(jar: JarModel): (each: ClassSummary) => boolean {
  const isServed = exportsSomeOf(librariesOf(jar));
  return (each) => isServed(each) || each.loadCalls.some((call) => asksForBundle(call, jar));
}

/**
 * The classes that load a library or declare native methods. A fat JAR may also hold other projects that bring
 * their own libraries, such as Netty or JNA. Those projects' classes are left out.
 */
export function bindingClassesOf(jar: JarModel, isCandidate = isBindingClass): ClassSummary[] {
  const candidates = jar.classes.filter(isCandidate);
  if (!jar.hasUnscannedLibraries) return candidates;
  const known = [
    ...candidates.filter(usesBundle(jar)).map(({ name }) => name),
    ...prefixesOf(jar).map((prefix) => `${prefix}/`),
  ];
  if (known.length === 0) return candidates;
  const vendors = new Set(known.map(vendorOf));
  return candidates.filter(({ name }) => vendors.has(vendorOf(name)));
}

/**
 * The classes with native methods that seem to have come along with a bundled dependency, such as a runtime's helper.
 * They lie outside the packages of the classes that load a library.
 */
export function foreignClassesOf(jar: JarModel): Set<string> {
  const natives = jar.classes.filter(({ nativeMethods }) => nativeMethods.length > 0);
  const projects = new Set(
    natives.filter((each) => each.loadsWhenInitialized).map(({ name }) => projectOf(name)),
  );
  const isApart = (name: string): boolean =>
    projects.size > 0 && ![...projects].some((project) => project === '' || name.startsWith(`${project}/`));
  return new Set(natives.map(({ name }) => name).filter(isApart));
}

/** `org/example/calc` for `org/example/calc/io/Reader`. */
const projectOf = (className: string): string =>
  packageNameOf(className)
    .split('/')
    .slice(0, vendorOf(className).split('/').length + 1)
    .join('/');
