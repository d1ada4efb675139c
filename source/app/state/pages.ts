import { hasIconName } from '../../amiga/icons/files.ts';
import type { Bitmap } from '../../base/bitmap.ts';
import type { Tile } from '../../previews/pictures/icons/operations.ts';
import { layoutOf } from './layout.ts';
import type { Page } from './reader.ts';
import type { State } from './state.ts';

/** The previewed entry's icon, under its content. An icon file has its picture as its content. */
export interface IconBand extends Omit<Tile, 'bitmap'> {
  readonly bitmap: Bitmap | undefined;
  readonly rows: number;
}

export function iconBand(state: State): IconBand | undefined {
  const { preview, tiles } = state;
  const tile = preview && tiles.get(preview.path)?.tile;
  const area = tile && layoutOf(state).preview;
  if (!area) return undefined;
  const { fields } = tile;
  const bitmap = fields && hasIconName(preview.name) ? undefined : tile.bitmap;
  const lines = fields ? Math.min(4, 2 + fields.toolTypes.length) : 0;
  const rows = 1 + Math.max(lines, Math.ceil((bitmap?.height ?? 0) / 2));
  return { bitmap, fields, rows: Math.min(rows, area.height >> 1) };
}

/** The preview's text lies inside its frame and a cell of padding. */
export function previewPage(state: State): Page | undefined {
  const area = layoutOf(state).preview;
  const taken = 2 + (iconBand(state)?.rows ?? 0);
  return area && { width: area.width - 4, height: area.height - taken, wrap: false };
}
