import { launchers } from '../../src/action/setup/launchers.ts';

test('a script quotes its paths', () => {
  expect([...launchers('/bin', '/a b/node', "/it's $x/cli.js", 'darwin')]).toEqual([
    ['turnkey-bundle', `#!/bin/sh\nexec '/a b/node' '/it'\\''s $x/cli.js' "$@"\n`],
  ]);
});

test("Windows gets a batch file without the user's name, and a script for its bash", () => {
  const files = launchers('D:\\Jürgen\\temp\\bin', 'C:\\runner\\node.exe', 'D:\\Jürgen\\5%\\cli.js', 'win32');
  expect(Object.fromEntries(files)).toEqual({
    'turnkey-bundle': `#!/bin/sh\nexec 'C:/runner/node.exe' 'D:/Jürgen/5%/cli.js' "$@"\n`,
    'turnkey-bundle.cmd': '@"C:\\runner\\node.exe" "%~dp0..\\..\\5%%\\cli.js" %*\r\n',
  });
});
