import fc from 'fast-check';
import { redactor } from '../../../src/smoke-test/jvm/redaction.ts';

const redacted = (variables, text) => redactor(new Map(Object.entries(variables)))(text);

test.each([
  [{ KEY: 'a.*$&' }, 'x a.*$& abc', 'x ${KEY} abc'],
  [{ KEY: 'first\nsecond' }, 'first\r\nsecond', '${KEY}\r\n${KEY}'],
  [{ KEY: 'leftörest' }, 'leftörest left?rest', '${KEY} ${KEY}?${KEY}'],
  [{ A: 'pass', B: 'password' }, 'password pass', '${B} ${A}'],
  [{ A: 'abcdef', B: 'defghi' }, 'abcdefghi', '${A}${B}'],
  [{ CI: 'true', N: '1', EMPTY: '' }, '1 is true', '1 is true'],
])('with %j, %j becomes %j', (variables, text, expected) => {
  expect(redacted(variables, text)).toBe(expected);
});

test('no value is left, however they overlap', () => {
  const word = (minLength) => fc.string({ unit: fc.constantFrom('a', 'b'), minLength, maxLength: 6 });
  const check = (A, B, between) => {
    const text = redacted({ A, B }, A + between + B + A);
    expect([A, B].filter((value) => text.includes(value))).toEqual([]);
  };
  fc.assert(fc.property(word(4), word(4), word(0), check), { seed: 3, numRuns: 300 });
});
