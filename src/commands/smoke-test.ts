import { joinBindings } from '../binding/binding.ts';
import { hostPlatform } from '../io/host.ts';
import { shown } from '../io/paths.ts';
import type { BundledLibrary, NativeFolder } from '../libraries/folder.ts';
import { oldestLinuxFor, versionNeedsOf } from '../libraries/oldest-system.ts';
import { InputError, UsageError } from '../model/errors.ts';
import type { Finding } from '../model/finding.ts';
import { isLinux, type Platform } from '../model/platform.ts';
import type { Outcome, TestRun } from '../model/result.ts';
import { option, say } from '../model/wording.ts';
import type { Context, SmokeContext } from '../options/context.ts';
import type { SmokeTestOptions } from '../options/options.ts';
import { checkDefects, runRules } from '../rules/runner.ts';
import { isError, judge, notLoaded, verdictOf, type Judgement } from '../rules/test-verdict.ts';
import { resolveClassPath, withManifestEntries } from '../scan/class-path-files.ts';
import { withClassesFrom } from '../scan/class-path.ts';
import { javaFloorOf } from '../scan/java-floor.ts';
import { withBundle, type OpenBundle } from '../scan/open-bundle.ts';
import { reportOf } from '../scan/platform-report.ts';
import { OLDEST, oldestImageFor } from '../smoke-test/container/images.ts';
import { CrashFiles } from '../smoke-test/crash-files.ts';
import { identifyIn } from '../smoke-test/identify.ts';
import { crashLogsOf, testOn } from '../smoke-test/jvm-test.ts';
import type { CrashLog } from '../smoke-test/jvm/crash-log.ts';
import type { JvmOffer } from '../smoke-test/jvm/source.ts';
import { registrationsOf } from '../smoke-test/registrations.ts';

/** Once the bundle can be read, every failure is in the outcome, so that it can be stored against the bundle's hash. */
export function smokeTest(path: string, options: SmokeTestOptions, context: SmokeContext): Promise<Outcome> {
  const { runner, leg, policy, progress, output } = context;
  const crashFiles = output === undefined ? undefined : new CrashFiles(output);
  return withBundle(path, async (bundle) => {
    const offers = context.jvms({
      platform: options.platform,
      bundled: bundle.platforms,
      // A class that cannot be read fails the test below, where that is stored.
      javaFloor: javaFloorOf(await bundle.binding().catch(() => joinBindings([])))?.version ?? 0,
      container: options.container,
      oldestImage: () => oldestImageOf(bundle, options.platform),
      progress,
    });
    const tested = new Set<NativeFolder>();
    const findings: Finding[] = [];
    const tests: TestRun[] = [];
    for await (const offer of offers) {
      if (offer.absent !== undefined) progress.say(offer.absent);
      const {
        crashes = [],
        mainClass,
        ...judgement
      } = await tryOffer(offer, bundle, tested, options, context).catch((cause: unknown): Tried => {
        if (cause instanceof InputError) return notLoaded([cause.finding]);
        throw cause;
      });
      const { findings: own, ...verdict } = verdictOf(offer, judgement, policy);
      const { container, jvm } = offer;
      const { platform, version: javaVersion } = jvm ?? offer;
      const crashLogs = crashes.flatMap((each) => crashFiles?.keep(each) ?? []);
      for (const kept of crashLogs) progress.say(`The JVM's crash log is ${shown(kept)}`);
      if (crashes.length > crashLogs.length) progress.say("To keep the JVM's crash log, give --output.");
      findings.push(...own);
      const logs = crashLogs.length > 0 && { crashLogs };
      tests.push({
        platform,
        runner,
        container,
        javaVersion,
        jvm: jvm?.name,
        leg,
        ...verdict,
        mainClass,
        ...logs,
      });
    }
    findings.push(...runRules('tests', tests, policy));
    return { platforms: [...tested].map((each) => reportOf(each)), findings, bundle: bundle.report, tests };
  });
}

type Tried = Judgement & Pick<TestRun, 'mainClass'> & { readonly crashes?: readonly CrashLog[] };

/** Checks that the JVM fits and that the bundle can be read, then runs the test and judges it. */
async function tryOffer(
  { jvm, failure }: JvmOffer,
  bundle: OpenBundle,
  tested: Set<NativeFolder>,
  { classPath: patterns, jvmArguments, timeoutSeconds, mainClass }: SmokeTestOptions,
  { policy, progress }: Context,
): Promise<Tried> {
  if (!jvm) return notLoaded(failure ? [failure.finding] : []);
  const binding = await bundle.binding();
  const fitness = runRules('jvm', { jvm, bundled: bundle.platforms, binding }, policy);
  if (fitness.some(isError)) return notLoaded(fitness);

  const scanned = await bundle.scan(jvm.platform);
  const given = [bundle.report.path, ...resolveClassPath(patterns)];
  const whole = await withManifestEntries(given);
  const jar = await withClassesFrom(bundle.report.path, whole.slice(1), scanned);
  for (const folder of jar.folders) tested.add(folder);
  const defects = checkDefects(jar, policy);
  if (defects.some(isError)) return notLoaded(defects);

  const classPath = jvm.container ? whole : given;
  const copyLibrary = async (
    library: BundledLibrary,
    write: (bytes: Buffer) => unknown,
  ): Promise<unknown> => {
    const folder = jar.folders.find(({ libraries }) => libraries.includes(library));
    return folder && bundle.withLibrary(folder, library, (_, file) => write(file));
  };
  const launch = {
    jvm,
    classPath,
    jvmArguments,
    timeoutSeconds,
    identify: identifyIn(bundle, jar),
    copyLibrary,
  };
  const test = await testOn(launch, jar, mainClass, progress);
  const judgement = await judge(test, policy, (logs) => registrationsOf(logs, jar, bundle));
  judgement.findings.push(...fitness, ...defects, ...runRules('limits', scanned, policy));
  const { main } = test;
  const ran = main && { name: main.name, ok: main.failure === undefined, counts: main.counts };
  return { ...judgement, mainClass: ran, crashes: crashLogsOf(test) };
}

async function oldestImageOf(bundle: OpenBundle, asked: Platform | undefined): Promise<string> {
  const candidates = asked ? [asked] : bundle.platforms.filter(isLinux);
  const platform =
    candidates.length === 1 ? candidates[0] : candidates.find((each) => each === hostPlatform());
  if (!platform || !bundle.platforms.includes(platform))
    throw new UsageError(
      `The image ${OLDEST} depends on the platform, and the bundle has ${bundle.platforms.join(', ')}.`,
      say`Name one for Linux with ${option('platform')}.`,
    );
  const floors = (await bundle.scan(platform)).folders.flatMap(versionNeedsOf);
  return oldestImageFor(platform, oldestLinuxFor(floors)?.GLIBC);
}
