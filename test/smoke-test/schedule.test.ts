import {
  firstSchedule,
  nextSchedule,
  passedStepsOf,
  redeployStepsOf,
  stepsOf,
} from '../../src/smoke-test/schedule.ts';
import {
  classNamed,
  death,
  FOLLOW_UP,
  jarOf,
  LINK_ERROR,
  loadingClass,
  nameOf,
  NO_DEVICE,
  resultOf,
  runOf,
  UNBOUND,
} from './models.ts';

const jar = jarOf(loadingClass('a/Loader'), classNamed('a/A'), classNamed('a/B'));
const load = { kind: 'load', prefix: 'a', files: ['liba.so'] };
const root = { kind: 'load-root', name: 'b', file: 'b' };
const open = { kind: 'open', file: 'c' };
const plan = { loads: [load], roots: [root], opens: [open], checks: [] };
const first = firstSchedule({ classes: jar.classes, plan });

const namesIn = (schedule) =>
  schedule &&
  stepsOf(schedule)
    .map(nameOf)
    .filter((name) => name !== 'list-mapped')
    .join(', ');

/** The JVM ends at a failure that was not thrown, or at the step `stopAt`. */
function runWith(schedule, failures, stopAt) {
  const all = stepsOf(schedule).map((step) => resultOf(step, { failure: failures[nameOf(step)] }));
  const end = all.findIndex(
    ({ step, failure }) => nameOf(step) === stopAt || (failure && failure.kind !== 'thrown'),
  );
  return end < 0 ? runOf(all) : runOf(all.slice(0, end + 1), { isComplete: false });
}

const after = (schedule, failures, { stopAt, round = 1 } = {}) =>
  nextSchedule(schedule, runWith(schedule, failures, stopAt), round, jar);

test('the classes go first, and what is mapped is listed after them and after the loads', () => {
  expect(stepsOf(first).map(nameOf).join(', ')).toBe(
    'a.Loader, a.A, a.B, list-mapped, load, load-root b, list-mapped, open c',
  );
});

test.each([
  ['nothing failed', {}],
  ['a class failed for a reason of its own', { 'a.A': NO_DEVICE }],
  ['a class that loads the library found a method unbound', { 'a.Loader': UNBOUND }],
  ['a class only followed another that had failed', { 'a.A': NO_DEVICE, 'a.B': FOLLOW_UP }],
  ['the load found a method unbound', { load: UNBOUND }],
  ['the load killed the JVM', { load: death('crash') }],
  ['the load killed the JVM after a class had failed', { 'a.A': UNBOUND, load: death('crash') }],
  ['listing killed the JVM', { 'list-mapped': death('crash') }],
])('no fresh JVM is needed where %s', (_, failures) => {
  expect(after(first, failures)).toBeUndefined();
});

test('a JVM that ended before any step failed is not tried again', () => {
  expect(after(first, {}, { stopAt: 'a.A' })).toBeUndefined();
});

test.each([
  [
    'a class that needs the library waits for the load',
    { 'a.A': UNBOUND },
    'a.Loader, a.B, load, load-root b, a.A, open c',
  ],
  [
    'so does one that failed with it',
    { 'a.A': UNBOUND, 'a.B': FOLLOW_UP },
    'a.Loader, load, load-root b, a.A, a.B, open c',
  ],
  [
    'one that failed otherwise is dropped',
    { 'a.A': UNBOUND, 'a.B': NO_DEVICE },
    'a.Loader, load, load-root b, a.A, open c',
  ],
  ['a class that exits is dropped', { 'a.A': death('exit') }, 'a.Loader, a.B, load, load-root b, open c'],
  ['a class that crashes takes the others along', { 'a.A': death('crash') }, 'load, load-root b, open c'],
  ['so does one that hangs', { 'a.Loader': NO_DEVICE, 'a.A': death('timeout') }, 'load, load-root b, open c'],
  [
    'so does a library that crashes after a class failed',
    { 'a.A': NO_DEVICE, 'open c': death('crash') },
    'load, load-root b',
  ],
  [
    'a library that crashes leaves the classes',
    { 'open c': death('crash') },
    'a.Loader, a.A, a.B, load, load-root b',
  ],
])('%s', (_, failures, steps) => {
  expect(namesIn(after(first, failures))).toBe(steps);
});

