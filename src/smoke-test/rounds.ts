// Starts the JVMs that attempts.ts and schedule.ts ask for, and has trial.ts read their results.
import type { BundledLibrary } from '../libraries/folder.ts';
import { hasOwnLayout, type JarModel } from '../scan/model.ts';
import { describeCall, MOST_CALLS, type Attempt, type Attempts, type OpeningCall } from './attempts.ts';
import { diagnose } from './diagnosis.ts';
import type { Probe, ProbeRun } from './jvm/probe.ts';
import { hasMapped, installedCopiesIn } from './other-copies.ts';
import type { LoadPlan } from './plan.ts';
import { firstSchedule, nextSchedule, passedStepsOf, stepsOf } from './schedule.ts';
import { searchIn } from './searches.ts';
import { repeatInSettings } from './settings.ts';
import {
  isLoadedByClasses,
  outcomeOf,
  trialOf,
  undefinedSymbolIn,
  type Rounds,
  type Trial,
  type TriedCall,
} from './trial.ts';
import { isServedOnlyByUnloaded } from './unloaded.ts';

/** Lends a probe with folders of its own. */
export type WithProbe = <T>(use: (probe: Probe) => Promise<T>) => Promise<T>;

/** What every JVM of a test needs. */
export interface Bench {
  readonly jar: JarModel;
  /** The JVMs have the libraries on `jna.library.path`. */
  readonly jvmsWith: (jnaLibraries: readonly BundledLibrary[]) => WithProbe;
  readonly say: (message: string) => void;
}

/** Stops at the first attempt in which the binding loads its libraries. */
export async function tryBinding(bench: Bench, { ofBinding, calls, last }: Attempts): Promise<Trial> {
  const { jar } = bench;
  const trials = new Map<Attempt, Trial>();
  for (const attempt of ofBinding) {
    const trial = await tryAttempt(bench, attempt, attempt === last);
    if (trial.loadedBy === 'classes')
      return { ...trial, failedCalls: await tryFurtherLibraries(bench, trial, calls) };
    const cannotTell = hasOwnLayout(jar) && !trial.mappedByClasses && !trial.call?.failed;
    if (trial.load.failure !== undefined || cannotTell) return trial;
    trials.set(attempt, trial);
  }
  const searches = [...trials.values()].map((trial) => ({ ...trial, search: searchIn(trial, jar) }));
  const inVain = searches.find(({ search }) => search);
  if (inVain && hasOwnLayout(jar)) return inVain;
  const failedCalls = searches.flatMap(({ call }) => (call?.failed ? call : []));
  return { ...(trials.get(last) ?? (await tryAttempt(bench, last, true))), failedCalls };
}

/** A class may load a library of its own at its first call. Returns the calls that failed. */
async function tryFurtherLibraries(
  bench: Bench,
  trial: Trial,
  calls: readonly OpeningCall[],
): Promise<TriedCall[]> {
  const isWaiting = isServedOnlyByUnloaded(bench.jar, trial.load.mapped);
  const failed: TriedCall[] = [];
  const wanted = calls.filter(({ summary }) => summary !== trial.call?.summary && isWaiting(summary));
  for (const call of wanted.slice(0, MOST_CALLS)) {
    bench.say(`Calling ${describeCall(call)}`);
    // What has loaded the other libraries goes first, since this one may need them.
    const steps = [
      ...stepsOf(firstSchedule({ call: trial.call, classes: trial.initialized, plan: NO_LOADS })),
      ...stepsOf(firstSchedule({ call, classes: [], plan: NO_LOADS })),
    ].filter((step) => 'className' in step);
    const { results } = await bench.jvmsWith([])((probe) => probe(steps, false));
    const { failure, logged = [] } = results[steps.length - 1] ?? {};
    if (failure)
      failed.push({
        ...call,
        failed: { summary: call.summary, failure, diagnosis: diagnose(failure, logged, bench.jar, false) },
      });
  }
  return failed;
}

const NO_LOADS: LoadPlan = { loads: [], roots: [], opens: [], checks: [] };

/** What the machine has installed must not decide, so JNA gets a second try with the JAR's copy in front. */
async function tryAttempt({ jar, jvmsWith, say }: Bench, attempt: Attempt, isLast: boolean): Promise<Trial> {
  if (attempt.call) say(`Calling ${describeCall(attempt.call)}`);
  const trial = await tryEagerly(jvmsWith([]), jar, attempt, isLast);
  if (trial.call?.failed) say(`That failed: ${trial.call.failed.failure.text}`);
  const copies = installedCopiesIn(trial.mappedByClasses, jar);
  if (copies.length === 0) return trial;
  const again = await tryEagerly(jvmsWith(copies.map(({ library }) => library)), jar, attempt, isLast);
  const installedCopies = copies.filter(({ library }) => hasMapped(again.mappedByClasses, library.name));
  return installedCopies.length > 0 || again.failed.length > trial.failed.length
    ? { ...again, installedCopies }
    : trial;
}

/** Binds every symbol at once, and tries again as users do if that was an obstacle. */
async function tryEagerly(jvms: WithProbe, jar: JarModel, attempt: Attempt, isLast: boolean): Promise<Trial> {
  const eager = await runRounds(jvms, jar, attempt, { bindNow: true, isLast });
  const failure = undefinedSymbolIn(eager);
  if (failure === undefined) return trialOf(eager, jar, attempt);
  const lazy = await runRounds(jvms, jar, attempt, { bindNow: false, isLast });
  const trial = trialOf(lazy, jar, attempt);
  // What happens either way is not about binding at once.
  if (outcomeOf(lazy) === outcomeOf(eager)) return trial;
  const { output, loading } = eager.run;
  return { ...trial, eager: { failure, output, loading, timedOut: false } };
}

async function runRounds(
  jvms: WithProbe,
  jar: JarModel,
  attempt: Attempt,
  { bindNow, isLast }: { bindNow: boolean; isLast: boolean },
): Promise<Rounds> {
  const latest = new Map<object, Rounds['results'][number]>();

  async function followUp(probe: Probe, run: ProbeRun): Promise<Partial<Rounds>> {
    const passed = passedStepsOf(run, [...latest.values()]);
    if (!passed) return {};
    if (isLoadedByClasses(run) || (isLast && !hasOwnLayout(jar)))
      return repeatInSettings(run, passed, jar, {
        warm: (steps, settings) => probe(steps, bindNow, settings),
        cold: (steps, settings) => jvms((fresh) => fresh(steps, bindNow, settings)),
      });
    if (!hasOwnLayout(jar) || attempt.plan.loads.length > 0) return {};
    // Only a class loader of ours can tell where the JAR's loader has looked.
    const ofBinding = stepsOf(firstSchedule(attempt)).filter((step) => 'className' in step);
    const { absentResources } = await jvms((fresh) => fresh(ofBinding, bindNow, ['child-loader']));
    return { absentResources };
  }

  for (let round = 1, schedule = firstSchedule(attempt); ; round++) {
    const { next, ...rounds } = await jvms(async (probe) => {
      const run = await probe(stepsOf(schedule), bindNow);
      for (const result of run.results) latest.set(result.step, result);
      const next = nextSchedule(schedule, run, round, jar);
      return { ...(!next && (await followUp(probe, run))), next, run, results: [...latest.values()] };
    });
    if (!next) return rounds;
    schedule = next;
  }
}
