import { clamp } from '../../base/geometry.ts';
import { isWithin, type Path } from '../../base/path.ts';
import { compileQuery } from '../../base/patterns/query.ts';
import { type Address, isPath } from '../../places/address.ts';
import {
  addressAt,
  carryFlags,
  type EntryKind,
  indexOfName,
  isHiddenAt,
  kindAt,
  type MenuEntry,
  nameAt,
  pathAt,
  positionIn,
} from '../../places/listing.ts';
import type { Details } from '../../places/place.ts';
import type { Pane, Rows, State } from './state.ts';
import { focusedPane, panesOf, visibleTabs } from './tabs.ts';

export type Selection = Omit<Rows, 'indexes'>;

const entriesPerStep = 16;

/** Picks the rows a step at a time, so that filtering a huge folder can give way to keys. */
export function* selectRows(selection: Selection): Generator<void, Rows> {
  const { listing, filter, showHidden, revealed } = selection;
  const passes = filter ? compileQuery(filter, listing.paths) : undefined;
  const revealedIndex = revealed === undefined ? -1 : indexOfName(listing, revealed);
  const indexes = new Uint32Array(listing.length);
  let count = 0;
  for (let index = 0; index < listing.length; index++) {
    const visible = showHidden || index === revealedIndex || !isHiddenAt(listing, index);
    if (visible && (!passes || passes(nameAt(listing, index)))) indexes[count++] = index;
    if (passes && index % entriesPerStep === entriesPerStep - 1) yield;
  }
  return { ...selection, indexes: indexes.subarray(0, count) };
}

export function selectRowsAtOnce(selection: Selection): Rows {
  const steps = selectRows(selection);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** What the pane's rows should be picked by; nothing until its folder has been read. */
export function selectionFor(
  state: State,
  { address, filter, revealed }: Pane,
): Selection | undefined {
  const contents = state.folders.get(address)?.contents;
  if (!contents || contents.partial) return undefined;
  return { listing: contents.listing, filter, revealed, showHidden: state.settings.show_hidden };
}

export function sameSelection(first: Selection | undefined, second: Selection): boolean {
  return (
    first?.listing === second.listing &&
    first.filter === second.filter &&
    first.showHidden === second.showHidden &&
    first.revealed === second.revealed
  );
}

/** Whether a command that acts on the pane's rows would see the right ones. */
export function isReady(state: State, pane: Pane): boolean {
  const folder = state.folders.get(pane.address);
  if (!folder || (folder.loading !== undefined && !(folder.slow && pane.rows))) return false;
  const selection = selectionFor(state, pane);
  return selection ? sameSelection(pane.rows, selection) : folder.error !== undefined;
}

export function rowCount(pane: Pane): number {
  return pane.rows?.indexes.length ?? 0;
}

export function nameOfRow(rows: Rows | undefined, row: number): string | undefined {
  const index = rows?.indexes[row];
  return rows && index !== undefined ? nameAt(rows.listing, index) : undefined;
}

/** Negative if the name is not among the rows. */
export function rowOfName(rows: Rows, name: string | undefined): number {
  return name === undefined ? -1 : positionIn(rows.indexes, indexOfName(rows.listing, name));
}

/** An open range ends with its first entry, or with the filter that it was begun under. */
function carryRange({ range, rows: former }: Pane, rows: Rows): Pane['range'] {
  if (!range || former?.filter !== rows.filter) return undefined;
  const anchor = rowOfName(rows, nameOfRow(former, range.anchor));
  if (anchor < 0) return undefined;
  return { anchor, before: carryFlags(former.listing, range.before, rows.listing) };
}

/** Gives a pane new rows, with the cursor on the same entry and at the same height. */
export function withRows(pane: Pane, rows: Rows, height: number): Pane {
  const { cursorName } = pane;
  // Hits are put in order when the last has come, and a cursor that has not moved stays at the top.
  const row =
    rows.listing.paths && pane.cursor === 0 && pane.rows ? 0 : rowOfName(rows, cursorName);
  const fallback = pane.rows?.filter === rows.filter ? pane.cursor : 0;
  const cursor = row >= 0 ? row : clamp(fallback, 0, rows.indexes.length - 1);
  const above = pane.rows ? pane.cursor - pane.top : Math.floor(height / 2);
  const top = clamp(cursor - above, 0, rows.indexes.length - height);
  return {
    ...pane,
    rows,
    cursor,
    top,
    cursorName: nameOfRow(rows, cursor) ?? cursorName,
    range: carryRange(pane, rows),
  };
}

/** Notes that the cursor has come from another entry by itself. Without one, the move was expected. */
export function withSlip(pane: Pane, from: string | undefined, time: number): Pane {
  const slipped = from !== undefined && from !== pane.cursorName;
  return { ...pane, slip: slipped ? { from, time } : undefined };
}

export interface Entry {
  readonly name: string;
  readonly path: Path;
  /** The place that entering it opens. */
  readonly address: Address;
  readonly kind: EntryKind;
  readonly details: Details | undefined;
  readonly menuEntry: MenuEntry | undefined;
}

export function cursorEntry(state: State, pane = focusedPane(state)): Entry | undefined {
  const { rows, address } = pane;
  const index = rows?.indexes[pane.cursor];
  if (!rows || index === undefined) return undefined;
  const name = nameAt(rows.listing, index);
  const path = pathAt(address, rows.listing, index);
  const details = state.folders.get(address)?.details.get(name) ?? undefined;
  const kind = details?.kind ?? kindAt(rows.listing, index);
  const menuEntry = rows.listing.menuEntries?.[index];
  return (
    path && {
      name,
      path,
      address: addressAt(rows.listing, index) ?? path,
      kind,
      details,
      menuEntry,
    }
  );
}

/** The view of the item of Start through which a folder is reached. */
export function viewFromStart(state: State, folder: Address): MenuEntry['view'] {
  const menus = visibleTabs(state)
    .flatMap(panesOf)
    .filter(({ rows }) => rows?.listing.menuEntries);
  const through = menus
    .map((pane) => cursorEntry(state, pane))
    .find((entry) => entry?.menuEntry?.view && isPath(folder) && isWithin(folder, entry.path));
  return through?.menuEntry?.view;
}