test('a class that keeps the probe from loading is dropped', () => {
  expect(namesIn(after(first, { 'a.A': NO_DEVICE }, { stopAt: 'load' }))).toBe(
    'a.Loader, a.B, load, load-root b, open c',
  );
});

test('a class waits only once, and earlier changes stay', () => {
  const second = after(first, { 'a.A': UNBOUND, 'a.Loader': NO_DEVICE });
  expect(after(second, { 'a.A': UNBOUND })).toBeUndefined();
  expect(namesIn(after(second, { 'a.B': UNBOUND }))).toBe('load, load-root b, a.A, a.B, open c');
});

test.each([
  [3, 'a.Loader, a.B, load, load-root b, open c'],
  [4, 'load, load-root b, open c'],
])('after round %d come %s', (round, steps) => {
  expect(namesIn(after(first, { 'a.A': death('exit') }, { round }))).toBe(steps);
});

test('a call goes before the classes, and one that ends the JVM ends its attempt', () => {
  const calling = firstSchedule({
    call: { summary: jar.classes[1], method: 'init' },
    classes: jar.classes,
    plan,
  });
  expect(namesIn(calling)).toBe('call init, a.Loader, a.A, a.B, load, load-root b, open c');
  expect(after(calling, { 'call init': death('crash') })).toBeUndefined();
});

test('copies are loaded before any class is initialized', () => {
  const copies = { loads: [{ kind: 'load-copies' }], roots: [], opens: [], checks: [] };
  expect(namesIn(firstSchedule({ classes: jar.classes, plan: copies }))).toBe(
    'load-copies, a.Loader, a.A, a.B',
  );
});

test('a signal that ends the JVM is dropped, and takes no class along', () => {
  const checks = ['SIGSEGV', 'SIGFPE'].map((signal) => ({ kind: 'signal', signal }));
  const checking = firstSchedule({ classes: jar.classes, plan: { ...plan, checks } });
  expect(namesIn(after(checking, { 'a.A': NO_DEVICE, 'signal SIGSEGV': death('crash') }))).toBe(
    'a.Loader, a.A, a.B, load, load-root b, open c, signal SIGFPE',
  );
});

describe('the JVM that repeats', () => {
  function repeatOf(run, earlier = []) {
    const passed = passedStepsOf(run, [...earlier, ...run.results]);
    return passed && [...passed, ...redeployStepsOf(run, passed)];
  }

  test('takes the steps that passed, and loads nothing again that the classes had loaded', () => {
    const steps = repeatOf(runWith(first, { 'a.A': NO_DEVICE }));
    expect(steps.map(nameOf).join(', ')).toBe(
      'a.Loader, a.B, load, load-root b, redeploy, a.Loader, a.B, unload',
    );
  });

  test('loads again what the probe had to load, though its files are mapped by then', () => {
    const run = runOf([load, root].map((step) => resultOf(step, { hasActed: true })));
    expect(repeatOf(run)).toEqual([
      load,
      root,
      { kind: 'redeploy' },
      { ...load, files: [] },
      { ...root, file: '' },
      { kind: 'unload' },
    ]);
  });

  test('repeats a call that threw after it had loaded the library, and lets it throw', () => {
    const call = { kind: 'call', className: 'a.A', method: 'init' };
    expect(repeatOf(runOf([resultOf(call, { failure: NO_DEVICE })]))[0]).toEqual({ ...call, mayThrow: true });
  });

  test.each([
    ['an unfinished run', runWith(first, {}, 'load'), []],
    ['a crash at exit', { ...runWith(first, {}), failure: death('crash') }, []],
    ['a failed load', runWith(first, { load: LINK_ERROR }), []],
    ['a failed load in an earlier round', runOf([]), [resultOf(load, { failure: LINK_ERROR })]],
  ])('does not follow %s', (_, run, earlier) => {
    expect(repeatOf(run, earlier)).toBeUndefined();
  });
});
