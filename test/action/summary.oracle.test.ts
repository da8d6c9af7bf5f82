import fc from 'fast-check';
import { renderSummary } from '../../src/action/summary/summary.ts';
import { OWN_TAGS, rendered } from '../support/github/rendered-summary.ts';
import { describeWith } from '../support/needs.ts';

const library = (name, needs = []) => ({ name, size: 1000, sha256: '', needs });
const platformWith = (platform, libraries, more) => ({ platform, libraries, systemLibraries: [], ...more });
const summaryOf = (fields, name = 'bundle') =>
  renderSummary({ ok: false, command: 'report', platforms: [], findings: [], ...fields }, name);

const chain = (length) =>
  Array.from({ length }, (_, index) => library(`lib${index}.so`, [`lib${index + 1}.so`]));

describeWith(['cmark-gfm'], 'the job summary', () => {
  test('has a row for each platform, also for a missing one', () => {
    const run = (platform, javaVersion, status) => ({ platform, runner: 'a', javaVersion, status });
    const { tables, text } = rendered(
      summaryOf({
        platforms: [
          platformWith('linux/amd64', chain(3).reverse(), { oldestSystem: 'glibc 2.28: RHEL 8' }),
          platformWith('osx/amd64', [library('a.dylib')]),
          platformWith('windows/x86', [library('a.dll')]),
        ],
        tests: [
          run('linux/amd64', 8, 'not-run'),
          run('linux/amd64', 21, 'passed'),
          run('osx/amd64', 8, 'failed'),
          run('osx/amd64', 21, 'passed'),
        ],
        findings: [
          { rule: 'missing-platform', severity: 'error', platform: 'osx/aarch64', statement: '' },
          {
            rule: 'untested-platform',
            severity: 'warning',
            platform: 'windows/x86',
            statement: '',
            ignored: true,
          },
        ],
      }),
    );
    expect(text).toContain('❌ bundle: report failed, 1 of 3 platforms loaded');
    expect(tables[0].map((row) => row.join(' | '))).toEqual([
      'Platform | Libraries | Size | Oldest system | JVM | Your tests | Verdict',
      'linux/amd64 | lib0.so and 2 more | 3.0 kB | glibc 2.28 RHEL 8 | ➖ Java 8 not run ✅ Java 21: loaded on a | not run | ✅ loads',
      'osx/aarch64 | – | – | – | – | not run | ❌ missing',
      'osx/amd64 | a.dylib | 1.0 kB | – | ❌ Java 8 ✅ Java 21: loaded on a | not run | ❌ failed',
      'windows/x86 | a.dll | 1.0 kB | – | – | not run | ⚠️ untested, allowed',
    ]);
  });

  test('lists the JARs of per-platform', () => {
    const jars = [
      { path: 'out/a-classes.jar', size: 2000 },
      { path: 'out/a-linux-x86_64.jar', size: 3000, platform: 'linux/amd64' },
    ];
    expect(rendered(summaryOf({ jars })).tables.at(-1)).toEqual([
      ['File', 'Holds', 'Size'],
      ['a-classes.jar', 'classes only', '2.0 kB'],
      ['a-linux-x86_64.jar', 'linux/amd64', '3.0 kB'],
    ]);
  });

  test.each([
    [1, 0],
    [20, 19],
    [21, 0],
  ])('draws a chain of %i libraries with %i arrows', (length, arrows) => {
    const summary = summaryOf({ platforms: [platformWith('linux/amd64', chain(length))] });
    expect(summary.match(/-->/g) ?? []).toHaveLength(arrows);
  });

  test("stays within GitHub's limit, and says what it left out", () => {
    const finding = { rule: 'load-failed', severity: 'error', statement: 'é\n'.repeat(2000) };
    const findings = Array.from({ length: 200 }, (_, index) => ({ ...finding, cause: `cause ${index}` }));
    const summary = summaryOf({ findings });
    expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
    expect(summary).toContain('The rest does not fit');
  });

  test('keeps its elements, its tables and its diagram, whatever the names', () => {
    const pieces = [
      ...'<>|`*_~[]()\\&#"!\n\r a',
      '```',
      '<b>',
      '</pre>',
      '&lt;',
      'www.a.b',
      'http://a',
      '\n\n',
      '-->',
    ];
    const names = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(''));
    const check = (name) => {
      const summary = summaryOf(
        {
          platforms: [
            platformWith('linux/amd64', [library(name, ['z']), library('z')], { systemLibraries: [name] }),
          ],
          tests: [{ platform: 'linux/amd64', runner: name, status: 'passed' }],
          findings: [{ rule: 'third-party', severity: 'warning', statement: name }],
        },
        name,
      );
      const { tags, tables } = rendered(summary);
      expect(OWN_TAGS).toEqual(expect.arrayContaining(tags));
      expect(tables.map((rows) => rows.map((row) => row.at(-1)))).toEqual([
        ['Verdict', '✅ loads'],
        ['Size', '1.0 kB', '1.0 kB'],
      ]);
      expect(summary).toMatch(/^ {2}n0\["[\w .#;-]*"\]$/m);
    };
    fc.assert(fc.property(names, check), { numRuns: 150 });
  });
});
