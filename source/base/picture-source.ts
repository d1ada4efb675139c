import type { Bitmap } from './bitmap.ts';
import { Refusal } from './errors.ts';
import type { Rectangle, Size } from './geometry.ts';
import { formatCount, message } from './messages.ts';
import { resample } from './resample.ts';

export interface Shape extends Size {
  /** A pixel's width over its height. */
  readonly aspect: number;
}

/** An open picture. Large ones are never held whole. */
export interface Source extends Shape {
  /** A drawing, which can also be had larger than its nominal size. */
  readonly scalable?: boolean;
  /** A part of the picture as it is when shrunk to `whole`. */
  part(whole: Size, region: Rectangle): Promise<Bitmap>;
}

const mostPixels = 16_384 ** 2;

export function damagedPicture(): Refusal {
  return new Refusal(message('The picture is damaged or cut off'));
}

export function checkSize({ width, height }: Size): void {
  if (!(width > 0 && height > 0)) throw damagedPicture();
  if (width * height <= mostPixels) return;
  const size = `${formatCount(width)}×${formatCount(height)}`;
  throw new Refusal(message('The picture is {size}, above the limit of 268 megapixels', { size }));
}

export function sourceOver(bitmap: Bitmap, aspect = 1): Source {
  const { width, height } = bitmap;
  return {
    width,
    height,
    aspect,
    part: async (whole, region) =>
      resample(bitmap, { x: whole.width / width, y: whole.height / height }, region),
  };
}
