import { InputError } from '../../src/model/errors.ts';
import { judge, notLoaded, verdictOf } from '../../src/rules/test-verdict.ts';
import { death, example, LINK_ERROR, mappedWith, NO_DEVICE } from '../smoke-test/models.ts';

const POLICY = { ignore: [], failOn: 'error' };
const findingOf = (rule, severity = 'error') => ({ ...new InputError(rule, 'It broke.').finding, severity });

describe("a test's status", () => {
  const shown = { loaded: ['liba.so'], methodsChecked: true, proved: 'initialized' };
  const verdictOn = (findings, offer = {}, policy = {}) =>
    verdictOf(offer, { ...shown, findings }, { ...POLICY, ...policy });

  test('is passed despite a warning, with what it has proved', () => {
    const findings = [findingOf('build-path', 'warning')];
    expect(verdictOn(findings)).toEqual({ status: 'passed', ...shown, findings });
    expect(verdictOn(findings, {}, { failOn: 'warning' }).status).toBe('failed');
  });

  test('is failed for the first error, and then proves nothing', () => {
    const findings = [findingOf('unbound-native'), findingOf('load-failed')];
    const failed = {
      ...shown,
      status: 'failed',
      rule: 'unbound-native',
      reason: 'It broke.',
      explanation: ['It broke.'],
      proved: undefined,
      findings,
    };
    expect(verdictOn(findings)).toEqual(failed);
    expect(verdictOn(findings, { container: 'debian:12' }, { failOn: 'never' })).toEqual(failed);
  });

  test('is not-run where no such JVM exists', () => {
    expect(verdictOn([], { absent: 'None.' })).toEqual({ status: 'not-run', reason: 'None.', findings: [] });
  });

  test.each(['no-container', 'no-jvm'])('is not-run for %s in a container, which may be waived', (rule) => {
    const { findings } = notLoaded([findingOf(rule)]);
    expect(verdictOn(findings, { container: 'debian:12' })).toEqual({
      status: 'not-run',
      blocked: true,
      reason: 'It broke.',
      explanation: ['It broke.'],
      findings: [findingOf(rule)],
    });
    expect(verdictOn(findings).status).toBe('failed');
  });

  test('cannot be waived to a pass if nothing was loaded, though a warning can', () => {
    const waived = ['error', 'warning'].map((severity) => ({
      ...findingOf('load-failed', severity),
      ignored: true,
    }));
    const { findings } = notLoaded(waived);
    expect(findings.map(({ ignored }) => ignored)).toEqual([undefined, true]);
    expect(verdictOn(findings, {}, { ignore: [{ rule: 'load-failed' }] }).status).toBe('failed');
  });
});

