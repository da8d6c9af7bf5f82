import type { ClosureRequest } from '../collect/closure.ts';
import type { Attribute } from '../formats/jar/manifest.ts';
import { parsePrefix } from '../formats/turnkey/layout.ts';
import { type LayoutLine, parseLayoutLine } from '../merge/layout-lines.ts';
import { layoutWithClassifiers } from '../merge/platform-jars.ts';
import type { SettingsRequest } from '../merge/settings.ts';
import { isLinux, parsePlatform, type Platform } from '../model/platform.ts';
import { unquoted } from '../model/text.ts';
import { FAIL_ON, type Policy } from '../rules/policy.ts';
import { FINDING_IDS } from '../rules/registry.ts';
import type { BaselineRequest } from '../scan/baseline.ts';
import { isImageName } from '../smoke-test/container/image.ts';
import { OLDEST } from '../smoke-test/container/images.ts';
import type { ContainerChoice } from '../smoke-test/jvm/machine.ts';
import type { MainClass } from '../smoke-test/jvm/main-class.ts';
import { Arguments } from './arguments.ts';
import { baselineOf } from './baseline.ts';
import { manifestAttributes, perPlatformOf } from './jar-options.ts';
import { mainClassOf } from './main-class.ts';
import type { ParameterName } from './parameters.ts';

type CommandArguments = Arguments<ParameterName>;

export interface CollectOptions extends ClosureRequest {
  readonly keepNames: readonly string[];
  readonly notices: readonly string[];
}

export interface MergeOptions extends SettingsRequest {
  readonly perPlatform: ReturnType<typeof perPlatformOf>;
  readonly jar: string | undefined;
  readonly baseline: BaselineRequest | undefined;
  readonly platforms: readonly Platform[];
  readonly manifest: readonly Attribute[];
}

export interface SmokeTestOptions {
  readonly container: ContainerChoice | undefined;
  readonly platform: Platform | undefined;
  readonly mainClass: MainClass | undefined;
  readonly classPath: readonly string[];
  readonly jvmArguments: readonly string[];
  readonly timeoutSeconds: number;
}

export interface BundleOptions {
  readonly collect: CollectOptions;
  readonly merge: MergeOptions;
  readonly smokeTest: SmokeTestOptions;
}

export interface ReportOptions {
  readonly allowUntested: readonly Platform[];
  readonly platforms: readonly Platform[];
}

export interface InspectOptions {
  readonly baseline: BaselineRequest | undefined;
  readonly sameAs: string | undefined;
  readonly classPath: readonly string[];
  readonly platforms: readonly Platform[];
}

function glibcVersion(text: string): string | undefined {
  const [, minor, patch = ''] = /^(?:glibc|manylinux)?[ _-]?2[._](\d+)(\.\d+)?$/i.exec(text) ?? [];
  if (minor === undefined) return undefined;
  // YAML reads 2.30 as a number and drops its zero. No Java 8 runs on glibc 2.4 or older, so those cannot be meant.
  return patch === '' && /^[1-4]$/.test(minor) ? `2.${minor}0` : `2.${minor}${patch}`;
}

const macOsVersion = (text: string): string | undefined =>
  /^(?:macos ?)?([1-9]\d(?:\.\d+){0,2})$/i.exec(text)?.[1];

function javaRelease(text: string): number | undefined {
  const [, release] =
    /^(?:(?:java|jdk)[ -]?)?(?:1\.(?=[5-9]))?([5-9]|[1-9]\d)(?:\.[\dx]+)*$/i.exec(text) ?? [];
  return release === undefined ? undefined : Number(release);
}

export function policyOf(given: CommandArguments): Policy {
  const waivers = given
    .items('ignore')
    .flatMap((item) => item.split(/,(?![^{]*\})\s*|\s+(?=[a-z-]+(?::|$))(?<!:\s+)/))
    .filter(Boolean);
  return {
    failOn: given.choice('fail-on', FAIL_ON) ?? 'error',
    maxGlibc: given.parsed('max-glibc', 'a version such as 2.28', glibcVersion),
    maxMacos: given.parsed('max-macos', 'a version such as 10.15 or 11', macOsVersion),
    maxJava: given.parsed('max-java', 'a feature release such as 8 or 17', javaRelease),
    ignore: waivers.map((waiver) => {
      const [rule = '', ...glob] = waiver.split(':');
      const subject = unquoted(glob.join(':').trim());
      return {
        rule: given.oneOf('ignore', rule.trim(), FINDING_IDS),
        glob: parsePlatform(subject) ?? (subject || undefined),
      };
    }),
  };
}

