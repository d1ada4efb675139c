// What file operations act on, and where they put things.

import { Refusal } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { abbreviateHome, baseName, isWithin, type Path, parentPath } from '../../base/path.ts';
import { readOnly } from '../../file-systems/file-system.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import {
  countOf,
  firstPaths,
  type Selection,
  selectionIn,
  selectionOf,
} from '../../jobs/selection.ts';
import { isPath, listsVolumes, trashAddress } from '../../places/address.ts';
import { features } from '../feature.ts';
import { layoutOf } from '../state/layout.ts';
import { markCount, targetPaths, withoutMarks } from '../state/marks.ts';
import { isReady } from '../state/rows.ts';
import type { State } from '../state/state.ts';
import { activeTab, focusedPane } from '../state/tabs.ts';
import type { Context } from './command.ts';

const mostNamed = 8;

/** The marks, else the entry under the cursor. */
export function chosenIn(state: State): Selection {
  const { marks } = activeTab(state);
  if (!canChoose(state)) {
    throw new Refusal(
      message('That does not work on whole volumes or on Start; enter a folder first'),
    );
  }
  const selection =
    marks.size > 0 && [...marks.keys()].every(isPath)
      ? [...marks].flatMap(([folder, { listing, flags }]) =>
          isPath(folder) ? selectionIn(folder, listing, flags) : [],
        )
      : selectionOf(targetPaths(state));
  if (selection.length === 0) throw new Refusal(message('There is nothing here to act on'));
  return selection;
}

/** The same, for an operation that would take them from where they are. */
export function changeableIn(state: State): Selection {
  const selection = chosenIn(state);
  if (selection.some(({ folder }) => !capabilitiesAt(folder).writable)) throw readOnly();
  return selection;
}

/** Marks are used up by the operation that they were made for. */
export function spendMarks({ store }: Context): void {
  store.update(withoutMarks);
}

export function canChoose(state: State): boolean {
  const { pane, marks } = activeTab(state);
  return marks.size > 0 || !listsVolumes(pane.address);
}

export function inFolder(state: State): boolean {
  const { address } = focusedPane(state);
  return isPath(address) && capabilitiesAt(address).writable;
}

export function folderHere(state: State): Path {
  const { address } = focusedPane(state);
  if (!isPath(address)) throw new Refusal(message('Nothing can be put here; enter a folder first'));
  if (!capabilitiesAt(address).writable) throw readOnly();
  return address;
}

/** Of the folders that the user was shown, the deepest on the way to a path. The rest of it was typed. */
export function shownPartOf(path: Path, ...shown: readonly (Path | undefined)[]): Path | undefined {
  return shown
    .filter((folder): folder is Path => folder !== undefined && isWithin(path, folder))
    .sort((first, second) => second.length - first.length)[0];
}

function marksInView(state: State): number {
  const { marks, id } = activeTab(state);
  return layoutOf(state)
    .panes.filter(({ tab, pane }) => tab.id === id && pane === tab.pane)
    .flatMap(({ pane: { address, rows }, top, shown }) =>
      Array.from(
        rows?.indexes.subarray(top, top + shown) ?? [],
        (index) => marks.get(address)?.flags[index] ?? 0,
      ),
    )
    .reduce((sum, flag) => sum + flag, 0);
}

/** Names the first few, and warns of marks that may have been forgotten. */
export function describeTargets(state: State, selection: Selection): string[] {
  const { pane, marks } = activeTab(state);
  const count = countOf(selection);
  const isHere = (folder: Path): boolean =>
    folder === pane.address || (pane.address === trashAddress && baseName(folder) === 'files');
  // Those in other folders come first, since they are the surprise.
  const ordered = selection.toSorted(
    (first, second) => Number(isHere(first.folder)) - Number(isHere(second.folder)),
  );
  const lines = firstPaths(ordered, mostNamed).map(
    (path) => `  ${isHere(parentPath(path)) ? baseName(path) : abbreviateHome(path)}`,
  );
  if (count > mostNamed)
    lines.push(`  ${plural(count - mostNamed, 'and one more', 'and {count} more')}`);
  const unseen = markCount(marks) - marksInView(state);
  if (unseen > 0) {
    lines.push(
      '',
      plural(
        unseen,
        'One marked entry is not on screen.',
        '{count} marked entries are not on screen.',
      ),
    );
  }
  return lines;
}

/** Whether commands can act on the focused pane. */
export function hasRows(state: State): boolean {
  return (
    isReady(state, focusedPane(state)) && !features.some(({ awaitsRows }) => awaitsRows?.(state))
  );
}
