import fc from 'fast-check';
import { expect, test } from 'vitest';
import { radixSort } from '../../source/places/radix-sort.ts';

test('keys come out in byte order, with ties as the caller breaks them', () => {
  const key = fc.array(fc.constantFrom(0, 1, 97, 255), { maxLength: 5 });
  fc.assert(
    fc.property(fc.array(key, { maxLength: 400, size: 'max' }), fc.nat(300), (tails, shared) => {
      const keys = tails.map((tail) =>
        Buffer.concat([Buffer.alloc(shared % 3 ? 0 : shared, 7), Buffer.from(tail)]),
      );
      const offsets = new Uint32Array(keys.length + 1);
      for (const [index, { length }] of keys.entries())
        offsets[index + 1] = offsets[index] + length;
      const latestFirst = (first, second) => second - first;
      const expected = [...keys.keys()].sort(
        (first, second) => keys[first].compare(keys[second]) || latestFirst(first, second),
      );
      expect([...radixSort({ bytes: Buffer.concat(keys), offsets }, latestFirst)]).toEqual(
        expected,
      );
    }),
  );
});
