import { refuseOffline } from '../../base/offline-path.ts';
import { childPath, isWithin, type Path } from '../../base/path.ts';
import { type Address, isPath, listsVolumes } from '../../places/address.ts';
import { carryFlags, indexOfName, type Listing, pathAt } from '../../places/listing.ts';
import { cursorEntry } from './rows.ts';
import type { Rows, State, Tab } from './state.ts';
import { activeTab, updateTab } from './tabs.ts';

export function withFlags(tab: Tab, folder: Address, listing: Listing, flags: Uint8Array): Tab {
  const marks = new Map(tab.marks);
  let count = 0;
  for (let index = 0; index < flags.length; index++) count += flags[index] ?? 0;
  if (count > 0) marks.set(folder, { listing, flags, count });
  else marks.delete(folder);
  return { ...tab, marks };
}

/** Moves a folder's marks over to its new listing; those on and in entries that are gone are dropped. */
export function carryMarks(tab: Tab, folder: Address, listing: Listing, former = listing): Tab {
  const remaining = dropMarks(tab, (marked) => {
    if (marked === folder || !isPath(folder) || !isWithin(marked, folder)) return false;
    const [name = ''] = marked.slice(childPath(folder, '').length).split('/');
    return indexOfName(former, name) >= 0 && indexOfName(listing, name) < 0;
  });
  const marks = tab.marks.get(folder);
  if (!marks || marks.listing === listing) return remaining;
  return withFlags(remaining, folder, listing, carryFlags(marks.listing, marks.flags, listing));
}

/** Drops the marks in folders that are gone. */
export function dropMarks(tab: Tab, isGone: (folder: Path) => boolean): Tab {
  const kept = [...tab.marks].filter(([folder]) => !isPath(folder) || !isGone(folder));
  return kept.length < tab.marks.size ? { ...tab, marks: new Map(kept) } : tab;
}

/** A copy of the flags of the tab's current pane. */
export function currentFlags({ pane: { address, rows }, marks }: Tab): Uint8Array {
  const flags = marks.get(address)?.flags.slice();
  return flags ?? new Uint8Array(rows?.listing.length ?? 0);
}

/** Lets `change` write on a copy of the current pane's flags. */
export function changeMarks(tab: Tab, change: (flags: Uint8Array, rows: Rows) => void): Tab {
  const { address, rows } = tab.pane;
  if (!rows || listsVolumes(address)) return tab;
  const flags = currentFlags(tab);
  change(flags, rows);
  return withFlags(tab, address, rows.listing, flags);
}

/** While a range is open, it reaches from its anchor to the cursor. */
export function followRange(tab: Tab): Tab {
  const { range, cursor } = tab.pane;
  if (!range) return tab;
  return changeMarks(tab, (flags, { indexes }) => {
    flags.set(range.before);
    const rows = indexes.subarray(
      Math.min(range.anchor, cursor),
      Math.max(range.anchor, cursor) + 1,
    );
    for (const index of rows) flags[index] = 1;
  });
}

export function markCount(marks: Tab['marks']): number {
  return [...marks.values()].reduce((sum, { count }) => sum + count, 0);
}

export function withoutMarks(state: State): State {
  return updateTab(state, (tab) => ({
    ...tab,
    marks: new Map(),
    pane: { ...tab.pane, range: undefined },
  }));
}

export function markedPaths(state: State): Path[] {
  const paths: Path[] = [];
  for (const [place, { listing, flags }] of activeTab(state).marks) {
    for (let index = flags.indexOf(1); index >= 0; index = flags.indexOf(1, index + 1)) {
      const path = pathAt(place, listing, index);
      if (path) paths.push(path);
    }
  }
  // One file may be marked in its folder, and in several lists of results.
  return activeTab(state).marks.size > 1 ? [...new Set(paths)] : paths;
}

/** What a command acts on: the marks, else the entry under the cursor. */
export function chosenPaths(state: State): Path[] {
  const marked = markedPaths(state);
  const entry = cursorEntry(state);
  return marked.length > 0 || !entry ? marked : [entry.path];
}

/** The same, for a command that needs every one of them as a file. */
export function targetPaths(state: State): Path[] {
  const paths = chosenPaths(state);
  for (const path of paths) refuseOffline(path);
  return paths;
}

export function isCursorMarked(state: State): boolean {
  const { pane, marks } = activeTab(state);
  const index = pane.rows?.indexes[pane.cursor] ?? -1;
  return Boolean(marks.get(pane.address)?.flags[index]);
}
