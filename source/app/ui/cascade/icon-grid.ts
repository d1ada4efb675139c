import { textWidth, truncateName } from '../../../base/text-width.ts';
import { isFolderKind } from '../../../places/listing.ts';
import type { Tile } from '../../../previews/pictures/icons/operations.ts';
import { drawBitmap } from '../../../terminal/half-blocks.ts';
import { gridIndexAt, type IconGrid } from '../../state/icons.ts';
import type { Brush } from '../ink/surface.tsx';
import { type ListModel, paintSelection } from '../widgets/list.ts';
import type { EntryRow } from './entry-row.ts';
import { entryStyle } from './entry-style.ts';

export interface GridModel extends Omit<ListModel, 'paintRow'> {
  readonly grid: IconGrid;
  entryAt(row: number): EntryRow & { readonly tile: Tile | undefined };
}

/** Icons stand on their names, as on a Workbench. */
export function paintGrid(brush: Brush, model: GridModel): void {
  const { canvas, theme } = brush;
  const { top, length, cursor, grid, onPress } = model;
  const { columns, lines, cell } = grid;
  for (let row = top; row < Math.min(length, top + columns * lines); row++) {
    const { name, kind, details, look, marked, tile } = model.entryAt(row);
    const left = ((row - top) % columns) * cell.width;
    const y = (Math.floor((row - top) / columns) + 1) * cell.height - 1;
    const centred = (width: number): number => left + ((cell.width - width) >> 1);
    const bitmap = (row === cursor && tile?.selected) || tile?.bitmap;
    if (bitmap && bitmap.width <= cell.width && bitmap.height <= 2 * (cell.height - 1)) {
      const offset = { x: centred(bitmap.width), y: 2 * y - bitmap.height };
      drawBitmap(canvas, bitmap, offset, theme.display, theme.light, 'cut-out');
    } else canvas.text(centred(1), y - 1, isFolderKind(kind) ? '▸' : '·', theme.styles.muted);
    const label = truncateName(marked ? `✓ ${name}` : name, cell.width - 2);
    const style = marked ? theme.styles.mark : entryStyle(theme, name, kind, details, look?.style);
    canvas.text(centred(textWidth(label)), y, label, style);
    if (row === cursor && model.focused) paintSelection(brush, y, left, cell.width);
    else if (row === cursor) canvas.tint(left, y, cell.width, theme.styles.trail);
  }
  canvas.onMouse((mouse) => {
    const row = top + gridIndexAt(grid, mouse);
    if (mouse.action === 'press' && row >= 0 && row < length) onPress?.(row, mouse);
  });
}
