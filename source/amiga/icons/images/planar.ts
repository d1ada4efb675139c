// The original pictures: planes of bits, whose colours were those of the Workbench.
import type { Bitmap } from '../../../base/bitmap.ts';
import { pictureHeadLength, planeRowLength } from '../classic.ts';
import { checkImageSize, damagedIcon } from '../icon.ts';
import { colorsOf, indexedBitmap } from './bits.ts';

const workbench1 = [0x0055aa, 0xffffff, 0x000022, 0xff8800];
const workbench2 = [0xaaaaaa, 0x000000, 0xffffff, 0x6688bb];
const multicolor = [0xee4444, 0x55dd55, 0x0044dd, 0xee9900];
const magicWorkbench = [
  0x959595, 0x000000, 0xffffff, 0x3b67a2, 0x7b7b7b, 0xafafaf, 0xaa907c, 0xffa997,
];

export const depthOf = (picture: Buffer): number => picture.readUInt16BE(8);

export function planarPalette(revision: number, depth: number): number[] {
  if (depth <= 2) return revision === 0 ? workbench1 : workbench2;
  return revision === 0 ? [...workbench1, ...multicolor] : magicWorkbench;
}

export function decodePlanar(picture: Buffer, revision: number): Bitmap {
  const [width, height, depth] = [
    picture.readUInt16BE(4),
    picture.readUInt16BE(6),
    depthOf(picture),
  ];
  checkImageSize(width, height);
  if (depth > 8) throw damagedIcon();
  const rowLength = planeRowLength(width);
  const indexes = new Uint8Array(width * height).map((_, pixel) => {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    let index = 0;
    for (let plane = 0; plane < depth; plane++) {
      const byte = picture[pictureHeadLength + (plane * height + y) * rowLength + (x >> 3)] ?? 0;
      index |= ((byte >> (7 - (x & 7))) & 1) << plane;
    }
    // On a deeper screen, the second four colours are the last four.
    return index & 7;
  });
  return indexedBitmap({ width, height }, indexes, planarPalette(revision, depth));
}

function nearest(color: number, palette: readonly number[]): number {
  const distances = palette.map((other) =>
    Math.hypot(...[16, 8, 0].map((shift) => ((color >> shift) & 255) - ((other >> shift) & 255))),
  );
  return distances.indexOf(Math.min(...distances));
}

export function encodePlanar(bitmap: Bitmap, revision: number, depth: number): Buffer {
  const { width, height } = bitmap;
  const palette = planarPalette(revision, depth);
  const rowLength = planeRowLength(width);
  const picture = Buffer.alloc(pictureHeadLength + rowLength * height * depth);
  for (const [index, value] of [width, height, depth, 0, 1].entries())
    picture.writeUInt16BE(value, 4 + 2 * index);
  picture[14] = (1 << depth) - 1;
  for (const [pixel, color] of colorsOf(bitmap).entries()) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const index = color < 0 ? 0 : nearest(color, palette);
    for (let plane = 0; plane < depth; plane++) {
      const byte = pictureHeadLength + (plane * height + y) * rowLength + (x >> 3);
      picture[byte] = (picture[byte] ?? 0) | (((index >> plane) & 1) << (7 - (x & 7)));
    }
  }
  return picture;
}
