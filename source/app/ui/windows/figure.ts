import { clamp } from '../../../base/geometry.ts';
import { resample } from '../../../base/resample.ts';
import { textWidth, truncate } from '../../../base/text-width.ts';
import { fittedIcon } from '../../../previews/pictures/icons/scaling.ts';
import { drawBitmap } from '../../../terminal/half-blocks.ts';
import { type Figure, figureSize } from '../../state/figure.ts';
import type { Brush } from '../ink/surface.tsx';

export function paintFigure({ canvas, theme, run }: Brush, figure: Figure | undefined): void {
  const box = { width: canvas.width - 1, height: 2 * (canvas.height - 1) };
  if (!figure || box.width < 1 || box.height < 1) return;
  const { aspect, scale, scroll } = figure;
  const whole = figureSize(figure);
  const [width, height] = [Math.min(whole.width, box.width), Math.min(whole.height, box.height)];
  const bitmap = scroll
    ? resample(
        figure.bitmap,
        { x: scale.x, y: scale.y / aspect },
        {
          x: clamp(scroll.x, 0, whole.width - width),
          y: clamp(scroll.y, 0, whole.height - height),
          width,
          height,
        },
      )
    : fittedIcon(figure.bitmap, aspect, scale, box);
  const offset = { x: (box.width - bitmap.width) >> 1, y: 0 };
  drawBitmap(canvas, bitmap, offset, theme.display, theme.light, scroll ? 'chequer' : 'cut-out');
  const caption = truncate(figure.caption, box.width);
  const x = (box.width - textWidth(caption)) >> 1;
  canvas.text(x, Math.ceil(bitmap.height / 2), caption, theme.styles.muted);
  if (scroll) canvas.onWheel = (direction) => run([figure.onWheel, direction]);
}
