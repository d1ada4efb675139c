import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeUserText, guessUnicode } from '../../source/base/encodings.ts';

const text = '# Größe und Café\nsort = "size"\n';

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-16le', false],
  ['utf-16be', false],
  ['latin1', false],
])('text saved as %s (mark: %s) is read with any line end', (encoding, addBOM) => {
  for (const end of ['\n', '\r\n', '\r']) {
    expect(decodeUserText(iconv.encode(text.replaceAll('\n', end), encoding, { addBOM }))).toBe(
      text,
    );
  }
});

test.each(['utf-32le', 'utf-32be'])('%s is refused by name rather than misread', (encoding) => {
  expect(() => decodeUserText(iconv.encode(text, encoding, { addBOM: true }))).toThrow(/UTF-32/);
});

test('a line in Latin-1 leaves the UTF-8 of the others alone', () => {
  const bytes = Buffer.concat([Buffer.from('# déjà\n', 'latin1'), Buffer.from(text)]);
  expect(decodeUserText(bytes)).toBe(`# déjà\n${text}`);
});

test('half a character at the end is forgiven only where the bytes were cut', () => {
  const head = Buffer.from('ab😀').subarray(0, -1);
  expect([guessUnicode(head, true)?.encoding, guessUnicode(head, false)]).toEqual([
    'utf-8',
    undefined,
  ]);
});

test('a table of small numbers is not taken for UTF-16', () => {
  expect(
    guessUnicode(Buffer.from(Uint16Array.of(1, 2, 3, 4, 200, 5).buffer), false),
  ).toBeUndefined();
});
