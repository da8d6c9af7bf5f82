import { cleanEnvironment, withVariables } from '../../../src/smoke-test/jvm/environment.ts';

test('library paths, JVM options and secrets of any name stay outside', () => {
  const env = {
    HOME: '/home/a',
    LANG: 'de_DE.UTF-8',
    LD_LIBRARY_PATH: '/x',
    LD_PRELOAD: 'x',
    DYLD_LIBRARY_PATH: '/x',
    JAVA_TOOL_OPTIONS: '-Dx',
    CLASSPATH: '.',
    WINEPATH: 'x',
    ACTIONS_RUNTIME_TOKEN: 's',
    DEPLOY: 's',
  };
  expect(cleanEnvironment('/t', env, 'linux')).toEqual({ HOME: '/home/a', LANG: 'de_DE.UTF-8' });
});

test("on Windows, PATH has only the system's folders", () => {
  const clean = cleanEnvironment('T', { Path: 'C:\\msys64\\bin', SystemRoot: 'D:\\Win' }, 'win32');
  expect(Object.keys(clean).filter((name) => /^path$/i.test(name))).toEqual(['PATH']);
  expect(clean.PATH.replaceAll('/', '\\')).toBe('D:\\Win\\System32;D:\\Win');
});

test("a user's variable replaces ours, on Windows in any case", () => {
  const variables = new Map([['Path', 'b']]);
  expect(withVariables({ PATH: 'a' }, variables, 'win32')).toEqual({ Path: 'b' });
  expect(withVariables({ PATH: 'a' }, variables, 'linux')).toEqual({ PATH: 'a', Path: 'b' });
});
