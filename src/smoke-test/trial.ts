// Says what the results of the JVMs mean. It starts none.
import { isBindingClass, type ClassSummary } from '../binding/class-summary.ts';
import { dotted } from '../formats/classfile/names.ts';
import { leafOf } from '../model/glob.ts';
import { sortedUnique } from '../model/text.ts';
import { hasOwnLayout, type JarModel } from '../scan/model.ts';
import type { Attempt, OpeningCall } from './attempts.ts';
import { diagnose, isLoadError, libraryNotFoundIn, type Diagnosis } from './diagnosis.ts';
import type { JvmLog, LoggedException } from './jvm/jvm-log.ts';
import type { Run, Setting } from './jvm/launch.ts';
import type { Mapped } from './jvm/mapped.ts';
import { describeException, type ProbeRun } from './jvm/probe.ts';
import { isProbesLoad, type Failure, type Signal, type StepResult } from './jvm/steps.ts';
import type { InstalledCopy } from './other-copies.ts';
import { AFTER_CLASSES, AFTER_LOADS, mappedAt } from './schedule.ts';
import type { Search } from './searches.ts';
import type { Repeat, SettingFailure } from './settings.ts';

export interface Rounds extends Partial<Repeat> {
  /** The last round's JVM. */
  readonly run: ProbeRun;
  /** The latest result of each step that was begun, in any round. */
  readonly results: readonly StepResult[];
  /** What a JAR's own loader asked for in vain, where it loaded nothing. */
  readonly absentResources?: readonly string[];
}

/** How the bundle's libraries loaded, whoever asked for them. */
export interface Load extends Run {
  /** The load command that it had got to. The official loader does not tell. */
  readonly loading?: string;
  /** The first class that asked for it in vain. */
  readonly className?: string;
  /** It failed only in a second JVM, which found the cache of the first. */
  readonly isWarm?: boolean;
  /** All had loaded, and the JVM failed as it exited. */
  readonly isAtExit?: boolean;
  /** The JVM ended before the probe's first step, so nothing of the bundle's had run. */
  readonly isAtStart?: boolean;
}

export interface ClassFailure {
  readonly summary: ClassSummary;
  readonly failure: Failure;
  readonly diagnosis: Diagnosis;
}

export interface TriedCall extends OpeningCall {
  readonly failed?: ClassFailure;
}

/** What a JVM showed of a binding, without a main class. */
export interface Trial {
  readonly load: Load;
  /** A first try that failed when it bound all symbols at once. */
  readonly eager?: Load;
  readonly loader: ProbeRun['loader'];
  /** `probe` where the binding's classes loaded nothing. */
  readonly loadedBy: 'classes' | 'probe';
  /** What the JVM began with. */
  readonly call?: TriedCall;
  /** Those of other JVMs: made in vain before the test did the loading, or for a further library. */
  readonly failedCalls?: readonly TriedCall[];
  /** The JAR's own loader ran, and found nothing. */
  readonly search?: Search;
  readonly absentResources?: Rounds['absentResources'];
  /** JNA took these until the JAR's were put in front. */
  readonly installedCopies?: readonly InstalledCopy[];
  readonly mappedByClasses?: Mapped;
  readonly initialized: readonly ClassSummary[];
  readonly failed: readonly ClassFailure[];
  /** Left out after too many others had ended the JVM. */
  readonly untried: readonly ClassSummary[];
  /** The failures to load that a class caught, and went on. */
  readonly caught: readonly { readonly summary: ClassSummary; readonly error: LoggedException }[];
  /** Of the libraries that the probe loaded singly: JNI libraries that the classes had not, and included ones. */
  readonly lateFailures: readonly Readonly<{ file: string; isRoot: boolean; failure: Failure }>[];
  readonly redeployFailure?: Failure;
  /** After the JVM had collected the class loaders. */
  readonly unloadFailure?: Failure;
  readonly passedSettings: readonly Setting[];
  readonly settingFailures: readonly SettingFailure[];
  /** The signals that no longer get to the JVM. */
  readonly lostSignals: readonly Readonly<{ signal: Signal; failure: Failure }>[];
  readonly registered: JvmLog['registered'];
}

