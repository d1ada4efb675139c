// What lies at a point of the screen, for dragging.

import { contains, type Point } from '../base/geometry.ts';
import { type Address, isPath, trashAddress } from '../places/address.ts';
import { isFolderKind } from '../places/listing.ts';
import { gridIndexAt } from './icons.ts';
import { layoutOf } from './layout.ts';
import { cursorEntry, type Entry } from './rows.ts';
import type { State } from './state.ts';

export function pointedAt(
  state: State,
  point: Point,
): { place: Address; entry?: Entry | undefined } | undefined {
  const placement = layoutOf(state).panes.findLast(({ area }) => contains(area, point));
  if (!placement) return undefined;
  const { area, pane, top, grid } = placement;
  const inside = { x: area.x + 1, y: area.y + 1, width: area.width - 2, height: area.height - 2 };
  const [x, y] = [point.x - inside.x, point.y - inside.y];
  const cursor = contains(inside, point) ? top + (grid ? gridIndexAt(grid, { x, y }) : y) : -1;
  return { place: pane.address, entry: cursorEntry(state, { ...pane, cursor }) };
}

/** The folder on whose row the point lies, and else the place of its pane. */
export function dropTargetAt(state: State, point: Point): Address | undefined {
  const { place, entry } = pointedAt(state, point) ?? {};
  const intoEntry = entry && isFolderKind(entry.kind) && place !== trashAddress;
  const target = intoEntry ? entry.address : place;
  return target && (isPath(target) || target === trashAddress) ? target : undefined;
}
