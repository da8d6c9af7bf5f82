import { isNamed } from '../formats/classfile/names.ts';
import type { Progress } from '../model/progress.ts';
import type { Proof } from '../model/result.ts';
import { count } from '../model/text.ts';
import { hasOwnLayout, type JarModel } from '../scan/model.ts';
import { describeCall, planAttempts } from './attempts.ts';
import type { CrashLog } from './jvm/crash-log.ts';
import type { Jvm } from './jvm/jvm.ts';
import type { Launch, Setting } from './jvm/launch.ts';
import { type MainClass, type MainRun, runMainClass } from './jvm/main-class.ts';
import { TURNKEY_STAND_IN } from './jvm/probe-files.ts';
import { withProbe } from './jvm/probe.ts';
import { hasMapped, installedCopiesIn, type InstalledCopy } from './other-copies.ts';
import { tryBinding, type Bench } from './rounds.ts';
import { loadedNames, type Trial } from './trial.ts';

/** All that one JVM showed of a bundle. */
export interface JvmTest {
  readonly jvm: Jvm;
  /** With the JVM's platform alone. */
  readonly jar: JarModel;
  readonly trial: Trial;
  /** Absent without a main class, and when the bundle did not load. */
  readonly main?: MainRun & { readonly name: string };
}

/** The main class passed with the bundle loaded, so whatever set-up the binding needs, it has shown that it works. */
export const isProvedByMain = ({ main }: Pick<JvmTest, 'main'>): boolean =>
  main !== undefined && main.failure === undefined && main.mapped?.inside.length !== 0;

/** Users of an embedded loader have no turnkey-support, so there only a call that still goes to TurnKey gets the stand-in. */
const needsTurnKey = ({ classes }: JarModel): boolean =>
  classes.some(({ loadCalls }) => loadCalls.some(({ owner }) => isNamed(owner, 'TurnKey')));

/** No library with the content of a bundled one is known to have been mapped, though nothing refused to load. */
export const hasLoadedNothing = ({ jar, trial: { load } }: JvmTest): boolean =>
  load.failure === undefined && (load.mapped ? load.mapped.inside.length === 0 : hasOwnLayout(jar));

/** The test has loaded the libraries of a JAR with its own loader. */
export const hasLoadedCopies = (test: JvmTest): boolean =>
  hasOwnLayout(test.jar) && test.trial.loadedBy === 'probe' && !test.main && !hasLoadedNothing(test);

export function proofOf(test: JvmTest): Proof {
  const { loadedBy, failed, untried } = test.trial;
  if (isProvedByMain(test)) return 'main-class';
  return loadedBy === 'classes' && failed.length + untried.length === 0 ? 'initialized' : 'loaded';
}

const withStandIn = (launch: Launch): Launch => ({
  ...launch,
  classPath: [...launch.classPath, TURNKEY_STAND_IN],
});

/** First the binding's classes alone, then the user's own code. */
export async function testOn(
  launch: Launch,
  jar: JarModel,
  mainClass: MainClass | undefined,
  progress: Progress,
): Promise<JvmTest> {
  const { jvm } = launch;
  progress.say(`Loading ${jvm.platform} on ${jvm.description}`);
  const probed = needsTurnKey(jar) ? withStandIn(launch) : launch;
  const bench: Bench = {
    jar,
    jvmsWith: (jnaLibraries) => (use) => withProbe({ ...probed, jnaLibraries }, use),
    say: (message) => progress.say(message),
  };
  const trial = await tryBinding(bench, planAttempts(jar, jvm, mainClass !== undefined));
  progress.relay(trial.load.output);
  if (trial.load.failure !== undefined) return { jvm, jar, trial };
  if (trial.load.mapped?.inside.length !== 0) progress.say(describeLoad(trial));
  if (!mainClass) return { jvm, jar, trial };

  progress.say(`Running ${mainClass.name}`);
  const { run, installedCopies } = await runPastCopies(
    withStandIn(launch),
    mainClass,
    jar,
    trial.installedCopies,
  );
  progress.relay(run.output);
  // The test cannot work a JAR's own loader, so there the main class may be the first to load anything.
  const isFirst = hasOwnLayout(jar) && trial.loadedBy === 'probe' && run.mapped !== undefined;
  const load = isFirst ? { ...trial.load, mapped: run.mapped } : trial.load;
  return { jvm, jar, trial: { ...trial, load, installedCopies }, main: { ...run, name: mainClass.name } };
}

/** It runs a second time only if JNA has given it a copy of the machine's that the classes alone had not shown. */
async function runPastCopies(
  launch: Launch,
  mainClass: MainClass,
  jar: JarModel,
  known: readonly InstalledCopy[] = [],
) {
  const runWith = (copies: readonly InstalledCopy[]): Promise<MainRun> =>
    runMainClass({ ...launch, jnaLibraries: copies.map(({ library }) => library) }, mainClass);
  const first = await runWith(known);
  const copies = known.length > 0 ? [] : installedCopiesIn(first.mapped, jar);
  if (copies.length === 0) return { run: first, installedCopies: known };
  const run = await runWith(copies);
  return { run, installedCopies: copies.filter(({ library }) => hasMapped(run.mapped, library.name)) };
}

/** Those of the failures that the rules can report. */
export function crashLogsOf({ trial, main }: JvmTest): CrashLog[] {
  const calls = [trial.call, ...(trial.failedCalls ?? [])].map((each) => each?.failed);
  const failures = [
    ...trial.failed,
    ...calls,
    ...trial.lateFailures,
    ...trial.settingFailures,
    ...trial.lostSignals,
  ];
  const all = [
    main,
    trial.load,
    ...failures.map((each) => each?.failure),
    trial.redeployFailure,
    trial.unloadFailure,
  ];
  return [...new Set(all.flatMap((each) => each?.crashLog ?? []))];
}

const THROUGH = { embedded: ' through the embedded loader', official: ' through turnkey-support' };

export const IN_SETTING: Record<Setting, string> = {
  'child-loader': 'in a child class loader',
  turkish: 'in a Turkish locale',
  'module-path': 'on the module path',
};

function describeLoad({
  load,
  loader,
  loadedBy,
  call,
  initialized,
  redeployFailure,
  passedSettings,
}: Trial): string {
  const names = loadedNames(load.mapped);
  const what = names ? `${count(names.length, 'library', 'libraries')} from the bundle` : 'the bundle';
  const stages =
    loader === 'embedded' && !redeployFailure ? ': cold, warm and from a second class loader' : '';
  const who = loadedBy === 'probe' ? 'The test' : call ? describeCall(call) : 'The binding';
  const settings = passedSettings.map((each) => IN_SETTING[each]).join(', ');
  return (
    `Loaded ${what}${loader ? THROUGH[loader] : ''}${stages}\n` +
    `${who} did the loading. Initialized ${count(initialized.length, 'class', 'classes')}.` +
    (settings && `\nIt also loads ${settings}.`)
  );
}
