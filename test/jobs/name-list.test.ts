import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBytes } from '../../source/base/bytes.ts';
import { decodeUserText } from '../../source/base/encodings.ts';
import { NameList } from '../../source/jobs/name-list.ts';

test('a list that is saved unchanged renames nothing, whatever the names', () => {
  const pieces = [
    '\\',
    'n',
    'x',
    '41',
    '\n',
    '\r',
    ' ',
    '\t',
    '\xff',
    '\xc3\xa9',
    '\xef\xbb\xbf',
    '\xc2\x85',
  ];
  const name = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1 });
  fc.assert(
    fc.property(fc.uniqueArray(name, { minLength: 1 }), (names) => {
      const list = new NameList(
        names.map((own) => `/d/${decodeBytes(Buffer.from(own, 'latin1'))}`),
      );
      expect(list.renamesIn(decodeUserText(Buffer.from(list.text())))).toEqual([]);
    }),
  );
});

test('entries of several folders are named from the folder that holds them all', () => {
  const list = new NameList(['/d/x/a', '/d/y/b']);
  expect(list.text()).toBe('x/a\ny/b\n');
  expect(list.renamesIn('x/a\nz/\\xFF\\q\n\n')).toEqual([['/d/y/b', '/d/z/\udcff\\q']]);
});

test.for([
  ['a\n', 'one line for each name: 2, not 1'],
  ['\nb\n', 'Line 1: The name is empty'],
  ['a\n..\n', 'Line 2: ".." cannot be a name'],
  ['a\nx/\n', 'cannot be a name'],
  [`a\n${'é'.repeat(128)}\n`, 'at most 255 bytes'],
])('%j is refused', ([text, reason]) => {
  expect(() => new NameList(['/d/a', '/d/b']).renamesIn(text)).toThrow(reason);
});
