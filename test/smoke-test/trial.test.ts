import { AFTER_CLASSES, AFTER_LOADS } from '../../src/smoke-test/schedule.ts';
import { loadedNames, trialOf, undefinedSymbolIn } from '../../src/smoke-test/trial.ts';
import {
  classNamed,
  death,
  exception,
  FOLLOW_UP,
  jarOf,
  LINK_ERROR,
  loadingClass,
  mappedWith,
  MISSING_CLASS,
  NO_DEVICE,
  ownLayoutOf,
  resultOf,
  runOf,
  thrown,
  UNBOUND,
  UNSATISFIED_LINK,
} from './models.ts';

const classes = [loadingClass('a/Loader'), classNamed('a/A'), classNamed('a/B')];
const [bundle, ownLayout] = [jarOf(...classes), ownLayoutOf(...classes)];

const init = (className, failure, logged = []) =>
  resultOf({ kind: 'initialize', className }, { failure, logged });
const load = (more) => resultOf({ kind: 'load' }, more);
const failedLoad = (failure) => load({ failure, hasActed: true });
const afterClasses = (...files) => resultOf(AFTER_CLASSES, { mapped: mappedWith(...files) });
const afterLoads = (...files) => resultOf(AFTER_LOADS, { mapped: mappedWith(...files) });
const redeploy = resultOf({ kind: 'redeploy' });

const read = (results, { jar = bundle, repeat, ...run } = {}) =>
  trialOf({ run: runOf(results, run), results, repeat }, jar, { classes });
const failedIn = ({ failed }) => failed.map(({ summary, diagnosis }) => `${summary.name} ${diagnosis.kind}`);

test.each([
  ['classes', 'they mapped a library', [afterClasses('liba.so'), load()], {}],
  ['classes', 'the JVM lists nothing, and the probe found it loaded', [load()], {}],
  ['probe', 'they mapped none', [afterClasses(), load()], {}],
  [
    'probe',
    'it had to load one of two prefixes',
    [afterClasses('liba.so'), load(), load({ hasActed: true })],
    {},
  ],
  ['probe', 'the JVM lists nothing, and the probe cannot look', [init('a.A')], {}],
  ['probe', 'the run is unfinished', [afterClasses('liba.so'), load()], { isComplete: false }],
])('the %s did the loading where %s', (who, _, results, run) => {
  expect(read(results, run).loadedBy).toBe(who);
});

test('each class is initialized, failed or untried, and only caught errors of loading are kept', () => {
  const logged = [...NO_DEVICE.chain, ...LINK_ERROR.chain];
  const trial = read([init('a.Loader', undefined, logged), init('a.A', UNBOUND, logged), load()]);
  expect([trial.initialized, failedIn(trial), trial.untried]).toEqual([
    [classes[0]],
    ['a/A unbound-method'],
    [classes[2]],
  ]);
  expect(trial.caught).toEqual([{ summary: classes[0], error: LINK_ERROR.chain[0] }]);
  expect(trial.load).toEqual({ timedOut: false, output: '', isWarm: false });
});

test('what was mapped is told apart by when it was listed', () => {
  const trial = read([afterClasses('/x/b'), afterLoads('/x/b', '/y/a', '/y/b')]);
  expect([trial.mappedByClasses, trial.load.mapped, undefined].map(loadedNames)).toEqual([
    ['b'],
    ['a', 'b'],
    undefined,
  ]);
});

describe('a load that fails', () => {
  const inInitializer = thrown(exception('java.lang.Error', 'no', 'a.A.help', 'a.B.<clinit>'));

  test('names the first class that had asked for it in vain', () => {
    const classResults = [init('a.Loader', MISSING_CLASS), init('a.A', LINK_ERROR), init('a.B', FOLLOW_UP)];
    expect(read([...classResults, failedLoad(LINK_ERROR), failedLoad(NO_DEVICE)]).load).toMatchObject({
      failure: LINK_ERROR.text,
      className: 'a.A',
    });
  });

  test.each([
    [
      'failed in its own step too',
      [init('a.A', UNBOUND), init('a.B', LINK_ERROR)],
      ['a/A unbound-method', 'a/B link-error'],
    ],
    ['had no step', [init('a.A', UNBOUND)], ['a/A unbound-method', 'a/B other']],
  ])('in the initializer of a class that %s is the fault of that class', (_, results, failed) => {
    const trial = read([...results, failedLoad(inInitializer)]);
    expect([trial.load.failure, failedIn(trial)]).toEqual([undefined, failed]);
  });

  test('for want of a class is left to a class that has failed, if there is one', () => {
    expect(read([init('a.A', MISSING_CLASS), failedLoad(MISSING_CLASS)]).load.failure).toBeUndefined();
    expect(read([failedLoad(MISSING_CLASS)]).load.failure).toBe(MISSING_CLASS.text);
  });

  test('is at the start only if the JVM began no step', () => {
    const failure = death('exit');
    expect([[], [load()]].map((results) => read(results, { failure }).load.isAtStart)).toEqual([true, false]);
  });

  test('may be a hang, or a crash at exit', () => {
    expect(read([failedLoad(death('timeout'))]).load.timedOut).toBe(true);
    const failure = death('crash', { isAtExit: true });
    expect(read([load()], { failure }).load).toMatchObject({
      failure: failure.text,
      isAtExit: true,
      timedOut: false,
    });
  });
});

