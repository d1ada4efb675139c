import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foldName, parseQuery } from '../../source/base/patterns/query.ts';
import {
  decodeFacts,
  encodeFacts,
  mayHold,
  signatureOf,
} from '../../source/search/catalog/block.ts';
import { parseDate, parseSize } from '../../source/search/criteria.ts';

test.for([
  ['0', 0],
  ['500 B', 500],
  ['20k', 20_480],
  ['20kB', 20_000],
  ['1,5kB', 1500],
  ['1.5MiB', 1_572_864],
  [' 2 GB ', 2e9],
])('the size %j', ([text, bytes]) => {
  expect(parseSize(text)).toBe(bytes);
});

test.for(['', '-1', '1,500k', 'k', '1e3', '5 furlongs'])('%j is no size', (text) => {
  expect(() => parseSize(text)).toThrow('is not a size');
});

test.for([
  ['2026', new Date(2026, 0, 1).getTime()],
  ['2026-05-02', new Date(2026, 4, 2).getTime()],
  ['2026-05-02 18:30', new Date(2026, 4, 2, 18, 30).getTime()],
  ['2026-05-02T18:30:05Z', Date.UTC(2026, 4, 2, 18, 30, 5)],
  ['3d', 1e12 - 3 * 86_400_000],
])('the date %j', ([text, time]) => {
  expect(parseDate(text, 1e12)).toBe(time);
});

test.for(['', '2026-02-30', '2026-13-01', '02.05.2026', '2026-05-02 25:00', 'soon'])(
  '%j is no date',
  (text) => {
    expect(() => parseDate(text)).toThrow('is not a date');
  },
);

test('no signature or needle ever rules out a name that matches', () => {
  const name = fc.string({ unit: fc.constantFrom(...'abAB.é', 'e\u0301', '\udcff'), maxLength: 7 });
  const query = fc.string({
    unit: fc.constantFrom(...'ab*?.É', '{a,bb}', 'abab', '#?', '~(a)', '(a|)'),
    maxLength: 4,
  });
  let matched = 0;
  fc.assert(
    fc.property(name, query, fc.boolean(), (own, text, matchCase) => {
      const { accepts, prepare, needles } = parseQuery(text, { matchCase });
      if (!accepts(prepare(own))) return;
      matched++;
      const signature = signatureOf(foldName(`x\0${own}\0`), 2);
      expect(
        needles.some((needle) => foldName(own).includes(needle) && mayHold(signature, needle)),
      ).toBe(true);
    }),
    { numRuns: 3000 },
  );
  expect(matched).toBeGreaterThan(300);
  expect(mayHold(signatureOf('holiday\0', 100), 'invoice')).toBe(false);
});

test('sizes and times of any magnitude come back as they were', () => {
  const row = fc.tuple(
    fc.integer({ min: 0, max: 2 ** 52 }),
    fc.integer({ min: -(2 ** 40), max: 2 ** 40 }),
  );
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const [sizes, times] = [0, 1].map((column) => Float64Array.from(rows, (own) => own[column]));
      const bytes = encodeFacts({ kinds: new Uint8Array(rows.length), sizes, times }, rows.length);
      expect(decodeFacts(bytes, rows.length)).toMatchObject({ sizes, times });
    }),
  );
});
