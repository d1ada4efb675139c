// What can be done to an icon. Each edit gives the whole file anew.

import { withFields } from '../../../amiga/icons/fields.ts';
import type { IconFields, IconImages } from '../../../amiga/icons/icon.ts';
import { colorsOf } from '../../../amiga/icons/images/bits.ts';
import { darkAndLight, readImages, withImages } from '../../../amiga/icons/images/images.ts';
import { type Bitmap, setPixel } from '../../../base/bitmap.ts';
import { fittedIcon } from './scaling.ts';

interface Recoloring {
  /** The number of one picture; else it is all of them. */
  readonly only?: number | undefined;
}

export type IconEdit =
  | { readonly edit: 'fields'; readonly fields: Partial<IconFields> }
  | { readonly edit: 'images'; readonly images: IconImages }
  | { readonly edit: 'flip-x' | 'flip-y' | 'exchange' }
  | (Recoloring & { readonly edit: 'remap' })
  | (Recoloring & {
      readonly edit: 'swap' | 'replace';
      readonly colors: readonly [number, number];
    });

/** The most that the format of colour icons can hold. */
export const largestImage = { width: 256, height: 256 };

function flipped(bitmap: Bitmap, across: boolean): Bitmap {
  const { width, height } = bitmap;
  const pixels = new Uint8Array(bitmap.pixels.length).map((_, at) => {
    const [x, y] = [(at >> 2) % width, Math.floor((at >> 2) / width)];
    const source = across ? y * width + width - 1 - x : (height - 1 - y) * width + x;
    return bitmap.pixels[4 * source + (at & 3)] ?? 0;
  });
  return { width, height, pixels };
}

function recolored(bitmap: Bitmap, [from, to]: readonly [number, number], swaps: boolean): Bitmap {
  const result = { ...bitmap, pixels: new Uint8Array(bitmap.pixels) };
  for (const [pixel, color] of colorsOf(bitmap).entries()) {
    const alpha = bitmap.pixels[4 * pixel + 3];
    if (color === from) setPixel(result, pixel, to, alpha);
    else if (color === to && swaps) setPixel(result, pixel, from, alpha);
  }
  return result;
}

function withEach(bytes: Buffer, images: IconImages, change: (frame: Bitmap) => Bitmap): Buffer {
  const [first, ...others] = images.frames;
  const bounded = (frame: Bitmap): Bitmap =>
    fittedIcon(change(frame), 1, { x: 1, y: 1 }, largestImage);
  return withImages(bytes, { ...images, frames: [bounded(first), ...others.map(bounded)] });
}

export function edited(bytes: Buffer, edit: IconEdit): Buffer {
  if (edit.edit === 'fields') return withFields(bytes, edit.fields);
  if (edit.edit === 'images') return withEach(bytes, edit.images, (frame) => frame);
  const images = readImages(bytes);
  if (edit.edit === 'remap' || 'colors' in edit) {
    const colors = 'colors' in edit ? edit.colors : darkAndLight(bytes);
    const spared = edit.only === undefined ? [] : images.frames.toSpliced(edit.only, 1);
    return withEach(bytes, images, (frame) =>
      spared.includes(frame) ? frame : recolored(frame, colors, edit.edit !== 'replace'),
    );
  }
  if (edit.edit === 'exchange') {
    const [normal, selected] = images.frames;
    return withEach(bytes, images, (frame) => (frame === normal ? (selected ?? normal) : normal));
  }
  return withEach(bytes, images, (frame) => flipped(frame, edit.edit === 'flip-x'));
}
