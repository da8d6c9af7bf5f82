// A baseline that is fetched by its coordinates, and a JAR that is built again for its release.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { exampleJar, filesIn, rezip } from '../support/cli.ts';
import { cli, exampleBundle, examplePart, turnkey } from '../support/in-process.ts';
import { alarmsOf, jarWith, messageOf } from '../support/inspect.ts';
import { scratch } from '../support/scratch.ts';

let bundle;
let released;
let linux;

beforeAll(async () => {
  linux = await examplePart('linux-amd64');
  bundle = await exampleBundle([linux]);
  released = readFileSync(await exampleBundle([linux, await examplePart('windows-amd64')]));
});

describe('a baseline by its coordinates', () => {
  const FOLDER = 'com/example/calc';
  const JAR = `${FOLDER}/1.10/calc-1.10.jar`;
  const metadata = (versioning) => ({
    [`${FOLDER}/maven-metadata.xml`]: `<metadata><versioning>${versioning}</versioning></metadata>`,
  });
  const files = () => ({ ...metadata('<release>1.10</release>'), [JAR]: released });
  const sumOf = (algorithm) => createHash(algorithm).update(released).digest('hex');

  /** A file that is a list gives its answers in turn, and repeats the last. A number is a status. */
  async function served(content, coordinates = 'com.example:calc', login = '') {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request);
      const own = content[request.url.replace('/maven/', '')] ?? 404;
      const answer = Array.isArray(own) ? (own.length > 1 ? own.shift() : own[0]) : own;
      if (answer === 'reset') request.socket.destroy();
      else if (typeof answer === 'number') response.writeHead(answer).end();
      else response.end(answer);
    });
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      const address = `http://${login}127.0.0.1:${server.address().port}/maven`;
      return {
        ...(await turnkey(['inspect', bundle, '--baseline', coordinates, '--baseline-repository', address])),
        requests,
      };
    } finally {
      server.closeAllConnections();
      server.close();
    }
  }

  function expectCompared(outcome, release = 'com.example:calc:1.10') {
    expect(alarmsOf(outcome)).toEqual(['error missing-platform windows/amd64']);
    expect(outcome.result.baseline).toEqual({ release });
  }

  test.each(['com.example:calc', 'com.example:calc:1.10', 'com.example:calc:LATEST', ' com.example : calc '])(
    '%j is fetched and compared',
    async (coordinates) => {
      expectCompared(await served(files(), coordinates));
    },
  );

  test('may have a classifier', async () => {
    const content = { ...files(), [JAR]: 404, [JAR.replace('.jar', '-all.jar')]: released };
    expectCompared(await served(content, 'com.example:calc::all'), 'com.example:calc:1.10:all');
  });

  test('is the last that is no snapshot, where the list names no release', async () => {
    const versions = ['1.9', '1.10', '2.0-SNAPSHOT'].map((each) => `<version>${each}</version>`).join('');
    expectCompared(await served({ ...files(), ...metadata(`<versions>${versions}</versions>`) }));
  });

  test.each([(folder) => folder, (folder) => pathToFileURL(folder).href])(
    'may lie in a folder (%#)',
    async (spelt) => {
      const flags = ['--baseline', 'com.example:calc', '--baseline-repository', spelt(scratch(files()))];
      expectCompared(await turnkey(['inspect', bundle, ...flags]));
    },
  );

  test('may lie where `mvn install` has put it', async () => {
    const list = '<metadata><versioning><release>1.10</release></versioning></metadata>';
    const local = scratch({ [`${FOLDER}/maven-metadata-local.xml`]: list, [JAR]: released });
    const flags = ['--baseline', 'com.example:calc', '--baseline-repository', local];
    expectCompared(await turnkey(['inspect', bundle, ...flags]));
  });

  test.each([
    ['no release', {}, 'com.example:calc'],
    ['only snapshots', metadata('<versions><version>1.0-SNAPSHOT</version></versions>'), 'com.example:calc'],
    ['no JAR of that classifier yet', metadata('<release>1.10</release>'), 'com.example:calc::gpu'],
  ])('with %s passes, and says so', async (_, content, coordinates) => {
    const outcome = await served(content, coordinates);
    expect([outcome.status, alarmsOf(outcome), outcome.result.baseline.isAbsent]).toEqual([
      0,
      ['warning no-baseline'],
      true,
    ]);
    expect(messageOf(outcome, 'no-baseline')).toMatch(/has no release com\.example:calc.* yet[^]*typo/);
  });

  test('is tried again after a reset, a busy server and a wrong checksum', async () => {
    const content = {
      [`${FOLDER}/maven-metadata.xml`]: [503, files()[`${FOLDER}/maven-metadata.xml`]],
      [JAR]: ['reset', released.subarray(1), released],
      [`${JAR}.sha1`]: `${sumOf('sha1').toUpperCase()}  calc-1.10.jar\r\n`,
    };
    expectCompared(await served(content));
  });

  test.each([
    ['a version that does not exist', () => ({}), 'com.example:calc:3', 'has no JAR for com.example:calc:3'],
    ['a refusal', () => ({ [`${FOLDER}/maven-metadata.xml`]: 403 }), undefined, 'status 403'],
    [
      'a web page',
      () => ({ [`${FOLDER}/maven-metadata.xml`]: '<html></html>' }),
      undefined,
      'is no list of releases',
    ],
    [
      'a checksum that never fits',
      () => ({ ...files(), [`${JAR}.sha256`]: '0'.repeat(64) }),
      undefined,
      'does not match its sha256',
    ],
  ])('fails for %s, which is no absent release', async (_, content, coordinates, words) => {
    const outcome = await served(content(), coordinates);
    expect([outcome.status, messageOf(outcome, 'no-baseline')]).toEqual([1, expect.stringContaining(words)]);
  });

  test("gets the address's login, which no message shows", async () => {
    const { requests, result, stderr } = await served(
      { [JAR]: 401 },
      'com.example:calc:1.10',
      'me:s%40cret@',
    );
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa('me:s@cret')}`);
    expect(JSON.stringify(result) + stderr).not.toContain('cret');
  });

  test.each(['com.example:', 'com.example:calc:1.0-SNAPSHOT', 'com.example:calc:1:a:b'])(
    'cannot be %s',
    async (text) => {
      expect((await cli(['inspect', bundle, '--baseline', text])).status).toBe(2);
    },
  );
});

describe('merge with a baseline', () => {
  const merged = (baseline, ...flags) => {
    const output = join(scratch(), 'bundle.jar');
    return turnkey([
      'merge',
      linux,
      '--prefix',
      'com.example',
      '--jar',
      exampleJar,
      '--baseline',
      baseline,
      '--output',
      output,
      ...flags,
    ]);
  };

  test('writes nothing if a platform is gone, and says what differs', async () => {
    const { status, errors, result } = await merged(join(scratch({ 'last.jar': released }), 'last.jar'));
    expect([status, errors, result.bundle]).toEqual([1, ['missing-platform'], undefined]);
    expect(result.changes).toEqual([
      { platform: 'windows/amd64', subject: 'platform', before: 'present', after: 'none' },
    ]);
  });

  test('finds no difference from the same bundle', async () => {
    const outcome = await merged(bundle);
    expect([alarmsOf(outcome), outcome.result.changes]).toEqual([[], []]);
  });

  test('passes before the first release', async () => {
    const outcome = await merged('com.example:calc', '--baseline-repository', scratch());
    expect([outcome.status, outcome.warnings, outcome.result.baseline.isAbsent]).toEqual([
      0,
      ['no-baseline'],
      true,
    ]);
  });
});

describe('--same-as', () => {
  const compared = (jar, ...flags) => turnkey(['inspect', jar, '--same-as', bundle, ...flags]);
  const entryEnding = (end) => Object.keys(filesIn(bundle)).find((name) => name.endsWith(end));
  const grown = (end) => ({
    [entryEnding(end)]: Buffer.concat([filesIn(bundle)[entryEnding(end)], Buffer.from('\n')]),
  });

  test("passes the same files in another order, with the build's own manifest and POM", async () => {
    const files = Object.fromEntries(Object.entries(filesIn(bundle)).reverse());
    const ofBuild = {
      'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\n\n',
      'META-INF/maven/a/b/pom.properties': '',
    };
    expect(alarmsOf(await compared(jarWith({ ...files, ...ofBuild })))).toEqual([]);
  });

  test.each([
    ['a changed library', () => grown('libexample.so')],
    ['changed metadata', () => grown('turnkey.xml')],
    ['a changed class', () => grown('Example.class')],
    ['a lost class', () => ({ [entryEnding('Demo.class')]: null })],
    ['a further library', () => ({ 'lib/extra.bin': filesIn(bundle)[entryEnding('libexample.so')] })],
  ])('fails for %s, whatever is waived', async (_, changes) => {
    const outcome = await compared(
      rezip(bundle, changes()),
      '--ignore',
      'different-build',
      '--fail-on',
      'never',
    );
    expect([outcome.status, messageOf(outcome, 'different-build')]).toEqual([
      1,
      expect.stringContaining(Object.keys(changes())[0]),
    ]);
  });

  test('fails if Java would take other classes from the same files', async () => {
    const versioned = {
      [`META-INF/versions/11/${entryEnding('Demo.class')}`]: filesIn(bundle)[entryEnding('Demo.class')],
    };
    const manifest = { 'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\nmulti-release: TRUE\n\n' };
    const tested = rezip(bundle, { ...versioned, ...manifest });
    const outcome = await turnkey(['inspect', rezip(bundle, versioned), '--same-as', tested]);
    expect([outcome.status, messageOf(outcome, 'different-build')]).toEqual([
      1,
      expect.stringContaining('Multi-Release'),
    ]);
    expect(alarmsOf(await compared(rezip(bundle, manifest)))).toEqual([]);
  });

  test('cannot be empty, as from a variable that is not set', async () => {
    expect((await cli(['inspect', bundle, '--same-as', ''])).status).toBe(2);
  });

  test('warns of another resource', async () => {
    expect(alarmsOf(await compared(rezip(bundle, { 'version.txt': '2' })))).toEqual([
      'warning different-build',
    ]);
  });
});