export const UNDEFINED_SYMBOL = /undefined symbol|symbol not found/i;

/** A loader of the JAR's own may catch the error and try elsewhere, so what was only logged counts too. */
export const undefinedSymbolIn = ({ results }: Rounds): string | undefined =>
  results
    .filter(({ step }) => step.kind !== 'open')
    .flatMap(({ failure, logged }) => [
      failure?.text ?? '',
      ...logged.filter(isLoadError).map(describeException),
    ])
    .find((text) => UNDEFINED_SYMBOL.test(text));

/** What failed, what caught a link error, and what was loaded. An exception's text may differ from run to run. */
export const outcomeOf = ({ results }: Rounds): string =>
  JSON.stringify(
    results.map(({ failure, logged, mapped }) => [
      failure?.kind,
      logged.some(({ type }) => type.endsWith('.UnsatisfiedLinkError')),
      loadedNames(mapped),
    ]),
  );

export function isLoadedByClasses(run: ProbeRun): boolean {
  const { results, isComplete } = run;
  const mapped = mappedAt(AFTER_CLASSES, run);
  const loads = results.filter(({ step }) => isProbesLoad(step));
  return (
    isComplete &&
    loads.every(({ hasActed }) => !hasActed) &&
    (mapped ? mapped.inside.length > 0 : loads.length > 0)
  );
}

export function trialOf(rounds: Rounds, jar: JarModel, attempt: Pick<Attempt, 'call' | 'classes'>): Trial {
  const { run, results, repeat, absentResources, passedSettings = [], settingFailures = [] } = rounds;
  const [mappedByClasses, mapped] = [mappedAt(AFTER_CLASSES, run), mappedAt(AFTER_LOADS, run)];
  const loads = run.results.filter(({ step }) => isProbesLoad(step));
  const isLoaded = isLoadedByClasses(run);

  const ofClasses = readClasses(rounds, attempt, jar, isLoaded);
  const failedLoad = loads.find(({ failure }) => failure);
  const { failed, isClassesFault } = blameClasses(failedLoad, ofClasses.failed, jar);
  const loadFailure = isClassesFault ? undefined : (failedLoad?.failure ?? run.failure);
  const asker = loadFailure && failed.find(({ diagnosis }) => diagnosis.kind !== 'missing-class');
  const { warmFailure, ...afterRedeploy } = readRepeat(repeat, jar);
  const failure = loadFailure ?? warmFailure;
  return {
    ...ofClasses,
    load: {
      failure: failure?.text,
      timedOut: failure?.kind === 'timeout',
      crashLog: failure?.crashLog,
      isAtExit: failure?.isAtExit,
      isAtStart: run.failure && run.results.length === 0,
      output: warmFailure && repeat ? repeat.output : run.output,
      mapped,
      loading: run.loading,
      className: asker && dotted(asker.summary.name),
      isWarm: warmFailure !== undefined && (run.loader === 'embedded' || hasOwnLayout(jar)),
    },
    loader: run.loader,
    loadedBy: isLoaded ? 'classes' : 'probe',
    mappedByClasses,
    absentResources,
    failed: failed.filter((each) => (isLoaded ? !isBystander(each) : !awaitsOwnLoader(each, jar))),
    lateFailures: results.flatMap(({ step, failure: own }) =>
      own && 'file' in step ? { file: step.file, isRoot: step.kind === 'load-root', failure: own } : [],
    ),
    ...afterRedeploy,
    passedSettings,
    settingFailures,
    lostSignals: results.flatMap(({ step, failure: own }) =>
      own && step.kind === 'signal' ? { signal: step.signal, failure: own } : [],
    ),
    registered: mapped || run.isComplete ? run.registered : undefined,
  };
}

