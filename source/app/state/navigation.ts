import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  isWithin,
  type Path,
  parentPath,
  rootPath,
} from '../../base/path.ts';
import { isOnServer } from '../../base/virtual-path.ts';
import {
  type Address,
  asCatalog,
  asModule,
  asResults,
  catalogAddress,
  isPath,
  moduleAddress,
  shortTitle,
  startAddress,
} from '../../places/address.ts';
import { dropMarks } from './marks.ts';
import type { Pane, State, Tab } from './state.ts';
import { activeTab, panesOf, updateTab } from './tabs.ts';

const longestHistory = 200;
const mostCursors = 2000;

export function newPane(address: Address, cursorName?: string): Pane {
  return { address, cursor: 0, cursorName, top: 0, filter: '' };
}

/** A pane with its cursor on an entry, even on one that is hidden. */
export function paneAt(address: Address, name: string): Pane {
  return { ...newPane(address, name), revealed: name.startsWith('.') ? name : undefined };
}

export function isAllowed({ root }: Pick<State, 'root'>, address: Address): boolean {
  return (
    root === undefined ||
    asResults(address) !== undefined ||
    (isPath(address) && !isOnServer(address) && isWithin(address, root))
  );
}

/** The pane to the left of the oldest one, if there can be one. */
function paneAbove(state: State, address: Address): Pane | undefined {
  const catalog = asCatalog(address);
  if (catalog?.inner) {
    const inner = catalog.inner.slice(0, Math.max(0, catalog.inner.lastIndexOf('/')));
    return paneAt(catalogAddress({ ...catalog, inner }), shortTitle(address));
  }
  if (address === startAddress) return undefined;
  const steps = asModule(address) ?? [];
  if (steps.length > 1) return paneAt(moduleAddress(steps.slice(0, -1)), shortTitle(address));
  if (!isPath(address))
    return state.root ? newPane(state.root) : paneAt(startAddress, shortTitle(address));
  const isTop = address === rootPath || (isOnServer(address) && parentPath(address) === rootPath);
  const above = isTop ? startAddress : parentPath(address);
  return isAllowed(state, above) ? paneAt(above, baseName(address)) : undefined;
}

/** Opens parent folders for context. Start opens only when it is asked for. */
function withAncestors(state: State, parents: readonly Pane[], pane: Pane): readonly Pane[] {
  if (parents.length >= state.settings.ancestors) return parents;
  const above = paneAbove(state, (parents[0] ?? pane).address);
  return above && above.address !== startAddress
    ? withAncestors(state, [above, ...parents], pane)
    : parents;
}

function rememberCursors(state: State, panes: readonly Pane[]): State['cursors'] {
  const cursors = new Map(
    state.cursors.size > mostCursors ? [...state.cursors].slice(100) : state.cursors,
  );
  for (const { address, cursorName } of panes) {
    cursors.delete(address);
    if (cursorName !== undefined) cursors.set(address, cursorName);
  }
  return cursors;
}

/** Every change of a tab's panes goes through here, which keeps history and cursors. */
export function showPanes(state: State, parents: readonly Pane[], pane: Pane): State {
  const former = activeTab(state);
  const moved = former.pane.address !== pane.address;
  const history = moved && {
    back: [...former.back, former.pane.address].slice(-longestHistory),
    forward: [],
  };
  const change = (tab: Tab): Tab => ({
    ...tab,
    ...history,
    pane,
    parents: withAncestors(state, parents, pane),
  });
  return updateTab({ ...state, cursors: rememberCursors(state, panesOf(former)) }, change);
}

export function enterFolder(state: State, address: Address): State {
  const { parents, pane } = activeTab(state);
  const child = newPane(address, state.cursors.get(address));
  return showPanes(state, [...parents, { ...pane, range: undefined }], child);
}

