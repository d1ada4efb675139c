// Which part of a picture a window shows. All lengths are in pixels.
import { clamp, type Point, type Rectangle, type Size } from '../../base/geometry.ts';
import type { Shape } from '../../base/picture-source.ts';

/** In per cent of the picture's pixels. A zoom's come on top of the correction for oblong pixels. */
export type Factors = Point;

export const factorRange = { least: 10, most: 1000 };

export interface View {
  readonly window: Size;
  /** `fit` fills the window. With `upTo`, only a picture that would be too large at those is fitted. */
  readonly zoom: Factors | 'fit' | { readonly upTo: Factors };
  /** The pixel in the middle of the window; by default, that in the middle of the picture. */
  readonly centre?: Point | undefined;
}

export interface Placement {
  readonly factors: Factors;
  readonly centre: Point;
  /** The part of the scaled picture that is in view, where it lies in the window, and where the centre does. */
  readonly region: Rectangle;
  readonly offset: Point;
  readonly crosshair: Point;
}

const stretchOf = (aspect: number): [number, number] => [
  Math.max(1, aspect),
  Math.max(1, 1 / aspect),
];

/** The zoom at which a picture is drawn by these factors. */
export function zoomOf({ aspect }: Shape, { x, y }: Factors): Factors {
  const [wide, tall] = stretchOf(aspect);
  return { x: x / wide, y: y / tall };
}

export function factorsOf({ width, height, aspect }: Shape, { window, zoom }: View): Factors {
  const [wide, tall] = stretchOf(aspect);
  if (zoom !== 'fit' && 'x' in zoom) return { x: zoom.x * wide, y: zoom.y * tall };
  const fitting = 100 * Math.min(window.width / (width * wide), window.height / (height * tall));
  if (zoom !== 'fit') {
    const [x, y] = [zoom.upTo.x * wide, zoom.upTo.y * tall];
    if (x * width <= 100 * window.width && y * height <= 100 * window.height) return { x, y };
  }
  // A whole multiple keeps all pixels alike.
  const factor = fitting >= 200 ? fitting - (fitting % 100) : fitting;
  return { x: factor * wide, y: factor * tall };
}

function along(length: number, window: number, factor: number, wanted: number | undefined) {
  const scaled = Math.max(1, Math.round((length * factor) / 100));
  const centre = clamp(Math.round(wanted ?? length >> 1), 0, length - 1);
  const middle = Math.min(scaled - 1, Math.floor(((centre + 0.5) * factor) / 100));
  const origin = wanted === undefined ? Math.ceil((scaled - window) / 2) : middle - (window >> 1);
  const start = Math.max(0, origin);
  return {
    centre,
    start,
    count: Math.min(scaled, origin + window) - start,
    offset: start - origin,
    mark: middle - origin,
  };
}

export function place(shape: Shape, view: View): Placement {
  const factors = factorsOf(shape, view);
  const x = along(shape.width, view.window.width, factors.x, view.centre?.x);
  const y = along(shape.height, view.window.height, factors.y, view.centre?.y);
  return {
    factors,
    centre: { x: x.centre, y: y.centre },
    region: { x: x.start, y: y.start, width: x.count, height: y.count },
    offset: { x: x.offset, y: y.offset },
    crosshair: { x: x.mark, y: y.mark },
  };
}
