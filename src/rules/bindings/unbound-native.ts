import type { ClassSummary, NativeMethod } from '../../binding/class-summary.ts';
import { REACH } from '../../binding/interpreter/conditions.ts';
import { exportsFor } from '../../formats/classfile/jni-names.ts';
import { dotted, outermost } from '../../formats/classfile/names.ts';
import { labelOf } from '../../libraries/folder.ts';
import { groupBy } from '../../model/collections.ts';
import type { Severity } from '../../model/finding.ts';
import { systemOf, type Platform } from '../../model/platform.ts';
import { someOf, sortedUnique } from '../../model/text.ts';
import type { Detail } from '../../model/wording.ts';
import { bindingClassesOf, foreignClassesOf } from '../../scan/binding-classes.ts';
import { flattened, withNested, type JarModel } from '../../scan/model.ts';
import type { Registrations } from '../../smoke-test/registrations.ts';
import { unboundOnAndroid } from '../android/unbound-methods.ts';
import { defineRule, error, provisionalWarning, warning, type Problem } from '../rule.ts';
import { JniExports, jniExportsOf } from './jni-exports.ts';
import {
  declaration,
  directlyMapped,
  itOrThem,
  jniClassesOf,
  mappedElsewhere,
  nativeMethodsOf,
} from './jni-methods.ts';
import { asMoved, describeMoved } from './moved-classes.ts';
import { StrayExports } from './stray-exports.ts';
import { severityOf, type ClassBinding, type Comparison } from './unbound-severity.ts';

export const unboundNative = defineRule('unbound-native', {
  // A class is compared with the libraries of its own JAR. But projects such as OR-Tools keep classes in one JAR and
  // libraries in others, so a class that only such JARs serve is compared with those.
  jar({ jar, baseline }) {
    const before = baseline ? jniExportsOf(flattened(baseline).folders) : [];
    const declaresNatives = ({ classes }: JarModel): boolean =>
      classes.some(({ nativeMethods }) => nativeMethods.length > 0);
    const loose = soundExportsOf(withNested(jar).filter((each) => !declaresNatives(each)));
    const isAllSeen =
      loose.length === 0 &&
      hasNoOtherBinder(flattened(jar)) &&
      withNested(jar).filter(declaresNatives).length === 1;
    return withNested(jar)
      .filter(declaresNatives)
      .flatMap((model) => {
        const own = soundExportsOf([model]);
        const jni = jniClassesOf(flattened(jar), bindingClassesOf(model));
        const isLoose = (each: ClassSummary): boolean =>
          !serves(own, each) && (serves(loose, each) || (own.length === 0 && serves(before, each)));
        const known = { baseline: before, foreignClasses: foreignClassesOf(model) };
        const isServedHere = (each: ClassSummary): boolean => !isLoose(each);
        return [
          ...unboundIn(jni.filter(isLoose), loose, { ...known, isAllSeen: false }),
          ...unboundIn(jni.filter(isServedHere), own, { ...known, isAllSeen }),
        ];
      })
      .concat(unboundOnAndroid(jar));
  },
  nativeMethods({ jar, jvm, registrations }) {
    const jni = jniClassesOf(jar, bindingClassesOf(jar));
    const knowledge = {
      baseline: [],
      foreignClasses: foreignClassesOf(jar),
      isAllSeen: hasNoOtherBinder(jar),
      registrations,
    };
    return [
      ...unboundIn(jni, jniExportsOf(jar.folders), knowledge),
      ...neverRegistered(jar, registrations, jvm.platform),
    ];
  },
});

function neverRegistered(jar: JarModel, registrations: Registrations, platform: Platform): Problem[] {
  // Of its nested classes, a class may register only the one that suits the platform.
  const registered = new Set(
    nativeMethodsOf(jar.classes)
      .filter((method) => registrations.has(method))
      .map(({ owner }) => outermost(owner)),
  );
  return mappedElsewhere(jar).flatMap(({ name, nativeMethods: [first, ...rest] }) => {
    if (!first || registered.has(outermost(name))) return [];
    const statement = `${declaration([first, ...rest])}, and nothing has registered them with JNA. Until something does, a call throws UnsatisfiedLinkError.`;
    const remedy =
      'Call Native.register in the class. If that is done later, give a main class that gets there.';
    return warning(statement, { platform, file: dotted(name), remedy });
  });
}

