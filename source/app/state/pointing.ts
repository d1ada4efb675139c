// What lies at a point of the screen, for dragging.

import { contains, type Point } from '../../base/geometry.ts';
import { type Address, isPath, trashAddress } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import { placeCursor } from './cursor.ts';
import { gridIndexAt } from './icons.ts';
import { layoutOf, type PanePlacement } from './layout.ts';
import { enterFolder, focusDepth, isAllowed } from './navigation.ts';
import { cursorEntry, type Entry } from './rows.ts';
import type { State } from './state.ts';
import { panesOf } from './tabs.ts';

interface Pointed {
  readonly place: Address;
  readonly entry: Entry | undefined;
  readonly placement: PanePlacement;
  readonly row: number;
}

export function pointedAt(state: State, point: Point): Pointed | undefined {
  const placement = layoutOf(state).panes.findLast(({ area }) => contains(area, point));
  if (!placement) return undefined;
  const { area, pane, top, grid } = placement;
  const inside = { x: area.x + 1, y: area.y + 1, width: area.width - 2, height: area.height - 2 };
  const [x, y] = [point.x - inside.x, point.y - inside.y];
  const cursor = contains(inside, point) ? top + (grid ? gridIndexAt(grid, { x, y }) : y) : -1;
  const entry = cursorEntry(state, { ...pane, cursor });
  return { place: pane.address, entry, placement, row: cursor };
}

/** The folder on whose row the point lies, and else the place of its pane. */
export function dropTargetAt(state: State, point: Point): Address | undefined {
  const { place, entry } = pointedAt(state, point) ?? {};
  const intoEntry = entry && isFolderKind(entry.kind) && place !== trashAddress;
  const target = intoEntry ? entry.address : place;
  return target && (isPath(target) || target === trashAddress) ? target : undefined;
}

/** Opens the folder or the group on whose row the point lies, also in the tab beside the active one. */
export function openPointed(state: State, point: Point): State {
  const pointed = pointedAt(state, point);
  if (!pointed?.entry || pointed.place === trashAddress) return state;
  const { entry, placement, row } = pointed;
  const { tab, depth } = placement;
  const isOpen = panesOf(tab)[depth + 1]?.address === entry.address;
  if (isOpen || !isFolderKind(entry.kind) || !isAllowed(state, entry.address)) return state;
  const atRow = placeCursor(focusDepth({ ...state, activeTab: tab.id }, depth), row);
  return { ...enterFolder(atRow, entry.address), activeTab: state.activeTab };
}
