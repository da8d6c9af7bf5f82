import { searchIn } from '../../src/smoke-test/searches.ts';

const classNamed = (name, more = {}) => ({
  name: `com/example/${name}`,
  loadCalls: [],
  waysToLoad: [],
  loadsByPath: false,
  loadsWhenInitialized: false,
  ...more,
});
const loader = classNamed('Loader', { loadsByPath: true, loadsWhenInitialized: true });
const plain = classNamed('Plain');

function search(trial, { classes = [plain, loader], libraries = ['libcalc.so', 'libextra.so'] } = {}) {
  const jar = { classes, folders: [{ libraries: libraries.map((name) => ({ name })) }] };
  return searchIn({ failed: [], caught: [], initialized: [], ...trial }, jar);
}

const caughtBy = (summary, ...messages) =>
  messages.map((message) => ({ summary, error: { type: 'LinkError', message } }));
const notFound = (name) => `no ${name} in java.library.path`;
const failing = (summary, diagnosis, chain = []) => ({
  failed: [{ summary, diagnosis, failure: { text: 'it failed', chain } }],
});

describe('a class that fails', () => {
  test.each([
    [{ kind: 'library-not-found', name: 'calc' }, plain, true],
    [{ kind: 'library-not-found', name: 'awt' }, plain, false],
    [{ kind: 'library-not-found', name: 'kernel32' }, plain, false],
    [{ kind: 'link-error' }, plain, true],
    [{ kind: 'crash' }, loader, true],
    [{ kind: 'unbound-method' }, loader, true],
    [{ kind: 'crash' }, plain, false],
    [{ kind: 'other' }, loader, false],
  ])('with %j shows a search or not (%#)', (diagnosis, summary, isSearch) => {
    const expected = { by: summary.name.replaceAll('/', '.'), thrown: 'it failed', absent: [] };
    expect(search(failing(summary, diagnosis))).toEqual(isSearch ? expected : undefined);
  });

  test("has looked for the JAR's library, though the system has one of that name", () => {
    const trial = failing(plain, { kind: 'library-not-found', name: 'kernel32' });
    expect(search(trial, { libraries: ['libcalc.so', 'kernel32.dll'] })?.thrown).toBe('it failed');
  });

  test.each([
    ['Unsupported architecture', 'com.example.Loader', 'it failed'],
    ['Unsupported architecture', 'com.example.Plain', undefined],
    ['No such setting', 'com.example.Loader', undefined],
  ])('by saying %j in %s has refused the platform or not', (message, className, thrown) => {
    const frames = [{ className: 'java.lang.Class' }, { className }];
    const chain = [
      { message: '', frames: [] },
      { message, frames },
    ];
    expect(search(failing(plain, { kind: 'other' }, chain))?.thrown).toBe(thrown);
  });
});

describe('errors that a class has caught', () => {
  test("are told by the last that says why the JAR's library did not load", () => {
    const errors = ['libcalc.so: too short', 'libcalc.so: bad header', 'no luck', notFound('calc')];
    expect(search({ caught: caughtBy(loader, ...errors) })).toEqual({
      by: 'com.example.Loader',
      caught: 'LinkError: libcalc.so: bad header',
      absent: [],
    });
  });

  test('do not count if they are about a library of the system', () => {
    expect(search({ caught: caughtBy(loader, notFound('kernel32')) })).toBeUndefined();
  });

  test("count after a dependency has unpacked its library only if they name the JAR's", () => {
    const after = (message) =>
      search({
        mappedByClasses: { unpacked: [{}], inside: ['libother.so'] },
        caught: caughtBy(loader, message),
      })?.caught;
    expect([after(notFound('other')), after(notFound('calc'))]).toEqual([
      undefined,
      `LinkError: ${notFound('calc')}`,
    ]);
  });

  describe('when it only looked for an installed copy', () => {
    const waysToLoad = [
      { method: '<clinit>', isByPath: false },
      { method: 'init', isByPath: true },
    ];
    const summary = classNamed('Calc', { waysToLoad });
    const caught = caughtBy(summary, notFound('calc'));

    test('do not count while another loader is yet to run', () => {
      expect(search({ caught })).toBeUndefined();
    });

    test('count if the JAR has no other loader', () => {
      expect(search({ caught }, { classes: [summary] })?.by).toBe('com.example.Calc');
    });

    test('count once the method that unpacks has run', () => {
      expect(search({ caught, call: { summary, method: 'init' } })?.by).toBe('com.example.Calc.init()');
    });
  });
});

test('a resource that no JAR has shows a search if it is named like a library', () => {
  const trial = { initialized: [plain, loader], absentResources: ['calc.properties', 'a/libcalc.so.gz'] };
  expect(search(trial)).toEqual({ by: 'com.example.Loader', absent: ['a/libcalc.so.gz'] });
});