/** Whether only the libraries that were read can bind the JAR's methods. */
const hasNoOtherBinder = (jar: JarModel): boolean =>
  !jar.hasUnscannedLibraries &&
  jar.unchecked.length + jar.defects.length === 0 &&
  directlyMapped(jar).size === 0;

const serves = (platforms: readonly JniExports[], { nativeMethods }: ClassSummary): boolean =>
  nativeMethods.some((method) => platforms.some((each) => each.binds(method)));

/** A platform with a library that could not be read has been reported, and would seem to lack every function. */
function soundExportsOf(jars: readonly JarModel[]): JniExports[] {
  const faulty = new Set(jars.flatMap(({ defects }) => defects.map(({ platform }) => platform)));
  return jniExportsOf(jars.flatMap(({ folders }) => folders).filter(({ platform }) => !faulty.has(platform)));
}

interface Knowledge {
  readonly baseline: readonly JniExports[];
  readonly foreignClasses: ReadonlySet<string>;
  readonly isAllSeen: boolean;
  readonly registrations?: Registrations;
}

function unboundIn(
  classes: readonly ClassSummary[],
  platforms: readonly JniExports[],
  { baseline, foreignClasses, isAllSeen, registrations }: Knowledge,
): Problem[] {
  const all = nativeMethodsOf(classes);
  const mayBind = (exports: JniExports): boolean =>
    all.some((method) => exports.binds(method) || registrations?.has(method)) ||
    (!registrations && (exports.mayRegister || exports.hasMangledOnLoad));
  const bindsNothing = isAllSeen && !platforms.some(mayBind);
  const byClass = [...groupBy(all, ({ owner }) => owner).values()];
  return platforms.flatMap((here) => {
    const comparison = {
      here,
      others: platforms.filter((other) => other !== here),
      before: baseline.find(({ platform }) => platform === here.platform),
      strays: new StrayExports(here.names, all),
      foreignClasses,
      bindsNothing,
      registrations,
    };
    const moved = byClass
      .filter((methods) => !methods.some((method) => here.binds(method) || registrations?.has(method)))
      .flatMap((methods) => asMoved(methods, comparison.strays) ?? []);
    const isMoved = new Set(moved.map(({ methods }) => methods));
    return [
      ...describeMoved(moved, here.platform),
      ...byClass
        .filter((methods) => !isMoved.has(methods))
        .flatMap((methods) => [
          ...missingFunctions(methods, comparison),
          ...missingInVariants(methods, here),
        ]),
    ];
  });
}

function missingFunctions(methods: readonly NativeMethod[], comparison: Comparison): Problem[] {
  const { here, registrations } = comparison;
  const isRegistered = (method: NativeMethod): boolean => registrations?.has(method) === true;
  // Before a JVM has run, a function with a C++ name has its own rule.
  const isBound = (method: NativeMethod): boolean =>
    here.binds(method) || (registrations ? isRegistered(method) : here.isMangled(method));
  const binding = {
    overloaded: new Set(
      [...groupBy(methods, ({ name }) => name)].flatMap(([name, { length }]) => (length > 1 ? name : [])),
    ),
    exportsSome: methods.some(isBound),
    isMisread:
      methods.some(isBound) &&
      methods.every(({ reaches }) => reaches[systemOf(here.platform)] === REACH.never),
    registersSome: methods.some(isRegistered),
    hasRegistrar: methods.some((method) => /^register\w*Natives$/i.test(method.name) && isBound(method)),
  };
  const unbound = methods.filter((method) => !isBound(method));
  return [...groupBy(unbound, (method) => severityOf(method, binding, comparison))].flatMap(
    ([severity, group]) => {
      if (!severity) return [];
      const { statement, ...fields } = describeUnbound(group, severity, binding, comparison);
      const isOpen = !registrations && here.mayRegister;
      const report = severity === 'error' ? error : isOpen ? provisionalWarning : warning;
      return report(statement, { ...fields, ...methodsOn(here, group) });
    },
  );
}

