import { memberNamedBy, undecorated } from '../../formats/classfile/jni-names.ts';
import { dotted, packageNameOf } from '../../formats/classfile/names.ts';
import type { BundledLibrary } from '../../libraries/folder.ts';
import { bundledNeedsOf } from '../../libraries/needs.ts';
import { isRuntimeSymbol } from '../../libraries/system-symbols.ts';
import { groupBy } from '../../model/collections.ts';
import { someOf, sortedUnique, without } from '../../model/text.ts';
import { flattened, type JarModel } from '../../scan/model.ts';
import { apiPrefixOf } from '../bindings/platform-exports.ts';
import { aboutLibrary } from '../library/each-library.ts';
import { option, say, warning, type Found } from '../rule.ts';
import type { Scopes } from '../scopes.ts';
import { stringsOf } from './class-strings.ts';
import { librariesOn, libraryPairs } from './library-pairs.ts';

type Releases = Scopes['baseline'];

/** Lost functions whose callers are not at hand. Where they are, `unbound-native` and the lookups decide. */
export function lostFunctions(releases: Releases): Found[] {
  const { jar, baseline } = releases;
  const lostJni = lostJniFunctions(releases);
  const lostPlain = lostPlainFunctions(jar);
  const dependencies = new Set(
    flattened(baseline)
      .folders.flatMap(bundledNeedsOf)
      .map(({ to }) => to),
  );
  return libraryPairs(releases).map(({ platform, old, now }) => {
    if (!now || now.sha256 === old.sha256) return false;
    // Another library may have taken a function over, but another build of this one has not.
    const others = librariesOn(platform, jar).filter((each) => each === now || each.name !== now.name);
    const names = [...lostJni(old, others), ...(dependencies.has(old) ? [] : lostPlain(old, now, others))];
    if (names.length === 0) return false;
    const statement = `lacks ${someOf(names, 5)}, which the baseline exports. No class at hand shows whether ${names.length === 1 ? 'it is' : 'they are'} still called.`;
    const remedy = say`If the classes are in another JAR, give it as ${option('classpath')}. Otherwise check that they no longer need that.`;
    return aboutLibrary(platform, now, warning(statement, { names, remedy }));
  });
}

const jniFunctionsOf = ({ facts }: BundledLibrary): string[] => facts.jniExports.map(undecorated);

function lostJniFunctions({ jar, baseline }: Releases) {
  const packagesIn = (model: JarModel): string[] =>
    flattened(model).classes.flatMap(({ name, nativeMethods }) =>
      nativeMethods.length > 0 ? packageNameOf(name) : [],
    );
  const current = packagesIn(jar);
  const known = new Set(current.length > 0 ? [...current, ...packagesIn(baseline)] : []);
  return (old: BundledLibrary, libraries: readonly BundledLibrary[]): string[] =>
    sortedUnique(
      without(jniFunctionsOf(old), libraries.flatMap(jniFunctionsOf)).flatMap((name) => {
        const member = memberNamedBy(name);
        return member && !known.has(packageNameOf(member.owner))
          ? `${dotted(member.owner)}.${member.name}`
          : [];
      }),
    );
}

function lostPlainFunctions(jar: JarModel) {
  const { classes } = flattened(jar);
  const isJudged = classes.some(({ usesFfmOrJna }) => usesFfmOrJna);
  // JNI code that looks up a plain function, as LWJGL's does, gets the name from a string.
  const strings = classes.some(({ nativeMethods }) => nativeMethods.length > 0) ? stringsOf(jar) : undefined;
  return (old: BundledLibrary, now: BundledLibrary, libraries: readonly BundledLibrary[]): string[] => {
    if (isJudged || !old.exports || !now.exports) return [];
    const isOfInterface = strings ? (name: string) => strings.has(name) : interfaceOf(old.exports);
    return sortedUnique(
      [...old.exports].filter(
        (name) => !libraries.some(({ exports }) => exports?.has(name)) && isOfInterface(name),
      ),
    );
  };
}

/** A prefix marks the interface if at least this share of the names have it. */
const MINIMUM_SHARE = 0.05;

/** A library also exports helpers and parts of its runtime, unless told otherwise. Those rarely share a prefix. */
function interfaceOf(exports: ReadonlySet<string>): (name: string) => boolean {
  const names = [...exports].filter((name) => !name.startsWith('_') && !isRuntimeSymbol(name, false));
  const groups = [...groupBy(names, apiPrefixOf).values()];
  const large = groups.filter(({ length }) => length >= MINIMUM_SHARE * names.length);
  const chosen = new Set(large.length > 0 ? large.flat() : names);
  return (name) => chosen.has(name);
}
