// Decides which steps each JVM takes. It starts none.
import { dotted } from '../formats/classfile/names.ts';
import type { JarModel } from '../scan/model.ts';
import type { Attempt } from './attempts.ts';
import { diagnose } from './diagnosis.ts';
import type { Mapped } from './jvm/mapped.ts';
import type { ProbeRun } from './jvm/probe.ts';
import { isProbesLoad, type ProbeStep, type StepResult } from './jvm/steps.ts';
import type { LoadPlan } from './plan.ts';

/** A class that kills the JVM or fails before the load costs a fresh JVM. After so many, the rest go untried. */
const MOST_ROUNDS = 4;
const NOT_REPEATED: readonly ProbeStep['kind'][] = ['list-mapped', 'open', 'signal'];

export const AFTER_CLASSES: ProbeStep = { kind: 'list-mapped' };
export const AFTER_LOADS: ProbeStep = { kind: 'list-mapped' };

export interface Schedule extends LoadPlan {
  readonly calls: readonly ProbeStep[];
  readonly classes: ReadonlyMap<ProbeStep, JarModel['classes'][number]>;
  /** The classes that expect the libraries to have been loaded for them. */
  readonly deferred: readonly ProbeStep[];
  readonly dropped: ReadonlySet<ProbeStep>;
}

export function firstSchedule({ call, classes, plan }: Attempt): Schedule {
  const steps = new Map(
    classes.map((each): [ProbeStep, typeof each] => [
      { kind: 'initialize', className: dotted(each.name) },
      each,
    ]),
  );
  return {
    ...plan,
    calls: call ? [{ kind: 'call', className: dotted(call.summary.name), method: call.method }] : [],
    classes: steps,
    // Copies are loaded only once it is known that the classes load nothing.
    deferred: plan.loads.some(({ kind }) => kind === 'load-copies') ? [...steps.keys()] : [],
    dropped: new Set(),
  };
}

/** The classes go first, as for a user. The probe then loads whatever they have left. */
export function stepsOf({
  calls,
  classes,
  loads,
  roots,
  opens,
  checks,
  deferred,
  dropped,
}: Schedule): ProbeStep[] {
  const waiting = new Set(deferred);
  const first = [...calls, ...classes.keys()].filter((step) => !waiting.has(step));
  const steps = [...first, AFTER_CLASSES, ...loads, ...roots, ...deferred, AFTER_LOADS, ...opens, ...checks];
  return steps.filter((step) => !dropped.has(step));
}

/** For a fresh JVM, without the steps that got in the way. Undefined if one would show nothing more. */
export function nextSchedule(last: Schedule, run: ProbeRun, round: number, jar: JarModel) {
  const failed = run.results.filter(({ failure }) => failure);
  const premature = prematureAmong(failed, last, jar);
  const endsAttempt = ({ step, failure }: StepResult): boolean =>
    isProbesLoad(step) || step.kind === 'list-mapped' || (step.kind === 'call' && failure?.kind !== 'thrown');
  const isHopeless = failed.length === 0 || failed.some(endsAttempt);
  if (run.isComplete ? premature.length === 0 : isHopeless) return undefined;

  // A signal that has ended the JVM says nothing against the steps before it.
  const lastStep = run.results.at(-1)?.step;
  if (!run.isComplete && lastStep?.kind === 'signal')
    return { ...last, dropped: new Set([...last.dropped, lastStep]) };

  const givesUpClasses =
    round >= MOST_ROUNDS ||
    (failed.some(({ failure }) => failure?.kind === 'crash' || failure?.kind === 'timeout') &&
      failed.some(({ step }) => step.kind === 'initialize'));
  const broken = failed.map(({ step }) => step).filter((step) => !premature.includes(step));
  const dropped = new Set([...last.dropped, ...broken, ...(givesUpClasses ? last.classes.keys() : [])]);
  return { ...last, deferred: [...last.deferred, ...premature], dropped };
}

/** The classes that called a native method before anything was loaded, and those that failed with them. */
function prematureAmong(failed: readonly StepResult[], { classes, deferred }: Schedule, jar: JarModel) {
  const suspects = failed.flatMap(({ step, failure, logged }) => {
    const summary = classes.get(step);
    if (!summary || !failure || deferred.includes(step) || summary.loadsWhenInitialized) return [];
    const { kind } = diagnose(failure, logged, jar, true);
    return kind === 'unbound-method' || kind === 'follow-up' ? { step, kind } : [];
  });
  return suspects.some(({ kind }) => kind === 'unbound-method') ? suspects.map(({ step }) => step) : [];
}

/** The steps that a second JVM can repeat. Undefined if the first has not got through. */
export function passedStepsOf(run: ProbeRun, ofAllRounds: readonly StepResult[]): ProbeStep[] | undefined {
  const hasFailedLoad = ofAllRounds.some(({ step, failure }) => isProbesLoad(step) && failure);
  if (!run.isComplete || run.failure || hasFailedLoad) return undefined;
  // A call that threw after it had loaded the library is still the way to load it.
  return run.results
    .filter(({ step, failure }) => (!failure || step.kind === 'call') && !NOT_REPEATED.includes(step.kind))
    .map(({ step, failure }) => (step.kind === 'call' && failure ? { ...step, mayThrow: true } : step));
}

/** The same again in a second class loader, where the probe loads only what it had to before. Then both loaders go. */
export function redeployStepsOf(run: ProbeRun, passed: readonly ProbeStep[]): ProbeStep[] {
  const acted = new Set(run.results.filter(({ hasActed }) => hasActed).map(({ step }) => step));
  const again = passed.flatMap((step): ProbeStep | [] => {
    if (step.kind === 'load') return acted.has(step) ? { ...step, files: [] } : [];
    if (step.kind === 'load-root') return acted.has(step) ? { ...step, file: '' } : [];
    return step;
  });
  return [{ kind: 'redeploy' }, ...again, { kind: 'unload' }];
}

/** The files that the JVM had mapped at AFTER_CLASSES or AFTER_LOADS. */
export const mappedAt = (listing: ProbeStep, { results }: ProbeRun): Mapped | undefined =>
  results.find(({ step }) => step === listing)?.mapped;
