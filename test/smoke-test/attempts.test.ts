import {
  classNamed,
  classWithWays,
  death,
  exception,
  LINK_ERROR,
  mappedWith,
  MISSING_CLASS,
  NO_DEVICE,
  ownLayoutOf,
  ownLibrary,
  thrown,
  UNBOUND,
  UNSATISFIED_LINK,
  wayOf,
  withLibraries,
} from './models.ts';
import { playJvms } from './played-jvms.ts';

const jarOf = (...classes) => withLibraries(ownLayoutOf(...classes), ownLibrary('linux-x86-64/libcalc.so'));
const lazy = (...methods) =>
  classWithWays('a/A', ...methods.map((method, length) => wayOf(method, { length })));
const loading = classNamed('a/Loader', {
  loadsByPath: true,
  loadsWhenInitialized: true,
  waysToLoad: [wayOf('<clinit>')],
});

/** The library is mapped in a JVM that has taken the step `by`. */
const loadedBy =
  (by, results = {}, besides = {}) =>
  (name, { taken }) =>
    name === 'list-mapped'
      ? { mapped: { ...mappedWith(...(taken.includes(by) ? ['libcalc.so'] : [])), files: [], ...besides } }
      : { hasActed: name === 'load-copies', ...results[name] };

describe('a loader that waits for a call', () => {
  test('gets the shortest ways first, and none after the one that loads', async () => {
    const jar = jarOf(
      classWithWays(
        'a/A',
        wayOf('far', { length: 9 }),
        wayOf('second', { length: 2 }),
        wayOf('<init>', { length: 1 }),
      ),
    );
    const { trial, said } = await playJvms(jar, loadedBy('call second'));
    expect(said).toEqual(['Calling new a.A()', 'Calling a.A.second()']);
    expect([trial.loadedBy, trial.call.method]).toEqual(['classes', 'second']);
  });

  test('gets three calls at most, and then the test loads copies', async () => {
    const { trial, said, jvms } = await playJvms(jarOf(lazy('a', 'b', 'c', 'd')), loadedBy('load-copies'));
    expect([said.length, jvms.at(-1), trial.loadedBy, trial.search]).toEqual([
      3,
      '7 now: load-copies',
      'probe',
      undefined,
    ]);
  });

  test('is not called where an initializer loads', async () => {
    expect((await playJvms(jarOf(loading, lazy('init')), loadedBy('a.Loader'))).said).toEqual([]);
  });

  test('is called before an initializer that has failed without it', async () => {
    const answer = (name, start) =>
      name === 'a.Loader' && !start.taken.includes('call init')
        ? { failure: LINK_ERROR }
        : loadedBy('call init')(name, start);
    const { trial } = await playJvms(jarOf(loading, lazy('init')), answer);
    expect([trial.loadedBy, trial.failed]).toEqual(['classes', []]);
  });

  test('gets no copies where a main class is to load', async () => {
    const { jvms } = await playJvms(jarOf(lazy('init')), loadedBy('nothing'), { hasMainClass: true });
    expect(jvms.join()).not.toContain('load-copies');
  });
});

test.each([
  ['crashes', death('crash')],
  ['calls a native method before it loads', UNBOUND],
])('no copies hide that an initializer %s', async (_, failure) => {
  const { trial, jvms } = await playJvms(
    jarOf(loading),
    loadedBy('load-copies', { 'a.Loader': { failure } }),
  );
  expect([jvms.join().includes('load-copies'), trial.failed[0].failure]).toEqual([false, failure]);
});

test("a dependency's initializer is tried if it loads, but not if it only uses another dependency", async () => {
  const dependencyLoaders = [
    classWithWays('b/Ssl', wayOf('<clinit>')),
    classWithWays('b/User', wayOf('<clinit>', { isDirect: false })),
  ];
  const { trial, jvms } = await playJvms(
    { ...jarOf(classNamed('a/A')), dependencyLoaders },
    loadedBy('b.Ssl'),
  );
  expect([jvms[0], trial.loadedBy]).toEqual(['1 now: b.Ssl a.A', 'classes']);
});

describe('a call that loads nothing', () => {
  const notFound = (name) => exception(UNSATISFIED_LINK, `no ${name} in java.library.path`);
  const UNPACKED = { unpacked: [{ path: '/tmp/jffi.so' }] };
  const searchAfter = async (result, absentResources, besides) => {
    const answer = loadedBy('load-copies', { 'call init': result }, besides);
    const jar = jarOf({ ...lazy('init'), loadsByPath: true });
    return (await playJvms(jar, answer, { ofRun: () => ({ absentResources }) })).trial.search;
  };

  test.each([
    ['throws a link error', { failure: LINK_ERROR }, [], { thrown: LINK_ERROR.text }],
    [
      'refuses the platform',
      { failure: thrown(exception('a.Error', 'Unsupported CPU', 'a.A.init')) },
      [],
      { thrown: 'a.Error: Unsupported CPU' },
    ],
    [
      'catches a link error, and fails at a native method',
      { logged: [notFound('kalk')], failure: UNBOUND },
      [],
      { caught: expect.stringContaining('kalk') },
    ],
    ['catches a link error', { logged: [notFound('kalk')] }, [], { caught: expect.stringContaining('kalk') }],
    ['asks for a library in vain', {}, ['x/libkalk.so', 'logging.properties'], { absent: ['x/libkalk.so'] }],
  ])('is a loader that has run if it %s', async (_, result, absent, expected) => {
    expect(await searchAfter(result, absent)).toMatchObject({ by: 'a.A.init()', ...expected });
  });

  test.each([
    ['lacks a class', { failure: MISSING_CLASS }, [], {}],
    ['wants a device', { failure: NO_DEVICE }, [], {}],
    ['ends the JVM', { failure: death('crash') }, [], {}],
    ["misses a library of the JDK's", { failure: thrown(notFound('awt')) }, [], {}],
    [
      'only has a dependency try places for its own library',
      { logged: [notFound('jffi')] },
      ['libjffi.so'],
      UNPACKED,
    ],
  ])('is none if it %s', async (_, result, absent, besides) => {
    expect(await searchAfter(result, absent, besides)).toBeUndefined();
  });
});

test("JNA gets a second try with the JAR's copy in front of the machine's", async () => {
  const answer = (name, start) =>
    loadedBy(
      start.jnaLibraries.length > 0 ? 'a.Loader' : 'nothing',
      {},
      { outside: ['/usr/lib/libcalc.so.1'] },
    )(name, start);
  const { trial } = await playJvms(jarOf({ ...loading, usesFfmOrJna: true }), answer);
  expect(trial).toMatchObject({ loadedBy: 'classes', installedCopies: [{ path: '/usr/lib/libcalc.so.1' }] });
});
