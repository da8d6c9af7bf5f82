import {
  classNamed,
  death,
  exception,
  jarOf,
  LINK_ERROR,
  thrown,
  UNBOUND,
  UNSATISFIED_LINK,
} from './models.ts';
import { playJvms } from './played-jvms.ts';

const UNDEFINED = exception(UNSATISFIED_LINK, 'liba.so: undefined symbol: f');

const play = (answer, names = ['a/A']) => playJvms(jarOf(...names.map((name) => classNamed(name))), answer);

test('a healthy binding takes two JVMs, which share their folders', async () => {
  const { jvms, trial } = await play(() => ({}));
  expect(jvms).toEqual(['1 now: a.A load', '1 now child-loader turkish: a.A load redeploy a.A unload']);
  expect([trial.load.failure, trial.eager, trial.initialized.length]).toEqual([undefined, undefined, 1]);
});

test('a further round gets fresh folders, and its result replaces the earlier one', async () => {
  const { jvms, trial } = await play(
    (name, { folder }) => name === 'a.A' && folder === 1 && { failure: UNBOUND },
  );
  expect(jvms).toEqual([
    '1 now: a.A load',
    '2 now: load a.A',
    '2 now child-loader turkish: load a.A redeploy a.A unload',
  ]);
  expect(trial.failed).toEqual([]);
});

test('four classes that end the JVM are reported, and the rest go untried', async () => {
  const { trial } = await play((name) => name.length === 1 && { failure: death('exit') }, [...'ABCDEF']);
  expect(trial.failed.map(({ summary }) => summary.name)).toEqual([...'ABCD']);
  expect(trial.untried.map(({ name }) => name)).toEqual([...'EF']);
});

test('a load that fails is not tried again', async () => {
  const { jvms, trial } = await play((name) => name === 'load' && { failure: LINK_ERROR });
  expect([jvms, trial.load.failure]).toEqual([['1 now: a.A load'], LINK_ERROR.text]);
});

describe.each([
  ['thrown', { failure: thrown(UNDEFINED) }],
  ['caught', { logged: [UNDEFINED] }],
])('an undefined symbol that is %s', (_, result) => {
  test('starts the rounds again as users would load', async () => {
    const { jvms, trial } = await play((name, { bindNow }) => name === 'a.A' && bindNow && result);
    expect(jvms.slice(2)).toEqual([
      '2 lazy: a.A load',
      '2 lazy child-loader turkish: a.A load redeploy a.A unload',
    ]);
    expect(trial.eager).toEqual({ failure: thrown(UNDEFINED).text, output: 'JVM 1', timedOut: false });
    expect([trial.failed, trial.caught, trial.load.output]).toEqual([[], [], 'JVM 3']);
  });

  test('is not blamed on binding at once if it fails either way', async () => {
    const { jvms, trial } = await play((name) => name === 'a.A' && result);
    expect([jvms.length, trial.eager]).toEqual([4, undefined]);
  });
});

test('an error that a class catches either way may have another text each time', async () => {
  const { trial } = await play(
    (name, { bindNow }) =>
      name === 'a.A' && { logged: [bindNow ? UNDEFINED : { ...UNDEFINED, message: 'x' }] },
  );
  expect([trial.eager, trial.caught.length]).toEqual([undefined, 1]);
});
