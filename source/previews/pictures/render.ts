import type { Bitmap } from '../../base/bitmap.ts';
import { clamp, type Point, type Rectangle, type Size } from '../../base/geometry.ts';
import type { Shape } from '../../base/picture-source.ts';
import { resample } from '../../base/resample.ts';
import type { Placement } from './view.ts';

/** Some of a picture's pixels: a region of it as it is when shrunk to `whole`. */
export interface Patch {
  readonly whole: Size;
  readonly region: Rectangle;
  readonly bitmap: Bitmap;
}

export interface Rendering extends Placement {
  readonly shape: Shape;
  readonly bitmap: Bitmap;
  /** Red, green, blue and alpha at the centre; in a shrunk patch, the average round it. */
  readonly color: readonly number[];
  readonly exact: boolean;
}

function scaleOf(shape: Size, whole: Size, { factors }: Placement): Point {
  return {
    x: (factors.x * shape.width) / (100 * whole.width),
    y: (factors.y * shape.height) / (100 * whole.height),
  };
}

/** The region of the picture, shrunk to `whole`, that a placement shows. */
export function regionNeeded(shape: Size, whole: Size, placement: Placement): Rectangle {
  const { region } = placement;
  const scale = scaleOf(shape, whole, placement);
  const x = clamp(Math.floor(region.x / scale.x), 0, whole.width - 1);
  const y = clamp(Math.floor(region.y / scale.y), 0, whole.height - 1);
  return {
    x,
    y,
    width: clamp(Math.ceil((region.x + region.width) / scale.x), x + 1, whole.width) - x,
    height: clamp(Math.ceil((region.y + region.height) / scale.y), y + 1, whole.height) - y,
  };
}

export function render(
  shape: Shape,
  placement: Placement,
  { whole, region, bitmap }: Patch,
): Rendering {
  const { centre, region: shown } = placement;
  const scale = scaleOf(shape, whole, placement);
  const within = { ...shown, x: shown.x - region.x * scale.x, y: shown.y - region.y * scale.y };
  const x = clamp(
    Math.floor((centre.x * whole.width) / shape.width) - region.x,
    0,
    bitmap.width - 1,
  );
  const y = clamp(
    Math.floor((centre.y * whole.height) / shape.height) - region.y,
    0,
    bitmap.height - 1,
  );
  const at = 4 * (y * bitmap.width + x);
  return {
    ...placement,
    shape: { width: shape.width, height: shape.height, aspect: shape.aspect },
    bitmap: resample(bitmap, scale, within),
    color: [...bitmap.pixels.subarray(at, at + 4)],
    exact: whole.width === shape.width && whole.height === shape.height,
  };
}
