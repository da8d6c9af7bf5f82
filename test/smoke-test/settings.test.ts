import { classNamed, LINK_ERROR, mappedWith, NO_DEVICE, ownLayoutOf, wayOf } from './models.ts';
import { playJvms } from './played-jvms.ts';

const loader = classNamed('a/A', {
  loadsByPath: true,
  loadsWhenInitialized: true,
  waysToLoad: [wayOf('<clinit>')],
});
const ALL = ['child-loader', 'turkish', 'module-path'];

/** `outcomeOf` gives a JVM's failure, or `silence` for a loader that gives up without one. */
async function play(outcomeOf, { isModular = true, isCached = false } = {}) {
  const answer = (name, start) => {
    const outcome = outcomeOf(start);
    if (name === 'a.A') return { failure: outcome === 'silence' ? undefined : outcome };
    const mapped = {
      ...mappedWith(...(outcome ? [] : ['liba.so'])),
      files: [isCached ? 'liba.so' : `${start.settings}`],
    };
    return name === 'list-mapped' && { mapped };
  };
  const jar = { ...ownLayoutOf(loader), isModule: true };
  const { trial, jvms } = await playJvms(jar, answer, { ofRun: () => ({ isModular }) });
  return {
    ...trial,
    blamed: trial.settingFailures.map(({ settings }) => settings.join()),
    count: jvms.length,
  };
}

const failingIn =
  (wanted, outcome = NO_DEVICE) =>
  ({ settings }) =>
    wanted.every((each) => settings.includes(each)) ? outcome : undefined;

test('all settings share the second JVM', async () => {
  expect(await play(() => undefined)).toMatchObject({ count: 2, passedSettings: ALL, blamed: [] });
});

test('the module path does not count if the modules did not resolve', async () => {
  expect((await play(() => undefined, { isModular: false })).passedSettings).toEqual(ALL.slice(0, 2));
});

test.each(ALL)('further JVMs find that %s is to blame', async (setting) => {
  const { blamed, load, redeployFailure } = await play(failingIn([setting]));
  expect([blamed, load.failure, redeployFailure]).toEqual([[setting], undefined, undefined]);
});

test('a loader that gives up in silence is found too', async () => {
  const { settingFailures } = await play(failingIn(['turkish'], 'silence'));
  expect(settingFailures).toMatchObject([
    { settings: ['turkish'], failure: { text: 'the classes went on without their library' } },
  ]);
});

test('settings that fail only together are blamed together', async () => {
  expect((await play(failingIn(['turkish', 'child-loader']))).blamed).toEqual([ALL.join()]);
});

test('the module path is not blamed for its child class loader', async () => {
  const isNested = ({ settings }) => (settings.some((each) => each !== 'turkish') ? LINK_ERROR : undefined);
  expect((await play(isNested)).blamed).toEqual(['child-loader']);
});

test('no setting is blamed for what fails in any second JVM', async () => {
  const { blamed, load } = await play(({ taken }) => (taken.includes('redeploy') ? LINK_ERROR : undefined));
  expect([blamed, load.failure]).toEqual([[], LINK_ERROR.text]);
});

test("a loader's cache does not hide that it cannot unpack under a setting", async () => {
  const whenCold = (start) => (start.folder > 1 ? failingIn(['child-loader'])(start) : undefined);
  expect((await play(whenCold, { isCached: true })).blamed).toEqual(['child-loader']);
});
