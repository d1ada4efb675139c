import { message } from '../../../base/messages.ts';
import { truncate } from '../../../base/text-width.ts';
import { drawBitmap } from '../../../terminal/half-blocks.ts';
import { attributes } from '../../../terminal/style.ts';
import type { IconBand } from '../../state/pages.ts';
import type { Brush } from '../ink/surface.tsx';

/** The previewed entry's icon, with what it says beside it. */
export function paintIconBand({ canvas, theme }: Brush, band: IconBand | undefined): void {
  if (!band) return;
  const { bitmap, fields } = band;
  canvas.text(1, 0, '─'.repeat(Math.max(0, canvas.width - 1)), theme.styles.border);
  if (bitmap) drawBitmap(canvas, bitmap, { x: 1, y: 2 }, theme.display, theme.light, 'cut-out');
  if (!fields) return;
  const x = bitmap ? bitmap.width + 3 : 1;
  const title = fields.kind ? message('{kind} icon', { kind: fields.kind }) : message('Icon');
  const tool = fields.defaultTool ? [`» ${fields.defaultTool}`] : [];
  for (const [y, line] of [title, ...tool, ...fields.toolTypes].slice(0, canvas.height).entries()) {
    const style =
      y === 0 ? { attributes: attributes.bold } : y > tool.length ? theme.styles.muted : {};
    canvas.text(x, y + 1, truncate(line, canvas.width - x), style);
  }
}
