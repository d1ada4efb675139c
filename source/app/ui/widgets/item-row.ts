import { textWidth, truncate } from '../../../base/text-width.ts';
import type { Item } from '../../state/windows.ts';
import type { Brush } from '../ink/surface.tsx';

export interface ItemColumns {
  /** Cells for the keys, at the right edge. */
  readonly keys: number;
  /** Where details start; without it they are left out. */
  readonly detail?: number | undefined;
  /** Whether a column for check marks or icons comes first. */
  readonly checks?: boolean;
}

/** A row of a menu or a picker. */
export function paintItem(
  { canvas, theme }: Brush,
  y: number,
  item: Item,
  columns: ItemColumns,
): void {
  const { styles } = theme;
  const start = columns.checks ? 3 : 1;
  const end = canvas.width - 1 - (columns.keys > 0 ? columns.keys + 2 : 0);
  const room = (columns.detail === undefined ? end : columns.detail - 2) - start;
  if (item.checked) canvas.text(1, y, '✓', styles.accent);
  if (item.icon) canvas.text(1, y, truncate(item.icon, 2), styles.muted);
  if (item.submenu) canvas.text(canvas.width - 1, y, '▶', styles.accent);
  // Paths differ at the end.
  canvas.text(start, y, truncate(item.label, room, /^[~/]/.test(item.label) ? room >> 1 : 0));
  if (item.detail && columns.detail !== undefined) {
    canvas.text(columns.detail, y, truncate(item.detail, end - columns.detail), styles.muted);
  }
  const keys = truncate(item.keys ?? '', columns.keys);
  canvas.text(canvas.width - 1 - textWidth(keys), y, keys, styles.accent);
}
