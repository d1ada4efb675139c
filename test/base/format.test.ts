import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDate, formatMode, formatSize } from '../../source/base/format.ts';
import { formatCount, message, plural } from '../../source/base/messages.ts';

test.each([
  [0, '0 B'],
  [999, '999 B'],
  [1000, '1.0 kB'],
  [9949, '9.9 kB'],
  [9950, '10 kB'],
  [999_499, '999 kB'],
  [999_500, '1.0 MB'],
  [5e9, '5.0 GB'],
  [2 ** 63, '9.2 EB'],
])('%d bytes are %s', (bytes, text) => expect(formatSize(bytes)).toBe(text));

test('a size takes at most six cells and is nearly exact', () => {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 99_999 }), fc.nat(14), (digits, power) => {
      const bytes = digits * 10 ** power;
      const text = formatSize(bytes);
      const [value, unit] = text.split(' ');
      expect(text.length).toBeLessThanOrEqual(6);
      expect(Math.abs((value * 1000 ** units.indexOf(unit)) / bytes - 1)).toBeLessThan(0.06);
    }),
  );
});

test('dates are in local time, and an impossible one is a question mark', () => {
  expect(formatDate(new Date(1969, 6, 5, 3, 7).getTime())).toBe('1969-07-05 03:07');
  expect(formatDate(1e18)).toBe('?');
});

test.each([
  [0o100644, '-rw-r--r--'],
  [0o041777, 'drwxrwxrwt'],
  [0o104755, '-rwsr-xr-x'],
  [0o107000, '---S--S--T'],
  [0o120777, 'lrwxrwxrwx'],
  [0o010600, 'prw-------'],
  [0o140700, 'srwx------'],
  [0o020060, 'c---rw----'],
  [0o060004, 'b------r--'],
])('mode %i is %s', (mode, text) => expect(formatMode(mode)).toBe(text));

test('values are filled into a message once', () => {
  expect(message('{a} and {b}', { a: '{b}$&', b: 0 })).toBe('{b}$& and 0');
});

test('counts are grouped, and choose their wording', () => {
  expect([999, 1000, 1234567].map(formatCount)).toEqual(['999', '1,000', '1,234,567']);
  expect([1, 2000].map((count) => plural(count, 'one', '{count} more'))).toEqual([
    'one',
    '2,000 more',
  ]);
});
