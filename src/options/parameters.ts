export const COMMANDS = ['collect', 'merge', 'smoke-test', 'report', 'inspect', 'bundle', 'stage'] as const;
export type Command = (typeof COMMANDS)[number];

export interface Parameter {
  readonly commands: readonly Command[];
  /** What stands for its value in help. A switch has none. */
  readonly value?: string;
  /** `lines`: given several times, or one a line. `list`: commas and spaces separate too. */
  readonly several?: 'lines' | 'list';
  /** The CLI takes it as an argument, not as a flag. */
  readonly positional?: boolean;
  readonly help: string;
}

const COLLECT = ['collect', 'bundle'] as const;
const MERGE = ['merge', 'bundle'] as const;
const SMOKE_TEST = ['smoke-test', 'bundle'] as const;

/** The flags of the CLI, which are also the inputs of the action. */
export const PARAMETERS = {
  libraries: {
    commands: COLLECT,
    value: 'LIBRARY',
    several: 'lines',
    positional: true,
    help: 'The libraries that Java loads: paths, globs or a bare name such as `example`.',
  },
  parts: {
    commands: ['merge'],
    value: 'PART',
    several: 'lines',
    positional: true,
    help: 'Part files, globs, or folders of parts.',
  },
  bundle: {
    commands: ['smoke-test', 'report', 'inspect', 'stage'],
    value: 'JAR',
    positional: true,
    help: 'The bundle, or any other JAR with native libraries.',
  },
  results: {
    commands: ['report'],
    value: 'RESULT',
    several: 'lines',
    positional: true,
    help: 'Result files of smoke tests, globs, or folders of them.',
  },
  'search-path': {
    commands: COLLECT,
    value: 'DIR',
    several: 'lines',
    help: 'A further folder to look for libraries in.',
  },
  include: {
    commands: COLLECT,
    value: 'GLOB',
    several: 'lines',
    help: 'Bundle a system library with this name, or add this file for opening at run time.',
  },
  exclude: {
    commands: COLLECT,
    value: 'GLOB',
    several: 'lines',
    help: 'Leave out a needed library, since users install it themselves.',
  },
  'keep-names': {
    commands: COLLECT,
    value: 'GLOB',
    several: 'lines',
    help: 'Do not rename a dependency, since it is opened by name at run time.',
  },
  notice: {
    commands: COLLECT,
    value: 'FILE',
    several: 'lines',
    help: 'A licence or notice to put under `META-INF/licenses/`.',
  },
  platform: {
    commands: ['collect', 'smoke-test', 'bundle'],
    value: 'PLATFORM',
    help: 'The platform that the libraries or the JVM must be for, such as `linux/amd64`.',
  },
  prefix: {
    commands: MERGE,
    value: 'PREFIX',
    help: "The folder in the JAR, with dots or slashes. By default, the one given to `TurnKey.load`, or the binding's package.",
  },
  jar: {
    commands: MERGE,
    value: 'PATH',
    help: "The binding's own JAR or its folder of classes, whose entries the bundle keeps.",
  },
  platforms: {
    commands: [...MERGE, 'report', 'inspect'],
    value: 'LIST',
    several: 'list',
    help: 'The platforms that must be there.',
  },
  manifest: {
    commands: MERGE,
    value: 'LINE',
    several: 'lines',
    help: 'A line for the manifest, as `Name: value`.',
  },
  loader: {
    commands: MERGE,
    value: 'LOADER',
    help: 'What loads the libraries: `turnkey`, `embedded`, `own`, or `auto` (the default), which is `embedded` where the classes need it.',
  },
  layout: {
    commands: MERGE,
    value: 'LINE',
    several: 'lines',
    help: "Where the JAR's own loader looks: a path with `{os}`, `{arch}`, `{classifier}` and `{file}`, `PLATFORM=PATH`, or `jna`.",
  },
  'per-platform': {
    commands: MERGE,
    help: 'Also write a JAR of classes only and one for each platform, beside the bundle.',
  },
  classifier: {
    commands: MERGE,
    value: 'PLATFORM=NAME',
    several: 'lines',
    help: "With `per-platform`: your own classifier for a platform's JAR, as `linux/amd64=linux_amd64`.",
  },
  'platform-manifest': {
    commands: MERGE,
    value: 'LINE',
    several: 'lines',
    help: "With `per-platform`: a line for the manifest of each platform's JAR, with `{os}`, `{arch}` and `{classifier}`.",
  },
  java: {
    commands: SMOKE_TEST,
    value: 'EXE',
    help: "The JVM to test with. By default, the container's own, or one from `JAVA_HOME` or `PATH`.",
  },
  container: {
    commands: SMOKE_TEST,
    value: 'IMAGE',
    help: "Start the JVM in this image. `oldest` is the oldest system that the platform's floor allows.",
  },
  'container-engine': {
    commands: SMOKE_TEST,
    value: 'PROGRAM',
    help: 'What runs the container. By default `docker`, or `podman` if that does not work.',
  },
  'main-class': {
    commands: SMOKE_TEST,
    value: 'NAME',
    help: 'A class of your own to run after the load, in a fresh JVM. It must exit with 0.',
  },
  'main-arg': {
    commands: SMOKE_TEST,
    value: 'ARG',
    several: 'lines',
    help: 'An argument for the main class.',
  },
  'working-directory': {
    commands: SMOKE_TEST,
    value: 'DIR',
    help: 'The folder that the main class runs in. By default, an empty one.',
  },
  env: {
    commands: SMOKE_TEST,
    value: 'NAME=VALUE',
    several: 'lines',
    help: 'An environment variable for the main class.',
  },
  classpath: {
    commands: [...SMOKE_TEST, 'inspect'],
    value: 'PATH',
    several: 'lines',
    help: 'A JAR, glob or folder to put on the class path after the bundle. inspect looks there for the classes of a JAR that has only libraries.',
  },
  'jvm-arg': { commands: SMOKE_TEST, value: 'ARG', several: 'lines', help: 'An argument for the JVM.' },
  timeout: {
    commands: SMOKE_TEST,
    value: 'TIME',
    help: 'How long each JVM may run, in seconds or as `2m`. The default is 120.',
  },
  'allow-untested': {
    commands: ['report'],
    value: 'LIST',
    several: 'list',
    help: 'The platforms that may go without a smoke test. `freebsd/*` and `*/s390x` stand for several.',
  },
  repository: {
    commands: ['stage'],
    value: 'DIR',
    help: 'The folder that your Maven or Gradle build published to, as a path or a `file:` URL. It is not changed.',
  },
  'as-classifier': {
    commands: ['stage'],
    value: 'NAME',
    help: 'Add the bundle under this classifier, beside the main JAR.',
  },
  output: {
    commands: ['collect', 'merge', 'smoke-test', 'bundle', 'stage'],
    value: 'PATH',
    help: 'Where to write: the folder for parts (collect), the JAR or a folder that exists or ends in a slash (merge, bundle), the result file (smoke-test), or a new folder (stage).',
  },
  baseline: {
    commands: [...MERGE, 'inspect'],
    value: 'RELEASE',
    help: 'The last release, to compare with: a JAR, or `GROUP:NAME[:VERSION[:CLASSIFIER]]`. Without a version, the newest.',
  },
  'baseline-repository': {
    commands: [...MERGE, 'inspect'],
    value: 'URL',
    help: 'The Maven repository that has the baseline. The default is Maven Central.',
  },
  'same-as': {
    commands: ['inspect'],
    value: 'JAR',
    help: 'Fail unless the classes and libraries are those of this JAR, which the gate has tested.',
  },
  'max-glibc': {
    commands: COMMANDS,
    value: 'VERSION',
    help: 'The newest glibc that a library may need, such as `2.28`. It limits the C++ runtime too.',
  },
  'max-macos': {
    commands: COMMANDS,
    value: 'VERSION',
    help: 'The newest macOS that a library may need, such as `11`.',
  },
  'max-java': {
    commands: COMMANDS,
    value: 'VERSION',
    help: 'The newest Java that the classes may need, such as `8`.',
  },
  ignore: {
    commands: COMMANDS,
    value: 'RULE[:GLOB]',
    several: 'lines',
    help: 'Do not count a rule, or its findings for some files or platforms.',
  },
  'fail-on': {
    commands: COMMANDS,
    value: 'LEVEL',
    help: 'What fails the command: `error` (the default), `warning` or `never`.',
  },
  verbose: {
    commands: COMMANDS,
    help: "Show every library, what each platform takes from the system, and inspect's notes.",
  },
} as const satisfies Record<string, Parameter>;

export type ParameterName = keyof typeof PARAMETERS;

export function parametersOf(command: Command): [string, Parameter][] {
  return Object.entries<Parameter>(PARAMETERS).filter(([, { commands }]) => commands.includes(command));
}
