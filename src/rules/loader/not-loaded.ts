import { isBindingClass } from '../../binding/class-summary.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { librariesByName } from '../../libraries/load-names.ts';
import { bundledNeedsOf, reachableFrom } from '../../libraries/needs.ts';
import { fileKey } from '../../model/platform.ts';
import { someOf } from '../../model/text.ts';
import { option, say, type Detail } from '../../model/wording.ts';
import { hasOwnLayout } from '../../scan/model.ts';
import { exportsSomeOf } from '../../scan/served-classes.ts';
import { hasLoadedCopies, type JvmTest } from '../../smoke-test/jvm-test.ts';
import { describeException } from '../../smoke-test/jvm/probe.ts';
import { loadedNames } from '../../smoke-test/trial.ts';
import { error, warning, type Found, type Problem } from '../rule.ts';

export function nothingLoaded({ jar, jvm: { platform, description }, trial, main }: JvmTest): Problem[] {
  // That is load-failed.
  if (trial.search) return [];
  if (!trial.load.mapped) {
    const statement = `${description} cannot list the libraries that it has loaded, so the JAR's own loader cannot be judged.`;
    const remedy = 'Test with a JVM that has the module jdk.management.';
    return [error(statement, { platform, remedy })];
  }
  const details: Detail[] = [
    ['a class caught', trial.caught.map(({ error: each }) => describeException(each)).at(-1)],
  ];
  const hasClasses = jar.classes.some(isBindingClass);
  const cause = main
    ? `${main.name} passed, but loaded no library from this JAR`
    : "Initializing the binding's classes loaded no library from this JAR";
  const [absent] = trial.failed.flatMap(({ diagnosis }) =>
    diagnosis.kind === 'missing-class' ? diagnosis.className : [],
  );
  const remedy = main
    ? 'Have it call a native method.'
    : absent !== undefined
      ? say`The load needs the class ${absent}. If a dependency has it, give that with ${option('classpath')}. Otherwise users get the same failure.`
      : say`Give a main class that makes one native call, with ${option('main-class')} and ${option('classpath')}.${hasClasses ? '' : say` If the classes are in another JAR, put that on ${option('classpath')} too.`}`;
  return [error(`${cause} on ${description}.`, { platform, cause, details, remedy })];
}

export function loaderUntested(test: JvmTest): Found {
  if (!hasLoadedCopies(test)) return false;
  const remedy = test.jar.classes.some(isBindingClass)
    ? say`To test it, give a ${option('main-class')} that loads the library as your users do.`
    : say`To test it, put the JAR with the classes on ${option('classpath')}.`;
  return warning(
    "The JAR's own loader is untested, since the test found no way to run it. The test loaded the libraries itself.",
    { platform: test.jvm.platform, remedy },
  );
}

/** The binding loads its libraries itself, and has forgotten one that some of its methods need. */
export function neverLoaded({ jar, jvm, trial, main }: JvmTest): Problem[] {
  const calls = jar.classes.flatMap(({ loadCalls }) => loadCalls);
  const mayLoadAny =
    hasOwnLayout(jar) ||
    calls.some(({ callee, argument }) => argument === undefined || callee === 'TurnKey.load');
  const mapped = loadedNames(trial.mappedByClasses);
  if (trial.loadedBy !== 'classes' || !mapped || mayLoadAny) return [];
  return jar.folders.flatMap((folder) => {
    const byName = librariesByName(folder);
    const named = calls.flatMap(({ argument = '' }) => byName.get(fileKey(folder.platform, argument)) ?? []);
    const names = [...mapped, ...(loadedNames(main?.mapped) ?? [])];
    const starts = [...named, ...folder.libraries.filter(({ name }) => names.includes(name))];
    const loaded = reachableFrom(starts, bundledNeedsOf(folder));
    const isServed = exportsSomeOf([...loaded]);
    return folder.libraries.flatMap((library) => {
      const user =
        !loaded.has(library) && jar.classes.filter((each) => !isServed(each)).find(exportsSomeOf([library]));
      if (!user) return [];
      const methods = user.nativeMethods.map(({ name }) => name);
      const statement = `${dotted(user.name)} needs ${library.name} for ${someOf(methods, 3)}, and no class in the JAR loads that.`;
      const remedy =
        'Add a call of System.loadLibrary for it. If applications load it, give a main class that does.';
      return error(statement, { platform: jvm.platform, file: library.name, cause: user.name, remedy });
    });
  });
}
