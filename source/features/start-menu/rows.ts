// The rows of Start and of modules, and the listing that they make.

import { patternFor } from '../../amiga/icons/folder-view.ts';
import { message } from '../../base/messages.ts';
import { isFile, menuRowPath } from '../../base/offline-path.ts';
import { childPath, type Path } from '../../base/path.ts';
import { textWidth } from '../../base/text-width.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import { homeBin } from '../../file-systems/trash/bins.ts';
import { type Address, groupAddress, moduleAddress, trashAddress } from '../../places/address.ts';
import { type EntryKind, indexOfName, type Listing, type MenuEntry } from '../../places/listing.ts';
import { EntryCollector, withWidth } from '../../places/listing-builder.ts';
import type { Place } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';
import { kindOfItem, pathOfItem, type StartItem } from './menu.ts';

export interface Row extends MenuEntry {
  readonly name: string;
  readonly kind: EntryKind;
  readonly path?: Path | undefined;
  readonly target?: Address | undefined;
}

const widestDetail = 24;

function viewOf({ filter, only, sort, reverse, folders, icon_view }: StartItem): MenuEntry['view'] {
  const options = Object.entries({
    pattern: filter ? patternFor(filter) : undefined,
    filesOnly: only && only === 'files',
    foldersOnly: only && only === 'folders',
    sort,
    reversed: reverse,
    folders,
    grid: icon_view,
  }).filter(([, value]) => value !== undefined);
  return options.length > 0 ? Object.fromEntries(options) : undefined;
}

/** Whether a path is a folder is not known yet, so it stands as a link. */
export function rowOfItem(item: StartItem): Row {
  const { id, path, module, eject, label = '' } = item;
  const kind = kindOfItem(item);
  const row = { item: id, name: message(label), icon: item.icon || undefined };
  const opening = (target: Address): Row => ({ ...row, kind: 'folder', target });
  const doing = (icon: string, action: object): Row => ({
    ...row,
    kind: 'file',
    icon: row.icon ?? icon,
    actions: [{ ...action, id, label: row.name }],
  });
  if (path === trashAddress)
    return { ...opening(trashAddress), path: childPath(homeBin().path, 'files') };
  if (path) return { ...row, kind: 'link', path: pathOfItem(path), view: viewOf(item) };
  if (module) return opening(moduleAddress([module]));
  if (eject)
    return doing('▲', { command: `eject ${item.only_eject ? 'only' : 'toggle'} ${eject}` });
  if (kind === 'tool') return doing('◦', { command: 'set taskbar true' });
  if (kind === 'run' || kind === 'command') return doing(kind === 'run' ? '»' : '•', item);
  return opening(groupAddress(id, row.name));
}

/** Rows are known by their names, so a repeated one is numbered. */
export function listingOf(address: Address, rows: readonly Row[]): Listing {
  const collector = new EntryCollector();
  const counts = new Map<string, number>();
  const addresses = new Map<string, Address>();
  const targets = rows.map(({ name: wanted, kind, path, target }) => {
    let name = wanted;
    while (counts.has(name)) {
      counts.set(wanted, (counts.get(wanted) ?? 0) + 1);
      name = `${wanted} (${counts.get(wanted)})`;
    }
    counts.set(name, 1);
    collector.add(name, kind);
    if (target) addresses.set(name, target);
    return path ?? menuRowPath(address, name);
  });
  const extra = (index: number): number =>
    Math.min(widestDetail, textWidth(rows[index]?.detail ?? ''));
  return { ...withWidth(collector.finish(), extra), targets, addresses, menuEntries: rows };
}

/** `known` is the listing that details are wanted for. */
export function describeRows(known: Listing | undefined): Place['describe'] {
  return async (names, { signal, onProgress }) => {
    const describeOne = async (name: string): Promise<void> => {
      const index = known ? indexOfName(known, name) : -1;
      const path = known?.addresses?.has(name) ? undefined : known?.targets?.[index];
      const found =
        path && isFile(path) && !capabilitiesAt(path).remote
          ? await callWorker('describe', path, undefined, { signal }).catch(() => null)
          : await Promise.resolve(null);
      const isVolume = known?.menuEntries?.[index]?.of === 'volumes';
      const details = found && !isVolume ? { ...found, space: undefined } : found;
      if (!signal?.aborted) onProgress?.(new Map([[name, details]]));
    };
    await Promise.all(names.map(describeOne));
  };
}
