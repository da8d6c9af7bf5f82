import * as v from 'valibot';
import { renderSummary } from '../../src/action/summary/summary.ts';
import { TestRunSchema } from '../../src/model/result.ts';

const platforms = [{ platform: 'linux/amd64', libraries: [], systemLibraries: [] }];
const summaryOf = (fields) =>
  renderSummary({ ok: true, command: 'report', platforms, findings: [], ...fields }, 'bundle');

describe("the project's own tests", () => {
  const ran = (ok, counts) => ({ mainClass: { name: 'A', ok, counts } });
  function cellFor(...runs) {
    const tests = runs.map((run) =>
      v.parse(TestRunSchema, { platform: 'linux/amd64', runner: 'a', status: 'passed', ...run }),
    );
    const [head, , row] = summaryOf({ tests })
      .match(/^\|.*/gm)
      .map((line) => line.split(' | '));
    return row[head.indexOf('Your tests')];
  }

  test.each([
    [[], 'not run'],
    [[{ proved: 'initialized' }], 'not run'],
    [[ran(true)], 'ran, no report'],
    [[ran(false)], 'failed, no report'],
    [[ran(false, { passed: 7, failed: 1, skipped: 2 })], '1 failed, 7 passed, 2 skipped'],
    [[ran(false, { passed: 7, failed: 0, skipped: 0 })], '7 passed, but the main class failed'],
    [[ran(true, { passed: 0, failed: 0, skipped: 0 })], 'none found'],
    // From an earlier release, and from a later one.
    [[{ proved: 'main-class' }], 'ran'],
    [[{ status: 'failed', rule: 'main-class-failed' }], 'failed'],
    [[{ proved: 'main-class', mainClass: 'A' }], 'ran'],
  ])('%j shows as "%s"', (runs, expected) => {
    expect(cellFor(...runs)).toBe(expected);
  });

  test('name the JVMs only where those differ', () => {
    const on = (javaVersion, passed) => ({ javaVersion, ...ran(true, { passed, failed: 0, skipped: 0 }) });
    expect(cellFor(on(8, 3), on(21, 3))).toBe('3 passed');
    expect(cellFor(on(8, 2), on(21, 3))).toBe(
      '2 passed<br><sub>Java 8 on a</sub><br>3 passed<br><sub>Java 21 on a</sub>',
    );
  });
});

describe('with a baseline, the summary', () => {
  const leadOf = (fields) => summaryOf(fields).split('\n\n').slice(1, 3);
  const baseline = { release: '<a>.jar' };

  test('leads with what differs', () => {
    const changes = [{ platform: 'linux/amd64', subject: 'GLIBC', before: '2.17', after: '2.28' }];
    expect(leadOf({ baseline, changes, bundle: { path: 'a.jar', size: 1, sha256: '' } })).toEqual([
      'This JAR differs from the baseline, &#60;a&#62;.jar&#58;',
      expect.stringContaining('| linux/amd64 | GLIBC | 2.17 | 2.28 |'),
    ]);
  });

  test('says that nothing differs, or that there is no release', () => {
    expect(leadOf({ baseline, changes: [] })[0]).toContain('are as in the baseline');
    expect(leadOf({ baseline: { release: 'a', isAbsent: true }, changes: [] })[0]).toContain(
      'There is no release of a yet',
    );
  });
});
