// The icon view's grid, and the icons that are on the screen.

import type { FolderView } from '../../amiga/icons/folder-view.ts';
import type { IconKind } from '../../amiga/icons/icon.ts';
import { clamp, type Point, type Size, scrollTop } from '../../base/geometry.ts';
import { isNative } from '../../file-systems/registry.ts';
import type { FileType } from '../../file-types/file-type.ts';
import { type Address, isPath } from '../../places/address.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Pane, State } from './state.ts';

export interface IconGrid {
  readonly columns: number;
  readonly lines: number;
  /** In cells, with the name. */
  readonly cell: Size;
  /** In pixels. */
  readonly box: Size;
}

const noView: FolderView = {};
const side = { usual: 16, small: 8 };
const narrowestCell = 12;

export function folderViewOf({ folders }: Pick<State, 'folders'>, address: Address): FolderView {
  return folders.get(address)?.contents?.view ?? noView;
}

export function hasOwnOrder({ sort, sorted, reversed, folders }: FolderView): boolean {
  return sorted === false || [sort, reversed, folders].some((value) => value !== undefined);
}

export function iconScale({ icon_scaling, icon_x, icon_y }: Settings): Point {
  return icon_scaling ? { x: icon_x / 100, y: icon_y / 100 } : { x: 1, y: 1 };
}

export function showsGrid(state: State, { address }: Pane): boolean {
  const asked = state.ownLook === address ? undefined : folderViewOf(state, address).grid;
  return (asked ?? state.settings.icon_view) && isPath(address) && isNative(address);
}

/** Whether a file without an icon is shown with its type's. */
export function getsTypeIcon({ default_icons: mode }: Settings, view: FolderView): boolean {
  return mode === 'always' || (mode === 'folder' && !view.withoutDefaults);
}

/** `room` lies inside the frame. */
export function gridIn(state: State, { address }: Pane, room: Size): IconGrid {
  const scale = state.settings.icon_room ? iconScale(state.settings) : { x: 1, y: 1 };
  const base = folderViewOf(state, address).small ? side.small : side.usual;
  const box = {
    width: clamp(Math.round(base * scale.x), 1, room.width - 2),
    height: clamp(Math.round(base * scale.y), 1, 2 * (room.height - 1)),
  };
  const columns = Math.max(1, Math.floor(room.width / Math.max(narrowestCell, box.width + 2)));
  const cell = { width: Math.floor(room.width / columns), height: Math.ceil(box.height / 2) + 1 };
  return { columns, lines: Math.max(1, Math.floor(room.height / cell.height)), cell, box };
}

/** The first entry in view, which always begins a line. */
export function gridTop(
  { top, cursor, length }: { top: number; cursor: number; length: number },
  { columns, lines }: IconGrid,
): number {
  const [first, current] = [Math.floor(top / columns), Math.floor(cursor / columns)];
  const list = { top: first, cursor: current, length: Math.ceil(length / columns) };
  return columns * scrollTop(list, lines);
}

/** From the first entry in view; negative between the cells. */
export function gridIndexAt({ columns, lines, cell }: IconGrid, { x, y }: Point): number {
  const [column, line] = [Math.floor(x / cell.width), Math.floor(y / cell.height)];
  return column < columns && line < lines ? line * columns + column : Number.NEGATIVE_INFINITY;
}

/** What `def_` icons and the drawings go by. */
export function typeWords(lineage: readonly FileType[]): string[] {
  // An imported type may name its icon, as in `ENV:Sys/def_ILBM`.
  const named = (image = ''): string[] => /def_([^/:]+?)(\.info)?$/i.exec(image)?.slice(1, 2) ?? [];
  return lineage.flatMap(({ id, name, image, aliases = [] }) => [
    ...named(image),
    id,
    name,
    ...aliases,
  ]);
}

export function typeIconKind(lineage: readonly FileType[], isFolder: boolean): IconKind {
  if (isFolder) return 'drawer';
  return lineage.some(({ id }) => id === 'program' || id === 'amiga-program') ? 'tool' : 'project';
}
