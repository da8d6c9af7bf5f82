// Repeats a load that has passed under the settings in which applications run, and finds the one to blame.
import { hasOwnLayout, type JarModel } from '../scan/model.ts';
import { isLoadError } from './diagnosis.ts';
import type { Setting } from './jvm/launch.ts';
import { describeException, type ProbeRun } from './jvm/probe.ts';
import { isProbesLoad, type Failure, type ProbeStep } from './jvm/steps.ts';
import { AFTER_CLASSES, mappedAt, redeployStepsOf } from './schedule.ts';

export interface SettingFailure {
  /** Several if each passes alone. */
  readonly settings: readonly Setting[];
  readonly failure: Failure;
}

/** What the JVMs after the first have shown. */
export interface Repeat {
  /** It found the files that the first had left, and went on in a second class loader. */
  readonly repeat: ProbeRun;
  readonly passedSettings: readonly Setting[];
  readonly settingFailures: readonly SettingFailure[];
}

type Start = (steps: readonly ProbeStep[], settings: readonly Setting[]) => Promise<ProbeRun>;

/** `warm` starts a JVM in the first one's folders, and `cold` in empty ones. */
export async function repeatInSettings(
  first: ProbeRun,
  passed: readonly ProbeStep[],
  jar: JarModel,
  { warm, cold }: { warm: Start; cold: Start },
): Promise<Repeat> {
  // The probe cannot load a library on a module's behalf.
  const isModular =
    jar.isModule && !first.results.some(({ step, hasActed }) => hasActed && step.kind !== 'open');
  const all: Setting[] = ['child-loader', 'turkish', ...(isModular ? (['module-path'] as const) : [])];
  // Only the list of mapped files shows that a loader of the JAR's own has given up in silence.
  const once = [...passed, ...(hasOwnLayout(jar) ? [AFTER_CLASSES] : [])];
  const twice = [...once, ...redeployStepsOf(first, passed)];
  const faultIn = (run: ProbeRun): Failure | undefined => faultAmong(run, once.length, first);

  const together = await warm(twice, all);
  const tried = all.filter((each) => each !== 'module-path' || together.isModular);
  const warmFault = faultIn(together);
  // A loader that finds its files again does not look in the JAR.
  const isCached = mappedAt(AFTER_CLASSES, together)?.files.some((file) =>
    mappedAt(AFTER_CLASSES, first)?.files.includes(file),
  );
  const fault = warmFault ?? (isCached ? faultIn(await cold(once, tried)) : undefined);
  if (!fault) return { repeat: together, passedSettings: tried, settingFailures: [] };

  const repeat = warmFault ? await warm(twice, []) : together;
  // It fails in any second JVM, or the user's own arguments keep one without the class path from starting.
  if (faultIn(repeat) || together.results.length === 0)
    return { repeat, passedSettings: [], settingFailures: [] };
  const settingFailures: SettingFailure[] = [];
  for (const setting of tried) {
    // A layer of modules has a child class loader too.
    if (setting === 'module-path' && settingFailures[0]?.settings[0] === 'child-loader') continue;
    const failure = faultIn(await cold(once, [setting]));
    if (failure) settingFailures.push({ settings: [setting], failure });
  }
  if (settingFailures.length === 0) settingFailures.push({ settings: tried, failure: fault });
  return { repeat, passedSettings: [], settingFailures };
}

/** What went wrong in a run's first steps, all of which had passed in the first JVM. */
function faultAmong(run: ProbeRun, count: number, first: ProbeRun): Failure | undefined {
  const results = run.results.slice(0, count);
  const failure =
    results.find((each) => each.failure)?.failure ?? (results.length === 0 ? run.failure : undefined);
  if (failure) return failure;
  const wasLeftToProbe = results.some(
    ({ step, hasActed }) =>
      hasActed && isProbesLoad(step) && !first.results.some((each) => each.step === step && each.hasActed),
  );
  if (!wasLeftToProbe && mappedAt(AFTER_CLASSES, run)?.inside.length !== 0) return undefined;
  const caught = results.flatMap(({ logged }) => logged).findLast(isLoadError);
  const text = `the classes went on without their library${caught ? `, after ${describeException(caught)}` : ''}`;
  return { kind: 'thrown', text, chain: [] };
}
