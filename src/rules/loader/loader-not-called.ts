import { loadsLibraries, type ClassSummary } from '../../binding/class-summary.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { belongsToLoader, loaderClassOf } from '../../formats/turnkey/embedded-names.ts';
import type { NativeFolder } from '../../libraries/folder.ts';
import { hasLibraryNamed } from '../../libraries/load-names.ts';
import { untagged } from '../../libraries/tags.ts';
import { someOf } from '../../model/text.ts';
import { option, say } from '../../model/wording.ts';
import { isCertainBypass } from '../../scan/binding-classes.ts';
import { callsTurnKey, flattened, prefixesOf, type JarModel } from '../../scan/model.ts';
import { hasLoadedNothing } from '../../smoke-test/jvm-test.ts';
import { rivalIn, strayRootOf } from '../../smoke-test/other-copies.ts';
import { defineRule, error, note, warning, type Problem } from '../rule.ts';
import { loaderUntested, neverLoaded, nothingLoaded } from './not-loaded.ts';
import { quoted } from './root-names.ts';
import { usedBeforeLoad } from './used-before-load.ts';

export const loaderNotCalled = defineRule('loader-not-called', {
  jar: ({ jar }) => [...notCalledIn(flattened(jar)), ...onlyInConstructor(flattened(jar))],
  // A class that exits with 0 proves nothing unless it took its libraries from the bundle.
  mainClass(test) {
    const { jar, jvm, main: run } = test;
    const hasOtherFault = hasLoadedNothing(test) || rivalIn(run.mapped) || run.failure !== undefined;
    if (hasOtherFault || run.mapped?.inside.length !== 0 || strayRootOf(run, jar) !== undefined) return [];
    const statement = `${run.name} passed without loading a library from the bundle.`;
    return warning(statement, { platform: jvm.platform, remedy: 'Have it call a native method.' });
  },
  initializers: (test) => [...neverLoaded(test), loaderUntested(test)],
  nativeMethods: usedBeforeLoad,
  nothingLoaded,
});

/** An initializer block that lacks the word `static` is compiled into the constructors. */
function onlyInConstructor(jar: JarModel): Problem[] {
  const loading = jar.classes.filter(loadsLibraries);
  const loadsElsewhere = ({ loadsByPath, loadCalls }: ClassSummary): boolean =>
    loadsByPath || loadCalls.some(({ method }) => method !== '<init>');
  if (loading.some(loadsElsewhere)) return [];
  return loading.flatMap(({ name, publicStaticNative }) => {
    if (publicStaticNative === undefined) return [];
    const statement = `${dotted(name)} loads its library only in a constructor, so its static method ${publicStaticNative} fails until an instance has been made.`;
    const remedy = 'Load it in a block that begins with static.';
    return warning(statement, { file: dotted(name), remedy });
  });
}

function notCalledIn(jar: JarModel): Problem[] {
  const { classes, loaderClasses, folders } = jar;
  const prefixes = prefixesOf(jar);
  const [prefix] = prefixes;
  // A JAR without classes is one of natives only, which another JAR loads.
  if (prefix === undefined || classes.length + loaderClasses.length === 0 || callsTurnKey(jar)) return [];

  const callers = classes.filter(({ turnKeyPrefixes }) => turnKeyPrefixes.length > 0);
  const [caller] = callers;
  if (!caller && classes.some(({ readsMetadata }) => readsMetadata)) return [];
  const embedded = loaderClasses
    .filter(({ name }) => prefixes.map(loaderClassOf).includes(name))
    .map(({ name }) => embeddedNotCalled(classes, name, folders));
  if (embedded.some((problems) => problems.length === 0) || (embedded.length > 0 && !caller))
    return embedded.flat();
  if (!caller) {
    // loader-bypassed says which call is at fault.
    if (classes.some(({ loadCalls }) => loadCalls.some((call) => isCertainBypass(call, jar)))) return [];
    const statement = 'No class in the JAR calls TurnKey.load, so nothing loads its libraries.';
    const remedy = say`Call TurnKey.load("${prefix}", YourClass.class::getResourceAsStream) in place of System.loadLibrary, or merge with ${option('loader', 'embedded')}. If applications make that call, ignore this rule.`;
    return [warning(statement, { remedy })];
  }
  const file = dotted(caller.name);
  const asked = quoted(
    callers.flatMap(({ turnKeyPrefixes }) => turnKeyPrefixes.flatMap((each) => each ?? [])),
  );
  const statement = `${file} calls TurnKey.load with ${asked}, but the JAR has its libraries under ${someOf(prefixes.map((each) => JSON.stringify(each)))}.`;
  const remedy =
    'Make the two agree. TurnKey.load takes slashes between the folders, and none at either end.';
  return [error(statement, { file, remedy })];
}

/** Says so when the JAR's calls to the embedded loader load nothing, on one platform or on all. */
function embeddedNotCalled(
  classes: readonly ClassSummary[],
  loaderClass: string,
  folders: readonly NativeFolder[],
): Problem[] {
  const calls = classes
    .flatMap(({ loadCalls }) => loadCalls)
    .filter(({ owner }) => belongsToLoader(owner, loaderClass));
  const loadsOn = (folder: NativeFolder): boolean =>
    calls.some(
      ({ callee, argument }) =>
        argument === undefined || callee === 'TurnKey.load' || hasLibraryNamed(folder, argument),
    );
  const asked = quoted(calls.flatMap(({ argument }) => argument ?? []));
  const rename = 'Rename the library (in CMake, with OUTPUT_NAME and PREFIX), or change the call.';
  if (folders.some(loadsOn)) {
    return folders
      .filter((folder) => !loadsOn(folder))
      .map((folder) => {
        const { platform, layout } = folder;
        const loaded = layout === 'turnkey' ? folder.metadata.loadCommands.map(untagged) : [];
        const statement = `The JAR's classes load ${asked}, which other platforms have, but ${platform} has only ${someOf(loaded)}.`;
        return error(statement, {
          platform,
          cause: `${asked} is not among ${someOf(loaded)}`,
          remedy: rename,
        });
      });
  }

  const callIt = `have to call ${dotted(loaderClass)}.load() before the first native method.`;
  const byPath = classes.find(({ loadsByPath }) => loadsByPath);
  const ownLoader = byPath
    ? ` ${dotted(byPath.name)} calls System.load, which is not redirected: have it call the loader instead.`
    : '';
  const statement = asked
    ? `The JAR's classes load only ${asked}, and no bundled library has such a name.`
    : 'No call in the JAR loads its libraries.';
  const remedy = asked
    ? `${rename} If another library is meant, applications ${callIt}`
    : `Applications ${callIt}${ownLoader} If that is how the binding is used, ignore this rule.`;
  // A JAR without classes could not do otherwise.
  return [(classes.length > 0 ? warning : note)(statement, { remedy })];
}
