// Pictures that are spelt out in tooltypes, seven bits to a character.
import type { Bitmap } from '../../../base/bitmap.ts';
import { checkImageSize, damagedIcon } from '../icon.ts';
import { BitReader, indexedBitmap, paletteOf } from './bits.ts';

function unitsOf(line: string): number[] {
  return [...Buffer.from(line, 'latin1')].flatMap((code) => {
    if (code > 0xd0) return new Array<number>(code - 0xd0).fill(0);
    return code < 0xa0 ? code - 0x20 : code - 0x51;
  });
}

/** Uses up whole lines, since the bits left over at the end of each mean nothing. */
function takeValues(lines: string[], count: number, bits: number): number[] {
  const values: number[] = [];
  while (values.length < count) {
    const line = lines.shift();
    if (line === undefined) throw damagedIcon();
    const reader = new BitReader(unitsOf(line.slice(0, 256)), 7);
    while (values.length < count && reader.has(bits)) values.push(reader.read(bits));
  }
  return values;
}

function decodePicture([first = '', ...others]: readonly string[]): Bitmap {
  const [width = 0, height = 0, high = 0, low = 0] = [1, 2, 3, 4].map(
    (index) => first.charCodeAt(index) - 33,
  );
  const colors = high * 64 + low;
  checkImageSize(width, height);
  if (!(colors > 0)) throw damagedIcon();
  const lines = [first.slice(5), ...others];
  const palette = paletteOf(takeValues(lines, 3 * colors, 8));
  const indexes = takeValues(lines, width * height, Math.max(1, Math.ceil(Math.log2(colors))));
  return indexedBitmap({ width, height }, indexes, palette, first.startsWith('B') ? 0 : -1);
}

export function decodeNewIcon(toolTypes: readonly string[]): Bitmap[] {
  return ['IM1=', 'IM2=']
    .map((name) => toolTypes.flatMap((line) => (line.startsWith(name) ? line.slice(4) : [])))
    .filter(({ length }) => length > 0)
    .map(decodePicture);
}
