import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { watchForReports } from '../../../src/smoke-test/jvm/test-reports.ts';
import { scratch } from '../../support/scratch.ts';

const reportOf = (passed, more = '') => `<testsuite>${'<testcase/>'.repeat(passed)}${more}</testsuite>`;

test('adds up the reports that were written since, whatever date the others bear', () => {
  const folder = scratch({
    'old.xml': reportOf(100),
    'future.xml': reportOf(1000),
    'a/again.xml': reportOf(2),
  });
  utimesSync(join(folder, 'future.xml'), new Date('2099-01-01'), new Date('2099-01-01'));
  utimesSync(join(folder, 'a/again.xml'), new Date('2020-01-01'), new Date('2020-01-01'));
  const read = watchForReports(folder);
  expect(read()).toEqual({ problems: [] });

  mkdirSync(join(folder, 'b/c'), { recursive: true });
  writeFileSync(join(folder, 'a/again.xml'), reportOf(2));
  writeFileSync(join(folder, 'b/c/TEST-A.xml'), reportOf(1, '<testcase><skipped/></testcase>'));
  writeFileSync(join(folder, 'b/other.xml'), '<not even XML');
  writeFileSync(join(folder, 'b/cut.xml'), '<testsuite><testcase/>');
  expect(read()).toEqual({
    counts: { passed: 3, failed: 0, skipped: 1 },
    problems: [expect.stringMatching(/^b\/cut.xml is not counted .* cut short/)],
  });
});
