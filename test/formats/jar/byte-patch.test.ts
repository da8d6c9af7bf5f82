import fc from 'fast-check';
import { applyPatch, patchBetween } from '../../../src/formats/jar/byte-patch.ts';
import { exampleClasses } from '../../support/folders.ts';

test('a patch gives the target, however the two are put together', () => {
  const pieces = fc.array(fc.uint8Array({ maxLength: 40, size: 'max' }), { minLength: 6, maxLength: 6 });
  const order = fc.array(fc.nat(5));
  fc.assert(
    fc.property(pieces, order, order, (all, ...orders) => {
      const [source, target] = orders.map((each) => Buffer.concat(each.map((index) => all[index])));
      return applyPatch(source, patchBetween(source, target)).equals(target);
    }),
  );
});

test('it is short for a small edit', () => {
  const original = exampleClasses['com/example/Demo.class'];
  const edited = Buffer.concat([
    original.subarray(0, 900),
    Buffer.from('a constant'),
    original.subarray(902),
  ]);
  expect(JSON.stringify(patchBetween(edited, original)).length).toBeLessThan(50);
});
