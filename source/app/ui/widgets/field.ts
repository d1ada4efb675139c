import { textWidth, truncate, truncateStart } from '../../../base/text-width.ts';
import type { Field } from '../../state/field.ts';
import type { Brush } from '../ink/surface.tsx';

/** Draws a text field from column `x`, scrolled so that the caret is in view. Returns its end. */
export function paintField(
  { canvas }: Brush,
  x: number,
  { text, caret }: Field,
  y = 0,
  end = canvas.width,
): number {
  const room = end - x - 1;
  const after = text.slice(caret, caret + room * 4);
  const before = truncateStart(text.slice(0, caret), room - Math.min(textWidth(after), room >> 2));
  const caretColumn = canvas.text(x, y, before);
  canvas.caret = { x: Math.min(caretColumn, end - 1), y };
  return canvas.text(caretColumn, y, truncate(after, end - caretColumn));
}
