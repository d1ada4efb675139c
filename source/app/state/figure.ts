import type { Bitmap } from '../../base/bitmap.ts';
import type { Point, Size } from '../../base/geometry.ts';
import type { CommandName } from './invocation.ts';

/** A picture beside the rows of a form. With `scroll` it keeps its size, and else it is shrunk to fit. */
export interface Figure {
  readonly bitmap: Bitmap;
  readonly aspect: number;
  readonly scale: Point;
  readonly scroll: Point | undefined;
  readonly caption: string;
  /** The command that the wheel runs, with `up` or `down`. */
  readonly onWheel: CommandName;
}

export function figureSize({ bitmap, aspect, scale }: Figure): Size {
  return {
    width: Math.max(1, Math.round(bitmap.width * scale.x)),
    height: Math.max(1, Math.round((bitmap.height * scale.y) / aspect)),
  };
}
