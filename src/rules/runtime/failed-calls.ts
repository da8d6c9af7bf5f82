// What load-failed says when the binding's own loading code has run.
import { dotted } from '../../formats/classfile/names.ts';
import { labelOf } from '../../libraries/folder.ts';
import { needsOf } from '../../libraries/needs.ts';
import { someOf } from '../../model/text.ts';
import { asksForBundle } from '../../scan/binding-classes.ts';
import { hasEmbeddedLoader, librariesOf, type JarModel } from '../../scan/model.ts';
import { describeCall } from '../../smoke-test/attempts.ts';
import { isProvedByMain, type JvmTest } from '../../smoke-test/jvm-test.ts';
import { error, option, say, warning, type Detail, type Found } from '../rule.ts';
import { framesOf } from './crash.ts';

const IF_SET_UP_COMES_FIRST = say`If users have to prepare something first, give a ${option('main-class')} that does.`;

const dependenciesNamedIn = (failure: string, { folders }: JarModel): string[] =>
  folders
    .flatMap(needsOf)
    .filter(
      ({ resolution, dependency }) =>
        resolution.kind !== 'bundled' && failure.includes(`${dependency.name}: cannot open`),
    )
    .map(({ dependency }) => dependency.name);

/** The JAR's own loader has looked for its library, and nothing of the JAR's was loaded. */
export function searchedInVain({ jar, jvm: { platform, description }, trial: { search } }: JvmTest): Found {
  if (!search) return false;
  const { by = "The JAR's loader", thrown, caught, absent } = search;
  const details: Detail[] = [
    ['it caught', caught],
    ['it looked for', someOf(absent, 3)],
    ['the JAR has', someOf(librariesOf(jar).map(labelOf), 3)],
  ];
  const [lacked] = dependenciesNamedIn(thrown ?? caught ?? '', jar);
  const remedy =
    lacked === undefined
      ? say`Check that the loader looks where the library lies, and that the library can load. ${IF_SET_UP_COMES_FIRST}`
      : `This machine lacks ${lacked}. Ship it, or if your users install it themselves, install it here too.`;
  const statement = `${by} loaded no library from this JAR on ${description}${thrown ? `: ${thrown}` : ''}.`;
  return error(statement, {
    platform,
    cause: `${by}: ${thrown ?? caught ?? absent.join()}`,
    details,
    remedy,
  });
}

/** The calls that failed, though the libraries were loaded in the end. */
export function failedCalls(test: JvmTest): Found[] {
  const { jar, jvm, trial } = test;
  if (isProvedByMain(test) || trial.search) return [];
  // Then nothing that users can call loads the bundle.
  const isOnlyLoader =
    hasEmbeddedLoader(jar) &&
    !jar.classes.some(({ loadCalls }) => loadCalls.some((call) => asksForBundle(call, jar)));
  return [...(trial.call ? [trial.call] : []), ...(trial.failedCalls ?? [])].map((call) => {
    if (!call.failed) return false;
    const { failure, diagnosis } = call.failed;
    const hasLoaded = trial.loadedBy === 'classes';
    const isNotFound = diagnosis.kind === 'library-not-found' || diagnosis.kind === 'link-error';
    // The test chose the call. If it only lacks a device, a setting or another JAR, users have nothing to learn.
    if (!isNotFound && !['crash', 'unbound-method'].includes(diagnosis.kind)) return false;
    const statement = `${describeCall(call)} ${call === trial.call && hasLoaded ? 'loaded the library, and then failed' : 'failed'} on ${jvm.description}: ${failure.text}.`;
    const isCertain = !hasLoaded && isNotFound && isOnlyLoader;
    return (isCertain ? error : warning)(statement, {
      platform: jvm.platform,
      file: dotted(call.summary.name),
      cause: `${describeCall(call)}: ${failure.text}`,
      details: framesOf(failure),
      remedy: isCertain
        ? say`It looks for its library in a place of its own. To put the library there, merge with ${option('loader', 'own')} and ${option('layout')}.`
        : say`The test called it to have the library loaded. ${IF_SET_UP_COMES_FIRST}`,
    });
  });
}