/** File names and globs. A space separates them too, unless they are paths. */
const names = (given: CommandArguments, name: ParameterName): string[] =>
  given
    .paths(name)
    .flatMap((item) => (/[/\\]/.test(item) ? item : item.split(/[,\s]+(?![^{]*\})/).map(unquoted)))
    .filter(Boolean);

export function collectOptions(given: CommandArguments): CollectOptions {
  const libraries = given.paths('libraries');
  if (libraries.length === 0)
    throw given.invalid('libraries', 'is required: name the library that Java loads.');
  return {
    libraries,
    searchPaths: given.paths('search-path'),
    include: names(given, 'include'),
    exclude: names(given, 'exclude'),
    keepNames: names(given, 'keep-names'),
    notices: given.paths('notice'),
    platform: given.platform('platform'),
  };
}

function layoutLines(given: CommandArguments, loader: MergeOptions['loader']): LayoutLine[] {
  const lines = given.items('layout').map((text) => {
    const line = parseLayoutLine(text);
    if (typeof line === 'string') throw given.invalid('layout', line);
    return line;
  });
  if (loader === 'own' && lines.length === 0)
    throw given.invalid(
      'layout',
      "is required with the loader own: where the JAR's loader looks, such as native/{os}-{arch}/{file}.",
    );
  if (lines.length > 0 && loader !== 'own' && loader !== 'auto')
    throw given.invalid(
      'layout',
      `goes only with the loader own. The loader ${loader} has a layout of its own.`,
    );
  return lines;
}

export function mergeOptions(given: CommandArguments): MergeOptions {
  const askForPrefix = (cause: string): Error =>
    given.invalid(
      'prefix',
      `is required, since ${cause}.\nGive the folder in the JAR for the libraries, such as com/example.`,
    );
  const loader = given.choice('loader', ['auto', 'turnkey', 'embedded', 'own']) ?? 'auto';
  const layout = layoutLines(given, loader);
  const prefix = given.parsed(
    'prefix',
    'a package or a folder, such as com.example or com/example',
    parsePrefix,
  );
  const jar = given.text('jar');
  if (prefix === undefined && jar === undefined && layout.length === 0)
    throw askForPrefix('there is no JAR to take it from');
  const perPlatform = perPlatformOf(given);
  return {
    prefix,
    askForPrefix,
    jar,
    baseline: baselineOf(given),
    platforms: given.platforms('platforms'),
    manifest: manifestAttributes(given),
    loader,
    layout: layoutWithClassifiers(layout, perPlatform),
    perPlatform,
  };
}

function containerChoice(given: CommandArguments, image: string | undefined): ContainerChoice | undefined {
  if (image === undefined) return undefined;
  if (!isImageName(image))
    throw given.invalid(
      'container',
      `cannot be "${image}". It takes an image, such as alpine:3, or ${OLDEST}.`,
    );
  const platform = given.platform('platform');
  if (platform && !isLinux(platform))
    throw given.invalid('container', `is for Linux, so it cannot test ${platform}.`);
  return { image, engine: given.text('container-engine') };
}

export function smokeTestOptions(given: CommandArguments, image = given.text('container')): SmokeTestOptions {
  return {
    container: containerChoice(given, image),
    platform: given.platform('platform'),
    mainClass: mainClassOf(given),
    classPath: given.paths('classpath'),
    // The JVM would take an empty one, as from an unset variable, for the name of the main class.
    jvmArguments: given.programArguments('jvm-arg').filter(Boolean),
    timeoutSeconds: given.seconds('timeout') ?? 120,
  };
}

export function bundleOptions(given: CommandArguments): BundleOptions {
  return { collect: collectOptions(given), merge: mergeOptions(given), smokeTest: smokeTestOptions(given) };
}

export function inspectOptions(given: CommandArguments): InspectOptions {
  // A variable that is not set must not skip the check in silence.
  if (given.programArguments('same-as').length > 0 && given.text('same-as') === undefined)
    throw given.invalid('same-as', 'is empty. It takes the JAR that the gate has tested.');
  return {
    baseline: baselineOf(given),
    sameAs: given.text('same-as'),
    classPath: given.paths('classpath'),
    platforms: given.platforms('platforms'),
  };
}

export function reportOptions(given: CommandArguments): ReportOptions {
  return { allowUntested: given.platformsOrGlobs('allow-untested'), platforms: given.platforms('platforms') };
}
