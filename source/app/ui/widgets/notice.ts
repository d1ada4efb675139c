import { truncate } from '../../../base/text-width.ts';
import type { Notice } from '../../state/state.ts';
import type { Brush } from '../ink/surface.tsx';

/** A message names its subject first and its cause last, so a long one loses its middle. */
export function paintNotice(
  { canvas, theme }: Brush,
  { text, level }: Notice,
  x = 1,
  end = canvas.width,
): void {
  const room = end - x - 1;
  const style = level === 'error' ? theme.styles.error : theme.styles.accent;
  canvas.text(x, 0, truncate(text, room, Math.floor(room * 0.6)), style);
}
