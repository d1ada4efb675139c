import fc from 'fast-check';
import { expect, test } from 'vitest';
import { asBuffer, decodeBytes, decodeLatin1Bytes, encodeBytes } from '../../source/base/bytes.ts';

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.string({ unit: 'binary', maxLength: 3 }).map((text) => Buffer.from(text)),
  fc
    .constantFrom('efbfbd', 'efbbbf', 'eda080', 'edb280', 'c080', 'f09f98', 'f4908080')
    .map((hex) => Buffer.from(hex, 'hex')),
);
const bytes = fc.array(piece).map((pieces) => Buffer.concat(pieces));

test('any bytes come back unchanged, also by way of Latin-1 and JSON', () => {
  fc.assert(
    fc.property(bytes, (original) => {
      const text = decodeBytes(original);
      expect(encodeBytes(JSON.parse(JSON.stringify(text)))).toEqual(original);
      expect(decodeLatin1Bytes(original.toString('latin1'))).toBe(text);
    }),
    { numRuns: 500 },
  );
});

test('valid text is decoded as itself', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(decodeBytes(Buffer.from(`${text}\ufffd`))).toBe(`${text}\ufffd`);
    }),
  );
});

test.each([
  ['61ff', 'a\udcff'],
  ['c3a9e9', 'é\udce9'],
  ['e28261', '\udce2\udc82a'],
  ['eda080', '\udced\udca0\udc80'],
  ['f09f93bfff', '📿\udcff'],
])('only the bad bytes of %s are escaped', (hex, text) => {
  expect(decodeBytes(Buffer.from(hex, 'hex'))).toBe(text);
});

test('a view keeps its place in the memory it shares', () => {
  expect([...asBuffer(Uint8Array.of(1, 2, 3, 4).subarray(1, 3))]).toEqual([2, 3]);
});
