import { loadsLibraries } from '../../binding/class-summary.ts';
import { dotted } from '../../formats/classfile/names.ts';
import { isForClasses } from '../../formats/maven/classifiers.ts';
import { isNamedForPlatform, libraryStem } from '../../scan/platform-from-path.ts';
import { exportsSomeOf } from '../../scan/served-classes.ts';
import type { Component } from '../../stage/layout.ts';
import type { Staging } from '../../stage/staging.ts';
import type { Holdings, SurveyedJar } from '../../stage/survey.ts';
import { note, option, say, warning, type Found } from '../rule.ts';
import { isForRunning } from './copied-libraries.ts';

type ReadJar = SurveyedJar & { readonly holdings: Holdings };

const isRead = (jar: SurveyedJar): jar is ReadJar => jar.holdings !== undefined;

/** The part of no-natives that reads the JARs which stage copies. */
export function checkAbsentLibraries(staging: Staging): Found[] {
  const { survey } = staging;
  const jars = survey.all.filter(isRead).filter(({ classifier }) => isForRunning(classifier));
  const carriers = jars.filter(({ holdings }) => holdings.libraries.length > 0);
  return survey.copied.map((jar) => {
    const { file, classifier, component } = jar;
    if (!isForRunning(classifier) || isForClasses(classifier ?? '')) return false;
    if (!isRead(jar))
      return warning(`${file} cannot be read as a JAR, so its libraries were not checked.`, {
        file,
        remedy: 'Run inspect on it to see why, and have the build publish again.',
      });
    const { libraries, unusable } = jar.holdings;
    if (libraries.length + unusable.length > 0) return false;
    if (classifier === undefined && carriers.some((each) => each.component === component))
      return component === staging.component && onlyByClassifier(file);
    const cause =
      emptyPlatformJar(jar, carriers) ??
      (classifier === undefined ? unservedModule(jar, carriers) : shadedTooEarly(jar, jars));
    if (cause === undefined) return false;
    const remedy =
      classifier === undefined
        ? 'Merge and test a bundle for that JAR too, and stage it next. Or leave the module out of the release.'
        : say`Stage a bundle in its place with ${option('as-classifier', classifier)}, or have the build leave it out.`;
    return warning(`${file} ${cause}, but has no native library.`, { file, remedy });
  });
}

/** Some projects mean users to choose a classifier, and others stage the main JAR next. */
const onlyByClassifier = (file: string): Found =>
  note(`${file} has no native library, so users must add a classifier.`, {
    file,
    remedy: say`If that JAR is to work by itself, stage a bundle without ${option('as-classifier')} too.`,
  });

/** A module's name says nothing about its JARs with a classifier. */
const namesPlatform = ({ component, classifier }: SurveyedJar): boolean =>
  isNamedForPlatform(classifier === undefined ? `${component.artifactId}.jar` : `a-1.0-${classifier}.jar`);

/** Equal for JARs whose names differ only in the platform. */
const familyOf = ({ component, classifier = '' }: SurveyedJar): string =>
  [component.groupId, libraryStem(component.artifactId), libraryStem(classifier)].join(':');

const dependenciesOf = ({ pom }: Component): string[] =>
  pom.variants.flatMap(({ dependencies }) =>
    dependencies.filter(({ scope }) => scope !== 'test').map(({ artifactId }) => artifactId),
  );

function emptyPlatformJar(jar: ReadJar, carriers: readonly ReadJar[]): string | undefined {
  const { classes, hasOtherPayload } = jar.holdings;
  const dependencies = jar.classifier === undefined ? dependenciesOf(jar.component) : [];
  // A module may be there only to bring the one that has the library.
  if (
    !namesPlatform(jar) ||
    hasOtherPayload ||
    dependencies.some((name) => isNamedForPlatform(`${name}.jar`))
  )
    return undefined;
  // Classes may differ by platform and need no library, as in JavaFX.
  const needsLibrary =
    carriers.some((each) => namesPlatform(each) && familyOf(each) === familyOf(jar)) ||
    classes.some(({ nativeMethods }) => nativeMethods.length > 0) ||
    classes.length + dependencies.length === 0;
  return needsLibrary ? 'is named for a platform' : undefined;
}

/** A second binding, for which nothing in the folder has a library. */
function unservedModule({ component, holdings }: ReadJar, carriers: readonly ReadJar[]): string | undefined {
  const [declaring] = holdings.classes.filter(({ nativeMethods }) => nativeMethods.length > 0);
  if (!declaring || !holdings.classes.some(loadsLibraries)) return undefined;
  const dependencies = dependenciesOf(component);
  if (dependencies.some((name) => isNamedForPlatform(`${name}.jar`))) return undefined;
  // RegisterNatives leaves no export, so a library counts if the module depends on it or its own JAR has no use for it.
  const isServed = carriers.some(
    (each) =>
      dependencies.includes(each.component.artifactId) ||
      each.holdings.classes.every(({ nativeMethods }) => nativeMethods.length === 0) ||
      holdings.classes.some(exportsSomeOf(each.holdings.libraries)),
  );
  return isServed ? undefined : `declares native methods in ${dotted(declaring.name)} and loads a library`;
}

/** The build shades the binding before merge adds its libraries. A JAR with the binding's classes alone is taken as meant. */
function shadedTooEarly({ holdings: { classes } }: ReadJar, jars: readonly ReadJar[]): string | undefined {
  const names = new Set(classes.map(({ name }) => name));
  const source = jars.find(({ classifier, holdings }) => {
    if (classifier !== undefined || holdings.libraries.length === 0) return false;
    const own = new Set(holdings.classes.map(({ name }) => name));
    return (
      holdings.classes.some((each) => loadsLibraries(each) && names.has(each.name)) &&
      classes.some(({ name }) => !own.has(name))
    );
  });
  return source && `has the classes of ${source.file} among others`;
}
