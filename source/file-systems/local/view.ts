// Applies what a folder's icon asks for to its entries.

import { hasIconName, iconSuffix, isAmigaIcon } from '../../amiga/icons/files.ts';
import type { FolderView } from '../../amiga/icons/folder-view.ts';
import { asBuffer } from '../../base/bytes.ts';
import { childPath, type Path } from '../../base/path.ts';
import { parseQuery } from '../../base/patterns/query.ts';
import { type Entries, isFolderKind, kindAt, nameAt } from '../../places/listing.ts';
import { reorder } from '../../places/listing-builder.ts';
import type { Order } from '../../places/sort.ts';

export function orderIn({ sort, reversed, folders }: FolderView, order: Order): Order {
  return {
    ...order,
    sort: sort ?? order.sort,
    sort_reverse: reversed ?? order.sort_reverse,
    folders: folders ?? order.folders,
  };
}

export function mayHoldIcons({ names }: Entries): boolean {
  return asBuffer(names).includes('.info\0') || asBuffer(names).includes('.INFO\0');
}

/** By their owners' names. An icon without an owner is a file like any other. */
function ownedIcons(folder: Path, entries: Entries): Map<string, number> {
  const icons = new Map<string, number>();
  const owned = new Map<string, number>();
  if (!mayHoldIcons(entries)) return owned;
  for (let index = 0; index < entries.length; index++) {
    const name = nameAt(entries, index);
    if (hasIconName(name)) icons.set(name.slice(0, -iconSuffix.length), index);
  }
  for (let index = 0; index < entries.length; index++) {
    const name = nameAt(entries, index);
    const icon = icons.get(name);
    if (icon !== undefined && isAmigaIcon(childPath(folder, nameAt(entries, icon))))
      owned.set(name, icon);
  }
  return owned;
}

/** Icons that are hidden by the user's own setting do not count as left out. */
export function applyView(
  folder: Path,
  entries: Entries,
  view: FolderView,
  hidesIcons = false,
): { entries: Entries; leftOut: number } {
  const { filesOnly, foldersOnly, iconsOnly, pattern } = view;
  const filters = filesOnly || foldersOnly || iconsOnly || pattern;
  const owned = hidesIcons || iconsOnly ? ownedIcons(folder, entries) : new Map<string, number>();
  if (!filters && owned.size === 0) return { entries, leftOut: 0 };
  const icons = new Set(owned.values());
  const query = pattern ? parseQuery(pattern, { pattern: true }) : undefined;
  const kept = Uint32Array.from({ length: entries.length }, (_, index) => index).filter((index) => {
    const name = nameAt(entries, index);
    if (icons.has(index) || (iconsOnly && !owned.has(name))) return false;
    if (isFolderKind(kindAt(entries, index))) return !filesOnly;
    return !foldersOnly && (query?.accepts(query.prepare(name)) ?? true);
  });
  const unasked = view.hidesIcons || iconsOnly ? 0 : icons.size;
  return { entries: reorder(entries, kept), leftOut: entries.length - kept.length - unasked };
}
