import type { Size } from '../../../base/geometry.ts';
import { needsProgram } from '../../../previews/picture-kind.ts';
import { drawBitmap } from '../../../terminal/half-blocks.ts';
import type { Reader } from '../../state/reader.ts';
import type { Decoded } from '../../state/state.ts';
import type { Brush } from '../ink/surface.tsx';
import { paintRemark } from './list.ts';

export const describeShape = ({ width, height }: Size): string => `${width}×${height}`;

/** What stands in place of a file's text: nothing if it is no picture, and no content while it is being decoded. */
export function pictureFor(
  { path, excerpt }: Reader,
  decoded: Decoded | undefined,
): Omit<Decoded, 'path'> | undefined {
  const own = decoded?.path === path ? decoded : undefined;
  return !excerpt.picture || (own?.error && needsProgram(excerpt.picture.kind))
    ? undefined
    : (own ?? pending);
}

const pending = {};

/** The half blocks are drawn in any case; they show while something lies over the terminal's own picture. */
export function paintPicture(
  brush: Brush,
  { picture, error }: Omit<Decoded, 'path'>,
  indent: number,
  centred: boolean,
): void {
  const { canvas, theme } = brush;
  if (error) paintRemark(brush, error);
  if (!picture) return;
  const { bitmap, offset, graphic } = picture;
  drawBitmap(
    canvas,
    bitmap,
    { x: indent + offset.x, y: centred ? offset.y & ~1 : 0 },
    theme.display,
    theme.light,
  );
  if (!graphic || graphic.width > canvas.width - indent || graphic.height > canvas.height) return;
  const x = indent + ((canvas.width - indent - graphic.width) >> 1);
  canvas.graphic = { graphic, x, y: centred ? (canvas.height - graphic.height) >> 1 : 0 };
}
