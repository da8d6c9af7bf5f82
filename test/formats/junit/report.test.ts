import fc from 'fast-check';
import { countTests, isJUnitReport } from '../../../src/formats/junit/report.ts';
import { expectSurvival } from '../../support/damage.ts';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const OUTPUT = '<system-out><![CDATA[<testcase><failure/> & ]]></system-out>';
const CASES = [
  ['passed', '<testcase name="a" classname="A" time="0.1"/>'],
  ['passed', `<testcase name="a > b &amp; größer">${OUTPUT}</testcase>`],
  ['passed', '<testcase name="flaky"><flakyFailure><stackTrace>x</stackTrace></flakyFailure></testcase>'],
  ['passed', '<testcase name="a"><!-- <skipped/> --></testcase>'],
  ['failed', '<testcase><failure message="expected: &lt;41&gt;">at A.&lt;init&gt;</failure></testcase>'],
  ['failed', '<testcase><failure/><rerunFailure/><rerunFailure/></testcase>'],
  ['failed', `<testcase><error type="java.lang.Error"><![CDATA[x]]></error>${OUTPUT}</testcase>`],
  ['skipped', '<testcase name="a">\r\n<skipped/>\r\n</testcase>'],
];

// The totals are wrong on purpose.
const suiteOf = (cases) =>
  `<testsuite tests="0" failures="9"><properties><property name="a" value="b"/></properties>${cases.map(([, xml]) => xml).join('\n')}${OUTPUT}</testsuite>`;

test('counts each test case by how it ended, in any nesting and encoding', () => {
  const suites = fc.array(fc.array(fc.constantFrom(...CASES)), { minLength: 1 });
  const check = (all, encoding) => {
    const root = all.length === 1 ? suiteOf(all[0]) : `<testsuites>${all.map(suiteOf).join('')}</testsuites>`;
    const bytes = Buffer.from(DECLARATION + root, encoding);
    const expected = { passed: 0, failed: 0, skipped: 0 };
    for (const [ending] of all.flat()) expected[ending]++;
    expect([isJUnitReport(bytes), countTests(bytes)]).toEqual([true, expected]);
  };
  fc.assert(fc.property(suites, fc.constantFrom('utf8', 'latin1', 'utf16le'), check), {
    seed: 3,
    numRuns: 60,
  });
});

test.each([
  ['\ufeff<?xml version="1.0"?><!-- <project> --><testsuite/>', true],
  ['<project><testsuite/></project>', false],
  ['<!-- <testsuite> --><testsuiteConfig/>', false],
  ['', false],
])('%j is a report: %s', (text, expected) => {
  expect(isJUnitReport(Buffer.from(text))).toBe(expected);
});

test('refuses a report that is cut short', () => {
  expect(() => countTests(Buffer.from(suiteOf(CASES).slice(0, -12)))).toThrow('cut short');
});

test('survives damage', () => expectSurvival(Buffer.from(DECLARATION + suiteOf(CASES)), countTests));
