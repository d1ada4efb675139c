import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clustersOf, glyphsOf, sanitize } from '../../source/base/glyphs.ts';
import { clusters, oddText } from '../support/odd-text.ts';

const runs = { numRuns: 800 };

test('no control character, direction override or stray byte ever comes out', () => {
  fc.assert(
    fc.property(oddText, (text) => {
      expect(sanitize(text)).not.toMatch(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/u);
      for (const glyph of glyphsOf(text)) {
        expect(glyph.text).toMatch(/^[^\p{M}\p{Cf}]/u);
        expect([1, 2]).toContain(glyph.width);
      }
    }),
    runs,
  );
});

test('no letter is hidden by what stands before it', () => {
  fc.assert(
    fc.property(oddText, (text) => sanitize(`${text}q\u0301`).includes('q')),
    runs,
  );
});

test('text is laid out the same whatever else is on its line', () => {
  fc.assert(
    fc.property(oddText, (text) => {
      expect(glyphsOf(`${text}\0e\u0301`).slice(0, -3)).toEqual(glyphsOf(text));
    }),
    runs,
  );
});

test('clusters are found whole', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...clusters)), (parts) => {
      expect(clustersOf(parts.join(''))).toEqual(parts);
    }),
  );
});

test.each([
  ['a', 1],
  ['é', 1],
  ['e\u0301', 1],
  ['日', 2],
  ['ｱ', 1],
  ['😀', 2],
  ['👩\u200d🔬', 2],
  ['👍🏽', 2],
  ['☝🏽', 2],
  ['❤', 1],
  ['❤\ufe0f', 2],
  ['🇳🇴', 2],
  ['ที่', 1],
  ['น้ำ', 2],
  ['\u1112\u1161\u11ab', 2],
  ['─', 1],
])('%s is one glyph of width %i', (text, width) => {
  expect(glyphsOf(text)).toEqual([{ text, width, index: 0, placeholder: false }]);
});

test.each([
  ['a\x1b[1mb', 'a^[[1mb'],
  ['\r\n', '^M^J'],
  ['\x7f', '^?'],
  ['a\udcfe', 'a<FE>'],
  ['\x9b', '<009B>'],
  ['a\u202eb', 'a<202E>b'],
  ['\u0301', '◌\u0301'],
  ['\udcfe\u0301', '<FE>◌\u0301'],
])('%j is shown as %s', (text, shown) => expect(sanitize(text)).toBe(shown));

test('a pile of marks is cut short', () => {
  expect(sanitize(`a${'\u0301'.repeat(500)}`)).toHaveLength(12);
});
