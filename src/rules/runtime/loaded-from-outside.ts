import { dotted } from '../../formats/classfile/names.ts';
import { labelOf, type NativeFolder } from '../../libraries/folder.ts';
import { isMissing } from '../../libraries/needs.ts';
import { jnaFolderOf } from '../../libraries/jna-layout.ts';
import { bundledOf } from '../../libraries/resolution.ts';
import { isSharedWithJvm, supplierOf } from '../../libraries/system-libraries.ts';
import { uniqueBy } from '../../model/collections.ts';
import { leafOf } from '../../model/glob.ts';
import { systemOf } from '../../model/platform.ts';
import { hasOwnLayout } from '../../scan/model.ts';
import type { Mapped } from '../../smoke-test/jvm/mapped.ts';
import type { JvmTest } from '../../smoke-test/jvm-test.ts';
import { type Ending, rivalIn, strayRootOf } from '../../smoke-test/other-copies.ts';
import { defineRule, error, option, type Problem, say, warning } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { loadedKeys, mappedKey, needsMetBy } from './mapped.ts';
import { BUNDLE_OR_EXCLUDE, callLoader } from './remedies.ts';

export const loadedFromOutside = defineRule('loaded-from-outside', {
  load: ({ jar, trial: { load } }) =>
    load.failure === undefined ? jar.folders.flatMap((folder) => suppliedByHost(folder, load.mapped)) : [],
  initializers(test) {
    const { call, initialized, mappedByClasses: mapped } = test.trial;
    const first = call?.summary ?? initialized[0];
    return [
      ...(first && !test.main ? tookAnother(dotted(first.name), { mapped }, test) : []),
      ...installed(test),
    ];
  },
  mainClass: (test) => [...tookAnother(test.main.name, test.main, test), ...borrowed(test)],
});

/** A main class that passed with a library which only its working directory or its variables gave it. */
function borrowed({ jar, jvm: { platform }, main }: Scopes['mainClass']): Problem[] {
  if (main.failure !== undefined) return [];
  const key = (path: string): string => mappedKey(platform, path);
  const excluded = jar.folders
    .flatMap((folder) =>
      folder.layout === 'turnkey' ? folder.metadata.systemLibraries : (folder.excluded ?? []),
    )
    .map(key);
  // The name that was asked for is often a link to a file with a longer version.
  const isOnUsersMachines = (path: string): boolean =>
    [key(path), key(path).replace(/(?<=\.so\.\d+)\..*/, '')].some(
      (name) => supplierOf(platform, name) !== undefined || excluded.includes(name),
    );
  const stray = strayRootOf(main, jar);
  return (main.borrowed ?? [])
    .filter((path) => path !== stray && !isOnUsersMachines(path))
    .map((path) =>
      error(
        `${main.name} loaded ${leafOf(path)} from its working directory or through a variable, and not from the bundle. Users have neither.`,
        {
          platform,
          file: leafOf(path),
          details: [['it loaded', path]],
          remedy: say`Take that file away, and bundle it if the binding needs it. If only your tests do, waive it with ${option('ignore', `loaded-from-outside:${leafOf(path)}`)}.`,
        },
      ),
    );
}

const installed = ({ jvm: { platform }, trial }: JvmTest): Problem[] =>
  (trial.installedCopies ?? []).map(({ library, path }) =>
    warning(
      `JNA prefers an installed library to ${labelOf(library)}, so users who have one get that. The JAR's own was tested through jna.library.path.`,
      {
        platform,
        file: library.name,
        cause: 'installed copy',
        details: [['this machine has', path]],
        remedy:
          'If the version matters, give the library a name of its own, or give JNA its path in the JAR.',
      },
    ),
  );

function tookAnother(className: string, run: Ending, { jar, jvm }: JvmTest): Problem[] {
  const rival = rivalIn(run.mapped);
  if (rival) {
    const { entry, rivalOf = '', path } = rival;
    const statement =
      entry === undefined
        ? `${className} loaded ${leafOf(path)}, which is not the ${rivalOf} of this JAR but one from elsewhere.`
        : `${className} loaded the JAR's ${entry}, and not the bundled ${rivalOf}.`;
    const remedy =
      entry === undefined
        ? 'Take the other copy off the class path.'
        : say`Take that stale copy out of the JAR. To keep the JAR's own loader, merge with ${option('loader', 'own')} and a layout that puts the library there.`;
    return [error(statement, { platform: jvm.platform, file: rivalOf, remedy })];
  }
  const stray = strayRootOf(run, jar);
  if (stray === undefined) return [];
  const isJna =
    hasOwnLayout(jar) &&
    jar.classes.some(({ loadCalls }) => loadCalls.some(({ callee }) => callee.startsWith('Native')));
  const remedy = isJna
    ? `JNA did not load the JAR's own, which has to lie in ${jnaFolderOf(jvm.platform)}/ and be able to load on its own.`
    : callLoader(jar);
  const statement = `${className} loaded ${stray} from this machine, and nothing from the bundle.`;
  return [error(statement, { platform: jvm.platform, file: leafOf(stray), remedy })];
}

function suppliedByHost(folder: NativeFolder, mapped: Mapped | undefined): Problem[] {
  const { platform } = folder;
  const key = (path: string): string => mappedKey(platform, path);
  const inside = loadedKeys(folder, mapped);
  // The name that was asked for is often a link to a file with a longer version.
  const outsidePath = (name: string): string | undefined =>
    mapped?.outside.find((path) => key(path) === key(name) || key(path).startsWith(`${key(name)}.`));

  const supplied = needsMetBy(folder, mapped).filter((need) => {
    const bundled = bundledOf(need.resolution);
    // A JAR's own loader may take it from another JAR, and missing-dependency knows how sure the rest is.
    if (!bundled) return isMissing(need) && folder.layout === 'turnkey';
    if (!mapped || isSharedWithJvm(bundled.name)) return false;
    // A JAR's own loader may leave a library that every system has to the system.
    const isHarmless =
      outsidePath(bundled.name) === undefined || supplierOf(platform, bundled.name) === 'system';
    if (folder.layout === 'own' && isHarmless) return false;
    // Windows loads a second DLL of a name when given its path, but links others to the first.
    return (
      !inside.has(key(bundled.name)) ||
      (systemOf(platform) === 'windows' && outsidePath(bundled.name) !== undefined)
    );
  });
  const distinct = uniqueBy(supplied, ({ dependency }) => key(dependency.name));
  return distinct.map(({ from, dependency, resolution }) => {
    const path = outsidePath(dependency.name);
    const supply = `${from.name} needs ${dependency.name}, and this machine supplied it${path === undefined ? '' : ` (${path})`}`;
    const subject = { platform, file: leafOf(dependency.name) };
    if (resolution.kind === 'bundled') {
      const remedy = say`Let collect relink and rename it: do not list it under ${option('keep-names')}.`;
      return error(`${supply} in place of the bundled one.`, { ...subject, remedy });
    }
    const statement = `${supply}. It is not in the bundle, so the load fails for users who lack it.`;
    return error(statement, { ...subject, remedy: BUNDLE_OR_EXCLUDE });
  });
}
