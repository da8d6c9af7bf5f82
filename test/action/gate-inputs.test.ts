import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { INPUTS } from '../../src/action/input-table.ts';
import { PARAMETERS } from '../../src/options/parameters.ts';
import { projectRoot } from '../support/cache.ts';

const gate = parse(readFileSync(join(projectRoot, '.github/workflows/gate.yml'), 'utf8'));
const declared = gate.on.workflow_call.inputs;
const shared = Object.keys(declared).filter((name) => name in INPUTS);
const steps = Object.values(gate.jobs)
  .flatMap((job) => job.steps)
  .filter(({ uses }) => uses === '$/.')
  .map(({ with: { mode, ...inputs } }) => [mode, inputs]);

/** The gate's inputs that the action does not have. */
const OF_THE_WORKFLOW = [
  'builds',
  'bundle-artifact',
  'classpath-artifact',
  'jar-artifact',
  'registry',
  'registry-username',
  'runs-on',
  'test-artifact',
];

const FROM_THE_RUN = "It comes from the run's artifacts.";
const STORED = 'The result is stored as an artifact, where the next job finds it.';
const CHECKED_BEFORE = 'The first job has checked this limit.';
const LIMITS = { 'max-glibc': CHECKED_BEFORE, 'max-macos': CHECKED_BEFORE, 'max-java': CHECKED_BEFORE };
const EVERYWHERE = { verbose: 'It changes only what the log shows.' };

/** Why a step is not given an input that its mode takes. A new parameter must be passed, or be listed here. */
const LEFT_OUT = {
  inspect: { ...EVERYWHERE, 'same-as': 'It is for a job after the gate.' },
  merge: { ...EVERYWHERE, parts: FROM_THE_RUN, output: STORED, upload: STORED },
  'smoke-test': {
    ...EVERYWHERE,
    ...LIMITS,
    bundle: FROM_THE_RUN,
    output: STORED,
    upload: STORED,
    java: 'One path cannot serve every runner. java-version does.',
  },
  report: {
    ...EVERYWHERE,
    ...LIMITS,
    bundle: FROM_THE_RUN,
    results: FROM_THE_RUN,
    ignore: 'The verdict cannot be waived.',
    'fail-on': 'The verdict cannot be waived.',
  },
};

/** What the gate makes itself, and the input of its own that goes into it, if any. */
const MADE = {
  bundle: 'jar',
  jar: 'jar',
  containers: 'containers',
  env: 'env',
  'working-directory': 'test-artifact',
  classpath: '',
  container: '',
  platform: '',
  upload: '',
};

test("each of the gate's inputs is the action's, or is known to be its own", () => {
  expect(
    Object.keys(declared)
      .filter((name) => !(name in INPUTS))
      .sort(),
  ).toEqual(OF_THE_WORKFLOW);
});

test.each(shared)('%s has the type and the default that the action has', (name) => {
  const isSwitch = name in PARAMETERS && PARAMETERS[name].value === undefined;
  // The gate's jar is a glob within an artifact.
  const fallback = name === 'jar' ? '**/*.jar' : INPUTS[name].default;
  const { type, default: actual, required } = declared[name];
  expect([type, actual, required]).toEqual([
    ...(isSwitch ? ['boolean', false] : ['string', fallback]),
    undefined,
  ]);
});

test('the gate has one step for each of its modes', () => {
  expect(steps.map(([mode]) => mode)).toEqual(Object.keys(LEFT_OUT));
});

describe.each(steps)('the step with mode %s', (mode, inputs) => {
  test('is given each input that it takes, or is known not to be, and no other', () => {
    const taken = Object.keys(INPUTS).filter(
      (name) => INPUTS[name].commands.includes(mode) && name !== 'mode' && !name.startsWith('leg-'),
    );
    expect([...Object.keys(inputs), ...Object.keys(LEFT_OUT[mode])].sort()).toEqual(taken.sort());
  });

  test("gets each value from the gate's input of that name", () => {
    for (const [name, value] of Object.entries(inputs)) {
      if (!(name in MADE))
        expect([name, value, name in declared]).toEqual([name, `\${{ inputs.${name} }}`, true]);
      else if (MADE[name]) expect(value).toMatch(new RegExp(`inputs\\.${MADE[name]}(?![\\w-])`));
    }
  });
});

test('each input that the gate shares with the action reaches a step', () => {
  expect(shared.filter((name) => !steps.some(([, inputs]) => name in inputs))).toEqual([]);
});
