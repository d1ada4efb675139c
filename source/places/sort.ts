import { encodeBytes } from '../base/bytes.ts';
import { extensionOf } from '../base/path.ts';
import type { FileType } from '../file-types/file-type.ts';
import { TypeList } from '../file-types/type-list.ts';
import type { Settings } from '../settings/schema.ts';
import { type Entries, isFolderKind, kindAt, nameAt } from './listing.ts';
import { compareKeys, type Keys, radixSort } from './radix-sort.ts';

export type Order = Pick<Settings, 'sort' | 'sort_reverse' | 'folders'> & {
  /** For the order by type, which goes by names alone. */
  readonly types?: readonly FileType[] | undefined;
};

const [zero, nine, dot, capitalA, capitalZ] = [0x30, 0x39, 0x2e, 0x41, 0x5a];

/** Writes sort keys whose plain byte order is the order wanted. */
class KeyWriter {
  bytes: Buffer;
  length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafe(capacity);
  }

  /** The largest comes first. */
  number(value: number): void {
    this.reserve(8);
    const { bytes, length: start } = this;
    this.length = bytes.writeDoubleBE(value || 0, start);
    // Before 1970 a float's bytes already fall as its value rises; otherwise all but the sign flip.
    if (value < 0) return;
    for (let at = start; at < this.length; at++)
      bytes[at] = (bytes[at] ?? 0) ^ (at === start ? 0x7f : 0xff);
  }

  /**
   * Natural order: letters in either case alike, a run of digits by its value, and a dot before all
   * else, so that "a.txt" precedes "a 2.txt". Writes nothing if there is a byte above `highest`.
   */
  natural(source: Uint8Array, from: number, to: number, highest: number): boolean {
    this.reserve((to - from) * 3);
    const { bytes } = this;
    let { length } = this;
    for (let at = from; at < to; ) {
      const byte = source[at] ?? 0;
      if (byte > highest) return false;
      if (byte < zero || byte > nine) {
        bytes[length++] =
          byte >= capitalA && byte <= capitalZ ? byte + 32 : byte === dot ? 1 : byte;
        at++;
        continue;
      }
      while (at < to && source[at] === zero) at++;
      const start = length;
      length += 2;
      for (; at < to && (source[at] ?? 0) >= zero && (source[at] ?? 0) <= nine; at++)
        bytes[length++] = source[at] ?? 0;
      bytes[start] = zero;
      bytes[start + 1] = length - start - 2;
    }
    this.length = length;
    return true;
  }

  /** The slow way, for any text: letters with accents go among those without. */
  text(text: string): void {
    const folded = encodeBytes(
      text
        .toLowerCase()
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, ''),
    );
    this.natural(folded, 0, folded.length, 0xff);
  }

  private reserve(count: number): void {
    const needed = this.length + count;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], needed * 2);
  }
}

function sortKeys(
  entries: Entries,
  { sort, types = [] }: Order,
  measure: (index: number) => number,
): Keys {
  const { names, length } = entries;
  const list = sort === 'type' ? new TypeList(types) : undefined;
  const groupOf = (path: string): string => {
    const name = path.slice(path.lastIndexOf('/') + 1);
    const type = list?.byName(name);
    // Files of no known type come last, by their extensions.
    return type && type !== list?.fallback ? type.name : `${list ? '~' : ''}${extensionOf(name)}`;
  };
  const writer = new KeyWriter(names.length + length * 4);
  const offsets = new Uint32Array(length + 1);
  for (let index = 0; index < length; index++) {
    if (sort === 'size' || sort === 'date') writer.number(measure(index));
    if (sort === 'extension' || list) {
      writer.text(
        `${isFolderKind(kindAt(entries, index)) ? '' : groupOf(nameAt(entries, index))}\0`,
      );
    }
    const end = (entries.offsets[index + 1] ?? 0) - 1;
    if (!writer.natural(names, entries.offsets[index] ?? 0, end, 0x7f))
      writer.text(nameAt(entries, index));
    offsets[index + 1] = writer.length;
  }
  return { bytes: writer.bytes, offsets };
}

/**
 * The indexes of the entries in order. `measure` gives the size or the date, where the order is by
 * one of them. Reversing leaves folders where the setting puts them.
 */
export function sortEntries(
  entries: Entries,
  order: Order,
  measure: (index: number) => number,
): Uint32Array {
  const exactNames = { bytes: entries.names, offsets: entries.offsets };
  const sorted = radixSort(sortKeys(entries, order, measure), (first, second) =>
    compareKeys(exactNames, first, second),
  );
  if (order.sort_reverse) sorted.reverse();
  if (order.folders === 'mixed') return sorted;
  const leads = (index: number): boolean =>
    isFolderKind(kindAt(entries, index)) === (order.folders === 'first');
  const grouped = new Uint32Array(sorted.length);
  let [front, back] = [0, sorted.length];
  for (let row = 0; row < sorted.length; row++) {
    const index = sorted[row] ?? 0;
    grouped[leads(index) ? front++ : --back] = index;
  }
  grouped.subarray(front).reverse();
  return grouped;
}
