import { clamp, scrollTop } from '../../base/geometry.ts';
import { childPath, isWithin, type Path } from '../../base/path.ts';
import { gridTop, showsGrid } from './icons.ts';
import { focusedPlacement, pageHeight } from './layout.ts';
import { followRange } from './marks.ts';
import { nameOfRow, rowCount, rowOfName } from './rows.ts';
import type { State } from './state.ts';
import { focusedPane, updateFocusedPane, updateTab } from './tabs.ts';

/** Puts the cursor of the focused pane on a row, scrolling by `scroll` rows and as needed. */
export function placeCursor(state: State, row: number, scroll = 0): State {
  const pane = focusedPane(state);
  const length = rowCount(pane);
  const cursor = clamp(row, 0, length - 1);
  const list = { top: pane.top + scroll, cursor, length };
  const grid = showsGrid(state, pane) && focusedPlacement(state)?.grid;
  const top = grid
    ? gridTop(list, grid)
    : scrollTop(list, pageHeight(state), state.settings.scroll_margin);
  const cursorName = nameOfRow(pane.rows, cursor) ?? pane.cursorName;
  return updateTab(state, (tab) =>
    followRange({ ...tab, pane: { ...pane, cursor, cursorName, top, slip: undefined } }),
  );
}

/** The entry of the current folder that is, or holds, a path. */
export function nameToward(state: State, path: Path): string | undefined {
  const folder = state.folders.get(focusedPane(state).address)?.contents?.disk?.realPath;
  if (!folder || folder === path || !isWithin(path, folder)) return undefined;
  return path.slice(childPath(folder, '').length).split('/')[0];
}

/** Shows a new entry even if it is a hidden one. */
export function withRevealed(state: State, path: Path): State {
  const revealed = nameToward(state, path);
  return revealed?.startsWith('.')
    ? updateFocusedPane(state, (pane) => ({ ...pane, revealed }))
    : state;
}

export function pointAt(state: State, path: Path): State {
  const { rows } = focusedPane(state);
  const row = rows ? rowOfName(rows, nameToward(state, path)) : -1;
  return row < 0 ? state : placeCursor(state, row);
}

export const movements = [
  'down',
  'up',
  'top',
  'bottom',
  'page-down',
  'page-up',
  'half-down',
  'half-up',
  'ten-down',
  'ten-up',
] as const;

export type Movement = (typeof movements)[number];

/** How many rows a movement covers in a list that shows `page` of them; up is negative. */
export function distanceOf(movement: Movement, page: number): number {
  const direction = /up$|top/.test(movement) ? -1 : 1;
  if (movement === 'top' || movement === 'bottom') return direction * Number.POSITIVE_INFINITY;
  if (movement.startsWith('page')) return direction * Math.max(1, page - 1);
  if (movement.startsWith('half')) return direction * Math.max(1, page >> 1);
  return movement.startsWith('ten') ? direction * 10 : direction;
}
