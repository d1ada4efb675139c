import type { Bitmap } from '../../../base/bitmap.ts';
import type { Point, Size } from '../../../base/geometry.ts';
import { resample } from '../../../base/resample.ts';

export function scaled(bitmap: Bitmap, scale: Point): Bitmap {
  const width = Math.max(1, Math.round(bitmap.width * scale.x));
  const height = Math.max(1, Math.round(bitmap.height * scale.y));
  const exact = { x: width / bitmap.width, y: height / bitmap.height };
  return resample(bitmap, exact, { x: 0, y: 0, width, height });
}

/** With square pixels and stretched by `scale`, then shrunk as far as the box needs. */
export function fittedIcon(bitmap: Bitmap, aspect: number, scale: Point, box: Size): Bitmap {
  const [x, y] = [scale.x, scale.y / aspect];
  const share = Math.min(1, box.width / (bitmap.width * x), box.height / (bitmap.height * y));
  return scaled(bitmap, { x: x * share, y: y * share });
}