const signatureOf = ({ name, descriptor }: NativeMethod): string => name + descriptor;

const methodsOn = ({ platform }: JniExports, group: readonly [NativeMethod, ...NativeMethod[]]) => ({
  platform,
  file: dotted(group[0].owner),
  names: group.map(signatureOf),
});

function describeUnbound(
  group: readonly [NativeMethod, ...NativeMethod[]],
  severity: Severity,
  { exportsSome, registersSome, overloaded }: ClassBinding,
  { here, others, before, strays, bindsNothing, registrations }: Comparison,
): Omit<Problem, 'severity'> {
  const [first] = group;
  const bindsAny = (exports: JniExports): boolean => group.some((method) => exports.binds(method));
  const having = others.filter(bindsAny).map(({ platform }) => platform);
  const mangled = here.isMangled(first) ? 'the same under a C++ name' : undefined;
  const stray = bindsNothing ? strays.closestTo(first) : strays.evidenceFor(first);
  const isConditional =
    severity === 'warning' && group.every(({ reaches }) => reaches[systemOf(here.platform)] < REACH.always);
  const overloads = group.filter(({ name }) => overloaded.has(name)).map(signatureOf);
  const details: Detail[] = [
    ['overload', someOf(overloads, 3)],
    ['called', isConditional ? 'only under a condition that cannot be judged from the classes' : undefined],
    ['looked for', exportsFor(first, here.platform)[0]],
    ['found instead', here.nearMiss(first) ?? mangled ?? stray],
    ['exported on', someOf(before && bindsAny(before) ? ['the baseline', ...having] : having)],
  ];
  const isOpen =
    severity === 'warning' && (registrations ? registrations.mayFollow(first) : here.mayRegister);
  const doubt = registrations
    ? ', unless the library registers one later'
    : ', unless JNI_OnLoad registers one';
  const remedy = (): string => {
    if (registrations && isOpen) return 'To settle that, give a main class that gets to the registration.';
    if (registersSome) return `Add ${itOrThem(group)} to the table that is given to RegisterNatives.`;
    if (bindsNothing && here.names.length === 0)
      return 'No bundled library exports a JNI function. Collect the library that has them, and mark each function JNIEXPORT.';
    if (stray === exportsFor(first, here.platform)[0]?.replaceAll('_1', '_'))
      return "In a function's name, an underscore of the Java name is written _1. javac -h writes the right names.";
    const rebuild = 'Build this platform from the same source as the class, and mark the function JNIEXPORT.';
    return severity === 'warning' && !exportsSome
      ? `${rebuild} If the class is for an optional library that is not bundled, ignore this rule for it.`
      : rebuild;
  };
  const effect = `A call throws UnsatisfiedLinkError${isOpen ? doubt : ''}.`;
  const statement = `${declaration(group)}, and ${here.platform} has no function for ${itOrThem(group)}. ${effect}`;
  return { cause: `${declaration(group)}. ${effect}`, statement, details, remedy: remedy() };
}

/** Only the JAR's loader knows who gets which build, so this is never certain. */
function missingInVariants(methods: readonly NativeMethod[], here: JniExports): Problem[] {
  const lackingIn = (method: NativeMethod): string =>
    someOf(sortedUnique(here.variantsWithout(method).map(labelOf)));
  return [...groupBy(methods, lackingIn)].flatMap(([variants, group]) => {
    if (variants === '') return [];
    const statement = `${declaration(group)}, and ${variants} has no function for ${itOrThem(group)}, though another build for ${here.platform} has.`;
    const remedy = 'Build them all from the same source as the class.';
    const fields = methodsOn(here, group);
    // A method that only some builds lacked is not excused once they all do.
    return warning(statement, {
      ...fields,
      names: fields.names.map((name) => `${name} in some builds`),
      remedy,
    });
  });
}
