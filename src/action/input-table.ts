import { COMMANDS, type Parameter, PARAMETERS } from '../options/parameters.ts';

/** The CLI's commands, and one that only a job needs. */
export const MODE_NAMES = [...COMMANDS, 'setup'] as const;
export type Mode = (typeof MODE_NAMES)[number];

export interface Input extends Omit<Parameter, 'commands'> {
  readonly commands: readonly Mode[];
  readonly default?: string;
}

const fromRunner = (what: string, expression: string): Input => ({
  commands: MODE_NAMES,
  default: `\${{ ${expression} }}`,
  help: `${what} The runner sets it: leave it out.`,
});

/** Every input of the action. action.yml is generated from this. */
export const INPUTS = {
  mode: {
    commands: MODE_NAMES,
    help: `What to do: ${MODE_NAMES.map((mode) => `\`${mode}\``).join(', ')}. Required.`,
  },
  name: { commands: MODE_NAMES, default: 'bundle', help: 'Tells apart several bundles in one run.' },
  ...PARAMETERS,
  'allow-untested': { ...PARAMETERS['allow-untested'], commands: ['merge', 'inspect', 'report'] },
  results: {
    ...PARAMETERS.results,
    commands: ['report', 'stage'],
    help: `${PARAMETERS.results.help} For stage, the result file of report.`,
  },
  'java-version': {
    commands: ['smoke-test', 'bundle'],
    several: 'list',
    help: 'The Java releases to test with, such as `8, 21`. What the runner lacks is downloaded.',
  },
  'java-api-url': {
    commands: ['smoke-test', 'bundle'],
    help: "A mirror of Adoptium's API to download Java from.",
  },
  'test-reports': {
    commands: ['smoke-test', 'bundle'],
    several: 'lines',
    help: 'The files or folders to upload of those that the main class writes, as globs in its working directory. They are uploaded after a failure too.',
  },
  runners: {
    commands: ['merge', 'inspect'],
    several: 'lines',
    help: 'Where to test a platform, as `linux/amd64: ubuntu-24.04` or `linux/x86: [self-hosted, i686]`.',
  },
  containers: {
    commands: ['merge', 'inspect'],
    several: 'lines',
    help: 'Images to test a platform in too, as `linux/amd64: oldest, debian:12`. `auto` gives one to each platform without a runner, and `none` overrules that.',
  },
  upload: {
    commands: ['collect', 'merge', 'smoke-test', 'report', 'inspect', 'bundle'],
    help: "With `false`, nothing is stored as an artifact. inspect stores only with `true`, and then the JAR becomes this run's bundle.",
  },
  'retention-days': {
    commands: ['collect', 'merge', 'smoke-test', 'report', 'inspect', 'bundle'],
    help: "How long artifacts are kept. The default is the repository's.",
  },
  'leg-job': fromRunner("The job's id.", 'github.job'),
  'leg-matrix': fromRunner("The job's matrix values.", 'toJSON(matrix)'),
  'leg-index': fromRunner("The job's place in its matrix.", 'strategy.job-index'),
  'leg-total': fromRunner('The number of jobs in the matrix.', 'strategy.job-total'),
  'leg-attempt': fromRunner('The attempt of the run.', 'github.run_attempt'),
} as const satisfies Record<string, Input>;

export type InputName = keyof typeof INPUTS;
