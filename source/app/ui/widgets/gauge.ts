import type { Brush } from '../ink/surface.tsx';

/** Draws a bar that is filled to a fraction, and returns the column after it. */
export function paintGauge(
  { canvas, theme }: Brush,
  x: number,
  width: number,
  fraction: number,
  y = 0,
): number {
  const halves = Math.floor(fraction * width * 2);
  canvas.text(x, y, '░'.repeat(width), theme.styles.muted);
  canvas.text(x, y, '█'.repeat(halves >> 1) + '▌'.repeat(halves & 1), theme.styles.accent);
  return x + width;
}
