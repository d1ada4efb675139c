import sharp from 'sharp';
import { iffChunk } from './amiga-rules.ts';

/** `colorAt(x, y)` gives red, green, blue and perhaps alpha. */
export function drawn(width, height, colorAt) {
  const pixels = Buffer.alloc(width * height * 4, 255);
  for (let index = 0; index < width * height; index++)
    pixels.set(colorAt(index % width, Math.floor(index / width)), 4 * index);
  return sharp(pixels, { raw: { width, height, channels: 4 } });
}

export const flatPng = (color, size = 8) =>
  drawn(size, size, () => color)
    .png()
    .toBuffer();

export const words = (...numbers) => Buffer.from(Uint16Array.from(numbers).buffer).swap16();

/** `rows` hold each pixel's value. A mask is the plane above the last. */
export function ilbm({
  rows,
  planes,
  masking = 0,
  packed = false,
  chunky = false,
  aspect = [1, 1],
  chunks = {},
}) {
  const width = rows[0].length;
  const planeRow = (row, plane) => {
    const bytes = Buffer.alloc(2 * Math.ceil(width / 16));
    for (const [x, value] of row.entries())
      bytes[x >> 3] |= ((value >>> plane) & 1) << (7 - (x & 7));
    return bytes;
  };
  const stored = rows.flatMap((row) =>
    chunky
      ? Buffer.concat([Buffer.from(row)], width + (width % 2))
      : Array.from({ length: planes + Number(masking === 1) }, (_, plane) => planeRow(row, plane)),
  );
  const pack = (row) =>
    Buffer.from(
      row.every((byte) => byte === row[0])
        ? [128, 257 - row.length, row[0]]
        : [row.length - 1, ...row],
    );
  const header = [
    ...words(width, rows.length, 0, 0),
    planes,
    masking,
    Number(packed),
    0,
    ...words(1),
    ...aspect,
    ...words(320, 200),
  ];
  const all = { BMHD: header, ...chunks, BODY: Buffer.concat(packed ? stored.map(pack) : stored) };
  const parts = Object.entries(all).map(([id, data]) => iffChunk(id, Buffer.from(data)));
  return iffChunk('FORM', Buffer.concat([Buffer.from(chunky ? 'PBM ' : 'ILBM'), ...parts]));
}
