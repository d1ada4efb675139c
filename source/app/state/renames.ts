import type { Path } from '../../base/path.ts';
import { indexOfName, type Listing } from '../../places/listing.ts';
import type { Renames } from '../../places/renames.ts';
import { carryMarks, withFlags } from './marks.ts';
import type { Pane, State, Tab } from './state.ts';

function renameMarks(tab: Tab, folder: Path, listing: Listing, renames: Renames): Tab {
  const marks = tab.marks.get(folder);
  if (!marks) return tab;
  const carried = carryMarks(tab, folder, listing);
  const flags = carried.marks.get(folder)?.flags.slice() ?? new Uint8Array(listing.length);
  for (const [former, name] of renames) {
    if (marks.flags[indexOfName(marks.listing, former)]) flags[indexOfName(listing, name)] = 1;
  }
  return withFlags(carried, folder, listing, flags);
}

/** Keeps cursors and marks on the entries of a folder that have new names in `listing`. */
export function followRenames(
  state: State,
  folder: Path,
  listing: Listing,
  renames: Renames,
): State {
  if (renames.size === 0) return state;
  const follow = (pane: Pane): Pane => {
    const cursorName = pane.address === folder ? renames.get(pane.cursorName ?? '') : undefined;
    return cursorName === undefined ? pane : { ...pane, cursorName };
  };
  const tabs = state.tabs.map((tab) => ({
    ...renameMarks(tab, folder, listing, renames),
    parents: tab.parents.map(follow),
    pane: follow(tab.pane),
  }));
  return { ...state, tabs };
}