test.each([
  ['its own loader has not run', ownLayout, [], ['a/Loader unbound-method']],
  [
    'its own loader has run',
    ownLayout,
    ['liba.so'],
    ['a/Loader unbound-method', 'a/A unbound-method', 'a/B follow-up'],
  ],
  ['the probe can load', bundle, [], ['a/Loader unbound-method', 'a/A unbound-method', 'a/B follow-up']],
])('where %s, the classes that count as failed', (_, jar, files, failed) => {
  const results = [
    init('a.Loader', UNBOUND),
    init('a.A', UNBOUND),
    init('a.B', FOLLOW_UP),
    afterClasses(...files),
  ];
  expect(failedIn(read(results, { jar }))).toEqual(failed);
});

test('a link error counts though the own loader has not run', () => {
  expect(failedIn(read([init('a.A', LINK_ERROR)], { jar: ownLayout }))).toEqual(['a/A link-error']);
});

test('once the bundle is loaded, a class without native methods may lack a dependency, but no library', () => {
  const helper = classNamed('a/Activator', { nativeMethods: [], loadsByPath: true });
  const failedBy = (failure) => {
    const results = [init('a.Activator', failure), afterClasses('liba.so')];
    return failedIn(trialOf({ run: runOf(results), results }, bundle, { classes: [helper] }));
  };
  expect([failedBy(MISSING_CLASS), failedBy(LINK_ERROR)]).toEqual([[], ['a/Activator link-error']]);
});

test('libraries that the probe loads singly fail by themselves', () => {
  const single = (kind, file, failure) => resultOf({ kind, file }, { failure });
  const results = [
    init('a.A', UNBOUND),
    single('load-root', 'a', LINK_ERROR),
    single('open', 'b'),
    single('open', 'c', LINK_ERROR),
  ];
  expect(read(results).lateFailures).toEqual([
    { file: 'a', isRoot: true, failure: LINK_ERROR },
    { file: 'c', isRoot: false, failure: LINK_ERROR },
  ]);
});

test.each([
  [true, [], ['a.A.f']],
  [false, [afterLoads('liba.so')], ['a.A.f']],
  [false, [], undefined],
])('registrations count once the loads are over (complete: %s)', (isComplete, results, expected) => {
  expect(read(results, { isComplete, registered: ['a.A.f'] }).registered).toEqual(expected);
});

describe('the JVM that repeats', () => {
  const repeated = (results, { failure, ...more } = {}) =>
    read([load()], { output: 'first', repeat: runOf(results, { output: 'second', failure }), ...more });
  const [crash, hang] = [death('crash'), death('timeout')];
  const NO_FILE = thrown(exception('java.io.IOException', 'cannot write liba.so'));

  test.each([
    [
      'a link error before the second class loader',
      [init('a.A', LINK_ERROR), init('a.B', UNBOUND), redeploy],
      LINK_ERROR,
      undefined,
    ],
    [
      'nothing of a class that follows one which was left out',
      [init('a.B', FOLLOW_UP), redeploy],
      undefined,
      undefined,
    ],
    ['a hang before it', [init('a.A'), init('a.B', hang)], hang, undefined],
    ['a link error in it', [redeploy, init('a.A', LINK_ERROR), init('a.B', UNBOUND)], undefined, LINK_ERROR],
    [
      'nothing of a class that fails for other reasons',
      [init('a.A', NO_FILE), redeploy, init('a.A', NO_FILE)],
      undefined,
      undefined,
    ],
  ])('reports %s', (_, results, warm, redeployed) => {
    const {
      load: { failure, output },
      redeployFailure,
    } = repeated(results);
    expect([failure, output, redeployFailure]).toEqual([warm?.text, warm ? 'second' : 'first', redeployed]);
  });

  test('tells a crash after the unloading from a failed redeploy', () => {
    const trial = repeated([redeploy, resultOf({ kind: 'unload' }, { failure: crash })]);
    expect([trial.unloadFailure, trial.redeployFailure]).toEqual([crash, undefined]);
  });

  test('blames a crash at its exit on the second class loader', () => {
    expect(repeated([redeploy], { failure: crash }).redeployFailure).toBe(crash);
  });

  test("counts what the JAR's own loader throws", () => {
    expect(repeated([redeploy, init('a.A', NO_FILE)], { jar: ownLayout }).redeployFailure).toBe(NO_FILE);
  });

  test.each([
    [{ loader: 'embedded' }, true],
    [{ loader: 'official' }, false],
    [{ jar: ownLayout }, true],
  ])('blames the cache only if the loader may keep one (%#)', (more, isWarm) => {
    expect(repeated([init('a.A', LINK_ERROR)], more).load.isWarm).toBe(isWarm);
    expect(repeated([], more).load.isWarm).toBe(false);
  });
});

test('an undefined symbol matters only where Java loads the library', () => {
  const failure = thrown(exception(UNSATISFIED_LINK, 'undefined symbol: f'));
  const unrelated = init('a.A', NO_DEVICE, [exception('java.lang.Error', 'symbol not found')]);
  expect(
    undefinedSymbolIn({ results: [resultOf({ kind: 'open' }, { failure }), unrelated] }),
  ).toBeUndefined();
  expect(undefinedSymbolIn({ results: [unrelated, failedLoad(failure)] })).toBe(failure.text);
});
