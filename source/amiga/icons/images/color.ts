// The IFF form behind an icon of OS 3.5 or later, with pictures in a palette or in true colour.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Bitmap } from '../../../base/bitmap.ts';
import { attempt } from '../../../base/errors.ts';
import type { Size } from '../../../base/geometry.ts';
import { chunk, chunksOf } from '../../iff/chunks.ts';
import { damagedIcon, type IconImages, word32 } from '../icon.ts';
import { BitReader, colorsOf, indexedBitmap, paletteOf } from './bits.ts';
import { decodePng } from './png.ts';

const headLength = 10;
const [usesTransparency, hasPalette] = [1, 2];

export const isColorForm = (bytes: Buffer): boolean =>
  /^FORM....ICON/s.test(bytes.toString('latin1', 0, 12));

/** ByteRun1, but on a stream of bits. */
function unpackRuns(bytes: Buffer, count: number, bits: number): number[] {
  const reader = new BitReader(bytes, 8);
  const values: number[] = [];
  while (values.length < count) {
    const control = reader.read(8);
    if (control > 128) values.push(...new Array<number>(257 - control).fill(reader.read(bits)));
    for (let left = control < 128 ? control + 1 : 0; left > 0 && values.length < count; left--)
      values.push(reader.read(bits));
  }
  return values;
}

function decodeIndexed(chunks: readonly Buffer[], size: Size): Bitmap[] {
  let palette: number[] = [];
  return chunks.map((data) => {
    if (data.length < headLength) throw damagedIcon();
    const [transparent, lastColor = 0, flags = 0, packed, palettePacked, bits = 0] = data;
    const end = headLength + data.readUInt16BE(6) + 1;
    const [picture, colors] = [data.subarray(headLength, end), data.subarray(end)];
    if (flags & hasPalette)
      palette = paletteOf(palettePacked ? unpackRuns(colors, 3 * (lastColor + 1), 8) : colors);
    const indexes = packed ? unpackRuns(picture, size.width * size.height, bits) : picture;
    return indexedBitmap(size, indexes, palette, flags & usesTransparency ? transparent : -1);
  });
}

/** Moves each pixel's bytes round: 1 brings the alpha from first to last, and 3 back. */
function rotated(pixels: Uint8Array, by: number): Uint8Array {
  return new Uint8Array(pixels.length).map((_, at) => pixels[(at & ~3) + ((at + by) & 3)] ?? 0);
}

function decodeTrueColor(data: Buffer, size: Size): Bitmap {
  const maxOutputLength = 4 * size.width * size.height;
  const bytes = attempt(() => inflateSync(data.subarray(headLength), { maxOutputLength }));
  if (bytes?.length !== maxOutputLength) throw damagedIcon();
  return { ...size, pixels: rotated(bytes, 1) };
}

export function decodeColorForm(form: Buffer): {
  frames: Bitmap[];
  generation: IconImages['generation'];
} {
  const chunks = chunksOf(form);
  if (chunks.some(({ whole }) => !whole)) throw damagedIcon();
  const named = (name: string): Buffer[] =>
    chunks.flatMap(({ id, data }) => (id === name ? [data] : [])).slice(0, 2);
  const [lastColumn = 0, lastRow = 0] = named('FACE')[0] ?? [];
  const size = { width: lastColumn + 1, height: lastRow + 1 };
  if (named('ARGB').length > 0)
    return { frames: named('ARGB').map((data) => decodeTrueColor(data, size)), generation: 'argb' };
  if (named('png ').length > 0) return { frames: named('png ').map(decodePng), generation: 'png' };
  return { frames: decodeIndexed(named('IMAG'), size), generation: 'color' };
}

const word16 = (value: number): Buffer => word32(value).subarray(2);

/** Nothing if it has more colours than a palette, or soft edges. */
function indexedChunk(bitmap: Bitmap): Buffer | undefined {
  const colors = colorsOf(bitmap);
  const palette = [...new Set(colors)];
  const soft = bitmap.pixels.some((byte, at) => at % 4 === 3 && byte % 255 !== 0);
  if (soft || palette.length > 256) return undefined;
  const transparent = palette.indexOf(-1);
  const flags = hasPalette | (transparent < 0 ? 0 : usesTransparency);
  const bits = Math.max(1, Math.ceil(Math.log2(palette.length)));
  return chunk(
    'IMAG',
    Buffer.of(Math.max(0, transparent), palette.length - 1, flags, 0, 0, bits),
    word16(colors.length - 1),
    word16(3 * palette.length - 1),
    Uint8Array.from(colors, (color) => palette.indexOf(color)),
    ...palette.map((color) => word32(Math.max(0, color)).subarray(1)),
  );
}

function trueColorChunk({ pixels }: Bitmap): Buffer {
  const packed = deflateSync(rotated(pixels, 3));
  return chunk('ARGB', word32(1), word32(packed.length - 1), word16(0), packed);
}

/** The frames must be of one size, at most 256 pixels each way. */
export function encodeColorForm(frames: IconImages['frames']): Buffer {
  const [{ width, height }] = frames;
  const indexed = frames.flatMap((frame) => indexedChunk(frame) ?? []);
  const face = chunk('FACE', Buffer.of(width - 1, height - 1, 1, 0x11), word16(3 * 256 - 1));
  const pictures = indexed.length === frames.length ? indexed : frames.map(trueColorChunk);
  return chunk('FORM', Buffer.from('ICON'), face, ...pictures);
}
