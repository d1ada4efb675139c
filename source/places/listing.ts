import { asBuffer, decodeBytes, encodeBytes } from '../base/bytes.ts';
import type { Path } from '../base/path.ts';
import { textWidth } from '../base/text-width.ts';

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

/** The entries of a place in order, as columns: cheap to hold and to pass between threads. */
export interface Listing {
  readonly length: number;
  /** Every name between two zero bytes. */
  readonly names: Uint8Array;
  /** Where each name starts; one more marks the end. */
  readonly offsets: Uint32Array;
  readonly kinds: Uint8Array;
  /** Cells that nearly every row fits in. */
  readonly width: number;
  /** Where entries lead that are not children of the place, as in Start. */
  readonly targets?: readonly Path[];
}

const widthSample = 2000;

/** One very long name among many short ones should not widen the whole pane. */
function usualWidth(widths: Uint16Array): number {
  widths.sort();
  const at = (share: number): number => widths[Math.ceil((widths.length - 1) * share)] ?? 0;
  return Math.min(at(0.99), 24 + 2 * at(0.5));
}

/** `extraWidth` is room that a row needs after its name. */
export function packListing(
  names: readonly string[],
  kinds: Uint8Array,
  extraWidth: (index: number) => number = () => 0,
): Listing {
  const { length } = names;
  const bytes = new Uint8Array(encodeBytes(length > 0 ? `\0${names.join('\0')}\0` : '\0'));
  const offsets = new Uint32Array(length + 1);
  for (let at = 0, index = 0; at < bytes.length; at++)
    if (bytes[at] === 0) offsets[index++] = at + 1;
  const widths = new Uint16Array(Math.min(length, widthSample)).map(
    (_, sample, { length: count }) => {
      const index = Math.floor((sample * length) / count);
      return textWidth(names[index] ?? '') + extraWidth(index);
    },
  );
  return { length, names: bytes, offsets, kinds, width: usualWidth(widths) };
}

function nameBytes({ names, offsets }: Listing, index: number): Uint8Array {
  return names.subarray(offsets[index], (offsets[index + 1] ?? 0) - 1);
}

export function nameAt(listing: Listing, index: number): string {
  return decodeBytes(asBuffer(nameBytes(listing, index)));
}

export function kindAt(listing: Listing, index: number): EntryKind {
  return entryKinds[listing.kinds[index] ?? 0] ?? 'file';
}

export function isHiddenAt({ names, offsets, targets }: Listing, index: number): boolean {
  return !targets && names[offsets[index] ?? 0] === 0x2e;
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
