import { type BundledLibrary, labelOf, type NativeFolder, subjectOf } from '../../libraries/folder.ts';
import { isFromOtherPreset, isJavaCpp } from '../../libraries/javacpp.ts';
import { isMissing, type Need, needsOf } from '../../libraries/needs.ts';
import { isOutsideSystem } from '../../libraries/system-libraries.ts';
import systems from '../../libraries/systems.json' with { type: 'json' };
import { nameMatcher } from '../../model/glob.ts';
import { systemOf } from '../../model/platform.ts';
import type { Mapped } from '../../smoke-test/jvm/mapped.ts';
import { missingCxxRuntime } from '../android/cxx-runtime.ts';
import { lazyLoadsMissing } from '../loader/lazy-load-missing.ts';
import { defineRule, error, note, option, type Problem, say, type Text, warning } from '../rule.ts';
import { mappedKey, needsMetBy } from '../runtime/mapped.ts';
import { BUNDLE_OR_EXCLUDE } from '../runtime/remedies.ts';

const OFTEN_INSTALLED = new Map(
  Object.entries(systems.oftenInstalled).map(([system, globs]) => [system, nameMatcher(globs)]),
);

export const missingDependency = defineRule('missing-dependency', {
  search: ({ platform, notFound }) =>
    notFound.map(({ member, dependency, searched }) => {
      const weak = dependency.kind === 'weak';
      const statement = `${member.name} ${weak ? 'can use' : 'needs'} ${dependency.name}, which was not found.`;
      const remedy = say`Add its folder to ${option('search-path')}, or list it under ${option('exclude')} if your users install it themselves.`;
      const fields = { platform, file: member.name, cause: dependency.name, details: searched, remedy };
      return (weak ? warning : error)(statement, fields);
    }),
  folder: ({ folder }) => missingAmong(folder, needsOf(folder)),
  ...missingCxxRuntime,
  initializers: lazyLoadsMissing,
  // What a load did get from this machine is loaded-from-outside.
  load: ({ jar, trial: { load } }) =>
    jar.folders.flatMap((folder) => {
      if (folder.layout === 'own') return missingAmong(folder, suppliedByMachine(folder, load.mapped));
      const met = new Set(load.failure === undefined ? needsMetBy(folder, load.mapped) : []);
      const unmet = needsOf(folder).filter((need) => !met.has(need));
      return missingAmong(folder, unmet);
    }),
});

/** The needs of the loaded libraries, apart from those that the loader has met from another JAR. */
const suppliedByMachine = (folder: NativeFolder, mapped: Mapped | undefined): Need[] =>
  needsMetBy(folder, mapped).filter(({ dependency }) => {
    const key = mappedKey(folder.platform, dependency.name);
    return mapped?.outside.some((path) => mappedKey(folder.platform, path).startsWith(key));
  });

/** As builds for ncurses 5 and 6 are, in two folders. */
const hasBuildWithout = ({ libraries }: NativeFolder, library: BundledLibrary, needed: string): boolean =>
  libraries.some(
    ({ name, facts }) => name === library.name && !facts.dependencies.some((each) => each.name === needed),
  );

function missingAmong(folder: NativeFolder, needs: readonly Need[]): Problem[] {
  const { platform, layout } = folder;
  const mayComeFromElsewhere = isJavaCpp(folder);
  return needs.filter(isMissing).map(({ from, dependency }) => {
    const finding = (
      report: typeof error,
      remedy: Text,
      statement = `${labelOf(from)} needs ${dependency.name}, which is neither bundled nor a system library.`,
    ): Problem => report(statement, { ...subjectOf(platform, from), cause: dependency.name, remedy });
    if (layout === 'turnkey') return finding(error, BUNDLE_OR_EXCLUDE);
    if (isOutsideSystem(platform, dependency.name))
      return finding(
        error,
        'Only a machine that has it at that very path can load the library. Ship it and refer to it by a relative name, as collect does, or link it statically.',
        `${dependency.name} is neither bundled nor a system library, and ${labelOf(from)} needs it.`,
      );
    if (mayComeFromElsewhere && isFromOtherPreset(dependency.name))
      return finding(
        note,
        "JavaCPP's loader takes it from the OpenBLAS preset, which has to be on the class path.",
      );
    if (mayComeFromElsewhere || dependency.kind === 'delayed')
      return finding(warning, "Unless the JAR's loader finds it elsewhere, ship it or link it statically.");
    if (hasBuildWithout(folder, from, dependency.name))
      return finding(
        warning,
        'The JAR has another build of it for this platform that does not. Check that your loader goes on to that one.',
      );
    if (OFTEN_INSTALLED.get(systemOf(platform))?.(dependency.name))
      return finding(
        warning,
        'Many machines have it, but small images do not. Tell your users, or link it statically.',
      );
    return finding(
      error,
      say`Ship it or link it statically. If your users install it themselves, ignore this rule for ${from.name}.`,
    );
  });
}