function readClasses(
  { results }: Rounds,
  { call, classes }: Pick<Attempt, 'call' | 'classes'>,
  jar: JarModel,
  isLoaded: boolean,
) {
  const byName = new Map(
    results.map((each) => [each.step.kind === 'initialize' && each.step.className, each]),
  );
  const tried = classes.flatMap((summary) => {
    const result = byName.get(dotted(summary.name));
    return result ? { summary, ...result } : [];
  });
  const ofCall = results.find(({ step }) => step.kind === 'call');
  const called = call && ofCall && { summary: call.summary, ...ofCall };
  const failureOf = ({ summary, failure, logged }: (typeof tried)[number]): ClassFailure | undefined =>
    failure && { summary, failure, diagnosis: diagnose(failure, logged, jar, isLoaded) };
  return {
    call: call && { ...call, failed: called && failureOf(called) },
    initialized: tried.filter(({ failure }) => !failure).map(({ summary }) => summary),
    caught: [
      ...tried.flatMap(({ summary, failure, logged }) => (failure ? [] : caughtBy(summary, logged))),
      // A call may catch the failure of its load, and then fail at a native method.
      ...(called ? caughtBy(called.summary, called.logged) : []).filter(
        ({ error }) => !called?.failure || libraryNotFoundIn(error) !== undefined,
      ),
    ],
    failed: tried.flatMap((each) => failureOf(each) ?? []),
    untried: classes.filter(({ name }) => !byName.has(dotted(name))),
  };
}

const caughtBy = (summary: ClassSummary, logged: readonly LoggedException[]): Trial['caught'] =>
  logged.filter(isLoadError).map((error) => ({ summary, error }));

/** It has no function to bind, and what it lacks is no library. An OSGi activator that could load one is such a class. */
const isBystander = ({ summary, diagnosis: { kind } }: ClassFailure): boolean =>
  ['missing-class', 'follow-up', 'other'].includes(kind) &&
  summary.nativeMethods.length === 0 &&
  !(isBindingClass(summary) && (summary.loadsWhenInitialized || summary.usesLoaderLookup));

/** JNI_OnLoad may look for a class with FindClass, and then fails with that class. */
function blameClasses(load: StepResult | undefined, failed: readonly ClassFailure[], jar: JarModel) {
  if (!load?.failure) return { failed, isClassesFault: false };
  const { failure, logged } = load;
  const diagnosis = diagnose(failure, logged, jar, false);
  const summary = initializerIn(failure, jar);
  if (!summary) return { failed, isClassesFault: diagnosis.kind === 'missing-class' && failed.length > 0 };
  const isKnown = failed.some((each) => each.summary.name === summary.name);
  return { failed: isKnown ? failed : [...failed, { summary, failure, diagnosis }], isClassesFault: true };
}

/** Where nobody has loaded the libraries, a class that expects them is not at fault. */
const awaitsOwnLoader = ({ summary, diagnosis: { kind } }: ClassFailure, jar: JarModel): boolean =>
  hasOwnLayout(jar) && (kind === 'unbound-method' || kind === 'follow-up') && !summary.loadsWhenInitialized;

/** What failed before the second class loader, and what in it. Only failures of the loading count. */
function readRepeat(repeat: ProbeRun | undefined, jar: JarModel) {
  const unload = repeat?.results.find(({ step }) => step.kind === 'unload');
  const results = repeat?.results.filter((each) => each !== unload) ?? [];
  // The class that a follow-up failure comes from had failed in the first JVM too, and was left out here.
  const isOfLoading = ({ failure, logged }: StepResult) =>
    failure &&
    (failure.kind !== 'thrown' ||
      !['other', 'follow-up'].includes(diagnose(failure, logged, jar, !hasOwnLayout(jar)).kind));
  const at = results.findIndex(({ step }) => step.kind === 'redeploy');
  return {
    warmFailure: (at < 0 ? results : results.slice(0, at)).find(isOfLoading)?.failure,
    redeployFailure: at < 0 ? undefined : (results.slice(at).find(isOfLoading)?.failure ?? repeat?.failure),
    unloadFailure: unload?.failure,
  };
}

/** The JAR's class in whose static initializer it was thrown. */
function initializerIn({ chain }: Failure, jar: JarModel): ClassSummary | undefined {
  const initializers = chain.flatMap(({ frames }) => frames).filter(({ method }) => method === '<clinit>');
  return jar.classes.find(({ name }) => initializers.some((each) => each.className === dotted(name)));
}

/** The bundled libraries that the process had mapped. Undefined for a JVM that cannot list them. */
export const loadedNames = (mapped: Mapped | undefined): string[] | undefined =>
  mapped && sortedUnique(mapped.inside.map(leafOf));
