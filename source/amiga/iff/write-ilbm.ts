import type { Bitmap } from '../../base/bitmap.ts';
import { colorsOf } from '../icons/images/bits.ts';
import { chunk } from './chunks.ts';

const mostIndexed = 256;
/** A pixel's height in the header, where its shape is two whole numbers. */
const unit = 20;

/** Uncompressed, with a palette where 256 colours are enough, and a mask where pixels are clear. */
export function encodeIlbm(bitmap: Bitmap, aspect: number): Buffer {
  const { width, height } = bitmap;
  const colors = colorsOf(bitmap);
  const palette = [...new Set(colors)].filter((color) => color >= 0);
  const indexed = palette.length <= mostIndexed;
  const planes = indexed ? Math.max(1, Math.ceil(Math.log2(palette.length))) : 24;
  const masks = Number(colors.includes(-1));
  const indexes = new Map(palette.map((color, index) => [color, index]));
  // Without a palette, the planes hold red first.
  const bitsOf = (color: number): number =>
    indexed ? (indexes.get(color) ?? 0) : (color >> 16) | (color & 0xff00) | ((color & 255) << 16);

  const rowBytes = 2 * Math.ceil(width / 16);
  const body = Buffer.alloc(rowBytes * (planes + masks) * height);
  for (const [pixel, color] of colors.entries()) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const value = color < 0 ? 0 : bitsOf(color) | (masks << planes);
    for (let plane = 0; value >> plane; plane++) {
      const at = (y * (planes + masks) + plane) * rowBytes + (x >> 3);
      body[at] = (body[at] ?? 0) | (((value >> plane) & 1) << (7 - (x & 7)));
    }
  }

  const header = Buffer.alloc(20);
  for (const at of [0, 16]) header.writeUInt32BE(width * 0x10000 + height, at);
  header.set([planes, masks], 8);
  header.set([Math.round(unit * aspect), unit], 14);
  const colorMap = Buffer.alloc(indexed ? 3 << planes : 0);
  if (indexed) for (const [color, index] of indexes) colorMap.writeUIntBE(color, 3 * index, 3);
  return chunk(
    'FORM',
    Buffer.from('ILBM'),
    chunk('BMHD', header),
    // Saying "no special mode" keeps readers from taking six planes for HAM or half-bright.
    ...(indexed ? [chunk('CMAP', colorMap), chunk('CAMG', Buffer.alloc(4))] : []),
    chunk('BODY', body),
  );
}
