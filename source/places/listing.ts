import type { FolderView } from '../amiga/icons/folder-view.ts';
import { asBuffer, decodeBytes, encodeBytes } from '../base/bytes.ts';
import { childPath, type Path } from '../base/path.ts';
import type { Action } from '../file-types/file-type.ts';
import { type Address, isPath } from './address.ts';

/** `link` is a link to anything but a folder, or to something not yet looked at. */
export const entryKinds = [
  'file',
  'folder',
  'link',
  'folder-link',
  'broken-link',
  'pipe',
  'socket',
  'character-device',
  'block-device',
] as const;

export type EntryKind = (typeof entryKinds)[number];

export function isFolderKind(kind: EntryKind): boolean {
  return kind === 'folder' || kind === 'folder-link';
}

/** Entries as columns: cheap to hold and to pass between threads. */
export interface Entries {
  readonly length: number;
  /** Every name between two zero bytes. */
  readonly names: Uint8Array;
  /** Where each name starts; one more marks the end. */
  readonly offsets: Uint32Array;
  readonly kinds: Uint8Array;
}

/** What a row of Start or of a module is, beside a name. */
export interface MenuEntry {
  /** The id of the item of Start that it comes from, and the list that it is one entry of. */
  readonly item?: string | undefined;
  readonly of?:
    | 'bookmarks'
    | 'catalogs'
    | 'volumes'
    | 'servers'
    | 'assigns'
    | 'recent'
    | 'modules'
    | 'commodities'
    | undefined;
  readonly icon?: string | undefined;
  readonly detail?: string | undefined;
  /** What its preview says, in place of its action. */
  readonly about?: string | undefined;
  readonly actions?: readonly Action[] | undefined;
  /** For its folder and those below, while they are reached through it. */
  readonly view?: FolderView | undefined;
}

/** The entries of a place, in order. */
export interface Listing extends Entries {
  /** Cells that nearly every row fits in. */
  readonly width: number;
  /** Where entries lead that are not children of the place, as in Start. */
  readonly targets?: readonly Path[];
  readonly menuEntries?: readonly MenuEntry[];
  /** By name, the entries that open a place other than their folder. */
  readonly addresses?: ReadonlyMap<string, Address>;
  /** Whether the names are paths, as in results. None of those is hidden. */
  readonly paths?: true;
  /** What a name's first part stands for; under '', what all the names start from. */
  readonly roots?: ReadonlyMap<string, Path>;
  /** With a folder's name after it, the place that the folder opens. */
  readonly folderPrefix?: Address;
  /** For hits in catalogs: the place of each first part. */
  readonly homes?: ReadonlyMap<string, Address>;
}

export function nameAt({ names, offsets }: Entries, index: number): string {
  const start = offsets[index] ?? 0;
  const length = (offsets[index + 1] ?? 1) - 1 - start;
  return decodeBytes(Buffer.from(names.buffer, names.byteOffset + start, length));
}

export function pathAt(place: Address, listing: Listing, index: number): Path | undefined {
  const { roots, targets } = listing;
  if (targets) return targets[index];
  const name = nameAt(listing, index);
  if (isPath(place)) return childPath(place, name);
  const base = roots?.get('');
  if (base) return name.startsWith('/') ? (name as Path) : childPath(base, name);
  const [first = '', ...steps] = name.split('/');
  const root = roots?.get(first);
  return root && steps.reduce(childPath, root);
}

/** The place that entering an entry opens, if that is not its folder. */
export function addressAt(listing: Listing, index: number): Address | undefined {
  const { addresses, folderPrefix, homes } = listing;
  if (kindAt(listing, index) !== 'folder' || !(addresses ?? folderPrefix ?? homes))
    return undefined;
  const name = nameAt(listing, index);
  const [first = ''] = name.split('/', 1);
  const home = homes?.get(first);
  if (home) return (home + name.slice(first.length)) as Address;
  return folderPrefix ? ((folderPrefix + name) as Address) : addresses?.get(name);
}

export function kindAt(listing: Entries, index: number): EntryKind {
  return entryKinds[listing.kinds[index] ?? 0] ?? 'file';
}

export function isHiddenAt({ names, offsets, targets, paths }: Listing, index: number): boolean {
  return !targets && !paths && names[offsets[index] ?? 0] === 0x2e;
}

/** The position of `value` in ascending numbers, or -1. */
export function positionIn(sorted: Uint32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? 0) < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}

export function indexOfName(listing: Listing, name: string): number {
  const found = asBuffer(listing.names).indexOf(encodeBytes(`\0${name}\0`));
  return found < 0 ? -1 : positionIn(listing.offsets, found + 1);
}

export function sameListing(first: Listing, second: Listing): boolean {
  return (
    first.width === second.width &&
    String(first.targets) === String(second.targets) &&
    JSON.stringify(first.menuEntries) === JSON.stringify(second.menuEntries) &&
    String([...(first.roots ?? [])]) === String([...(second.roots ?? [])]) &&
    asBuffer(first.names).equals(second.names) &&
    asBuffer(first.kinds).equals(second.kinds)
  );
}

function hashAt({ names, offsets }: Listing, index: number): number {
  let hash = 0x811c9dc5;
  for (let at = offsets[index] ?? 0; names[at]; at++) {
    hash = Math.imul(hash ^ (names[at] ?? 0), 0x1000193);
  }
  return hash ^ (hash >>> 15);
}

function sameName(first: Listing, index: number, second: Listing, other: number): boolean {
  let [at, otherAt] = [first.offsets[index] ?? 0, second.offsets[other] ?? 0];
  for (; first.names[at] === second.names[otherAt]; at++, otherAt++)
    if (!first.names[at]) return true;
  return false;
}

/** Carries a flag per entry over to a new listing by name, without making a string of any. */
export function carryFlags(from: Listing, flags: Uint8Array, to: Listing): Uint8Array {
  const mask = (4 << Math.log2(from.length + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  for (let index = 0; index < from.length; index++) {
    if (!flags[index]) continue;
    let slot = hashAt(from, index) & mask;
    while (table[slot] !== -1) slot = (slot + 1) & mask;
    table[slot] = index;
  }
  return new Uint8Array(to.length).map((_, index) => {
    for (let slot = hashAt(to, index) & mask; table[slot] !== -1; slot = (slot + 1) & mask) {
      if (sameName(from, table[slot] ?? 0, to, index)) return 1;
    }
    return 0;
  });
}