describe('judging what a JVM showed', () => {
  const jvm = { platform: 'linux/amd64', version: 17, description: 'Java 17' };
  const names = example.folders[0].libraries.map(({ name }) => name).sort();
  const mapped = mappedWith(...names.map((name) => `/unpacked/${name}`));
  const run = { timedOut: false, output: '', mapped };
  const healthy = {
    load: run,
    loadedBy: 'classes',
    mappedByClasses: mapped,
    initialized: [],
    failed: [],
    untried: [],
    caught: [],
    lateFailures: [],
    settingFailures: [],
    lostSignals: [],
    registered: ['a.A.f'],
  };
  const main = { ...run, name: 'a.Main', registered: ['a.A.g'], initialized: new Set() };
  const binding = example.classes.find(({ name }) => name === 'com/example/Example');
  const crashed = [{ summary: binding, failure: death('crash'), diagnosis: { kind: 'crash' } }];

  async function judged(trial, { policy, jar = example, ...more } = {}) {
    let logs;
    const resolve = async (given) => {
      logs = given;
      return { has: () => false, mayFollow: () => false };
    };
    const test = { jvm, jar, trial: { ...healthy, ...trial }, ...more };
    const { findings, ...rest } = await judge(test, { ...POLICY, ...policy }, resolve);
    return {
      ...rest,
      logs,
      errors: findings.filter(({ severity }) => severity === 'error').map(({ rule }) => rule),
    };
  }

  test('a healthy binding has its methods checked against the log of each JVM', async () => {
    const passed = { errors: [], loaded: names, methodsChecked: true };
    expect(await judged({})).toEqual({ ...passed, proved: 'initialized', logs: [['a.A.f'], []] });
    expect(await judged({}, { main })).toEqual({
      ...passed,
      proved: 'main-class',
      logs: [['a.A.f'], ['a.A.g']],
    });
  });

  test('a JVM that tells neither its files nor its registrations passes with less', async () => {
    const trial = { load: { ...run, mapped: undefined }, mappedByClasses: undefined, registered: undefined };
    expect(await judged(trial)).toEqual({
      errors: [],
      loaded: [],
      methodsChecked: false,
      proved: 'initialized',
    });
  });

  test('a native method that nothing binds is an error, if the JVM tells what was registered', async () => {
    const withoutExports = (library) => ({ ...library, facts: { ...library.facts, jniExports: [] } });
    const folders = example.folders.map((each) => ({
      ...each,
      libraries: each.libraries.map(withoutExports),
    }));
    const jar = { ...example, folders };
    expect((await judged({}, { jar })).errors).toEqual(['unbound-native']);
    expect((await judged({ registered: undefined }, { jar })).errors).toEqual([]);
  });

  test('after a failed load nothing else is judged', async () => {
    expect(await judged({ load: { ...run, failure: LINK_ERROR.text }, failed: crashed })).toEqual({
      errors: ['load-failed'],
    });
  });

  test.each(['error', 'never'])(
    'after a failed class no method is checked, with fail-on %s',
    async (failOn) => {
      expect(await judged({ failed: crashed }, { policy: { failOn } })).toMatchObject({
        errors: ['initializer-failed'],
        methodsChecked: false,
      });
    },
  );

  test.each([
    ['a load', { load: { ...run, failure: death('crash').text } }, undefined],
    ['a start', { load: { ...run, failure: death('exit').text, isAtStart: true } }, undefined],
    ['a main class', {}, { ...main, failure: death('exit').text }],
  ])(
    'the failure of %s says where the output is, since report repeats it without',
    async (_, trial, main) => {
      const shown = { jvm, jar: example, trial: { ...healthy, ...trial }, main };
      const { reason } = verdictOf({}, await judge(shown, POLICY), POLICY);
      expect(reason).toContain("output in the smoke test's log");
    },
  );

  test("a main class may borrow the system's libraries, and another only with a waiver", async () => {
    const errorsWith = async (path, ignore = []) => {
      const test = { jvm, jar: example, trial: { ...healthy, registered: undefined } };
      const policy = { ...POLICY, ignore };
      return verdictOf({}, await judge({ ...test, main: { ...main, borrowed: [path] } }, policy), policy)
        .rule;
    };
    expect(await errorsWith('/a/libstdc++.so.6.0.30')).toBeUndefined();
    expect(await errorsWith('/a/libfixture.so')).toBe('loaded-from-outside');
    const waiver = { rule: 'loaded-from-outside', glob: 'libfixture.so' };
    expect(await errorsWith('/a/libfixture.so', [waiver])).toBeUndefined();
  });

  test('a main class that fails speaks for the classes', async () => {
    const { errors } = await judged({ failed: crashed }, { main: { ...main, failure: NO_DEVICE.text } });
    expect(errors).toEqual(['main-class-failed']);
  });

  test('having loaded nothing is an error of its own only if no other says why', async () => {
    const nothing = {
      load: { ...run, mapped: mappedWith() },
      mappedByClasses: mappedWith(),
      loadedBy: 'probe',
    };
    expect(await judged(nothing)).toEqual({ errors: ['loader-not-called'] });
    expect(await judged({ ...nothing, failed: crashed })).toEqual({ errors: ['initializer-failed'] });
  });
});