/** Closes the panes above the one at `depth`. */
export function focusDepth(state: State, depth: number): State {
  const { parents } = activeTab(state);
  const pane = parents[depth];
  return pane ? showPanes(state, parents.slice(0, depth), pane) : state;
}

export function goUp(state: State): State {
  const { parents, pane } = activeTab(state);
  if (parents.length > 0) return focusDepth(state, parents.length - 1);
  const above = paneAbove(state, pane.address);
  return above ? showPanes(state, [], above) : state;
}

export function goTo(state: State, address: Address): State {
  const panes = panesOf(activeTab(state));
  const depth = panes.findLastIndex((pane) => pane.address === address);
  if (depth >= 0) return focusDepth(state, depth);
  return showPanes(state, [], newPane(address, state.cursors.get(address)));
}

export function replacePane(state: State, address: Address): State {
  return showPanes(state, activeTab(state).parents, newPane(address, state.cursors.get(address)));
}

export function revealIn(state: State, address: Address, name: string): State {
  return showPanes(state, [], paneAt(address, name));
}

/** Goes to the folder that holds `path`, with the cursor on it. */
export function reveal(state: State, path: Path): State {
  return revealIn(state, parentPath(path), baseName(path));
}

/** Starts the active tab afresh, with no history. */
export function openTabAt(state: State, path: Path, isFolder: boolean): State {
  const opened = isFolder ? showPanes(state, [], newPane(path)) : reveal(state, path);
  return updateTab(opened, (tab) => ({ ...tab, back: [] }));
}

export function stepHistory(state: State, direction: 'back' | 'forward'): State {
  const tab = activeTab(state);
  const trail = tab[direction].filter((address) => isAllowed(state, address));
  const address = trail.pop();
  if (address === undefined) return state;
  const opposite = direction === 'back' ? 'forward' : 'back';
  return updateTab(goTo(state, address), (moved) => ({
    ...moved,
    [direction]: trail,
    [opposite]: [...tab[opposite], tab.pane.address],
  }));
}

/** Applies a change to each tab that needs it, as if it were the active one. */
function inEachTab(state: State, change: (state: State) => State): State {
  let current = state;
  for (const { id } of state.tabs) {
    const asActive = { ...current, activeTab: id };
    const changed = change(asActive);
    if (changed !== asActive) current = { ...changed, activeTab: state.activeTab };
  }
  return current;
}

/** Takes every tab out of a folder that is gone, to its parent, which may prove gone in turn. */
export function retreatFrom(state: State, gone: Path): State {
  return inEachTab(state, (current) => {
    const tab = activeTab(current);
    const depth = panesOf(tab).findIndex(({ address }) => address === gone);
    if (depth < 0) return current;
    const retreated = depth > 0 ? focusDepth(current, depth - 1) : reveal(current, gone);
    return updateTab(retreated, (moved) =>
      dropMarks({ ...moved, back: tab.back }, (folder) => isWithin(folder, gone)),
    );
  });
}

/** For a place that has turned out to have another address. Its parents are then those of that. */
export function relocate(state: State, from: Address, to: Path): State {
  return inEachTab(state, (current) => {
    const { pane, back } = activeTab(current);
    if (pane.address !== from) return current;
    const moved = showPanes(current, [], { ...pane, address: to });
    return updateTab(moved, (tab) => ({ ...tab, back }));
  });
}

/** Brings every tab inside the root, when that setting changes. */
export function confineToRoot(state: State): State {
  return inEachTab(state, (current) => {
    const tab = activeTab(current);
    if (!current.root || panesOf(tab).every(({ address }) => isAllowed(current, address)))
      return current;
    const pane = isAllowed(current, tab.pane.address) ? tab.pane : newPane(current.root);
    return showPanes(current, [], pane);
  });
}

export function requireAllowed(state: State, address: Address): void {
  if (isAllowed(state, address)) return;
  const root = abbreviateHome(state.root ?? rootPath);
  throw new Refusal(message('That is outside the root folder, {root}', { root }));
}
