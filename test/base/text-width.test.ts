import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  rowStarts,
  textWidth,
  truncate,
  truncateName,
  truncateStart,
} from '../../source/base/text-width.ts';
import { clusters, oddText, unprintable } from '../support/odd-text.ts';

const parts = fc.array(fc.constantFrom(...clusters, ...unprintable), {
  maxLength: 20,
  size: 'max',
});

function borders(pieces) {
  return Array.from(
    { length: pieces.length + 1 },
    (_, count) => pieces.slice(0, count).join('').length,
  );
}

test('shortened text never exceeds the width', () => {
  fc.assert(
    fc.property(oddText, fc.nat(20), fc.nat(20), (text, width, tail) => {
      expect(textWidth(truncate(text, width, tail))).toBeLessThanOrEqual(width);
    }),
    { numRuns: 2000 },
  );
});

test('shortening keeps whole clusters from both ends, and leaves alone what fits', () => {
  fc.assert(
    fc.property(parts, fc.integer({ min: 1, max: 30 }), fc.nat(12), (pieces, width, kept) => {
      const text = pieces.join('');
      const short = truncate(text, width, kept);
      expect(short === text).toBe(textWidth(text) <= width);
      const [head, tail = ''] = short.split('…');
      expect(text.startsWith(head) && text.endsWith(tail)).toBe(true);
      expect(borders(pieces)).toContain(head.length);
      expect(borders(pieces)).toContain(text.length - tail.length);
    }),
    { numRuns: 500 },
  );
});

test('names keep their end, and paths lose their start', () => {
  expect(truncateName('holiday-by-the-sea-0042.jpeg', 21)).toBe('holiday-by-th…42.jpeg');
  expect(truncateStart('/one/two/three', 8)).toBe('…o/three');
  expect([4, 5].map((width) => truncate('日本語です', width))).toEqual(['日…', '日本…']);
});

test('wrapped rows are full, fit, and break between clusters', () => {
  fc.assert(
    fc.property(parts, fc.integer({ min: 1, max: 15 }), (pieces, width) => {
      const expected = [0];
      let used = 0;
      for (const [index, piece] of pieces.entries()) {
        if (used > 0 && used + textWidth(piece) > width) {
          expected.push(borders(pieces)[index]);
          used = 0;
        }
        used += textWidth(piece);
      }
      expect(rowStarts(pieces.join(''), width)).toEqual(expected);
    }),
    { numRuns: 500 },
  );
});

test('plain text wraps at the width, and an empty line has one row', () => {
  expect([rowStarts('abcdef', 3), rowStarts('', 3), rowStarts('ab', 0)]).toEqual([
    [0, 3],
    [0],
    [0, 1],
  ]);
});
