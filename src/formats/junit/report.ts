// JUnit's XML, as its console launcher, Surefire and Gradle write it.
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import * as v from 'valibot';
import { FormatError, messageOf } from '../../model/errors.ts';
import type { TestCounts } from '../../model/result.ts';
import { decodeText } from '../../model/text.ts';

const parser = new XMLParser({ preserveOrder: true, parseTagValue: false, processEntities: false });
const NodesSchema = v.array(v.record(v.string(), v.unknown()));

const HEAD_BYTES = 1 << 16;

/** Goes by the name of the first element. */
export function isJUnitReport(bytes: Buffer): boolean {
  const markup = decodeText(bytes.subarray(0, HEAD_BYTES)).text.replace(/<!--.*?(-->|$)/gs, '');
  return /^<testsuites?[\s/>]/.test(/<[^?!].{0,10}/s.exec(markup)?.[0] ?? '');
}

export function countTests(bytes: Buffer): TestCounts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  // The totals that a suite states are left aside: Surefire's are wrong for nested classes and for tests that it ran again.
  const visit = (nodes: unknown): void => {
    for (const [name, content] of childrenOf(nodes)) {
      if (name === 'testsuite' || name === 'testsuites') visit(content);
      else if (name === 'testcase') counts[endingOf(content)]++;
    }
  };
  visit(parse(decodeText(bytes).text));
  return counts;
}

const childrenOf = (nodes: unknown): [string, unknown][] =>
  v.parse(NodesSchema, nodes).flatMap((node) => Object.entries(node));

/** A test that passed when it was run again has only a `flakyFailure`. */
function endingOf(testCase: unknown): keyof TestCounts {
  const names = childrenOf(testCase).map(([name]) => name);
  if (names.includes('failure') || names.includes('error')) return 'failed';
  return names.includes('skipped') ? 'skipped' : 'passed';
}

function parse(text: string): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- the successor is a second package for the same check
    if (XMLValidator.validate(text) === true) return parser.parse(text);
  } catch (error) {
    throw new FormatError(`it cannot be read as XML (${messageOf(error)})`);
  }
  throw new FormatError('it is cut short, or is not well-formed XML');
}
