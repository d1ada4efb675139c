import { encodeBytes } from '../base/bytes.ts';
import { textWidth } from '../base/text-width.ts';
import { type Entries, type EntryKind, entryKinds, type Listing, nameAt } from './listing.ts';

const namesPerChunk = 1024;
const widthSample = 200;

/** Gathers entries as bytes, so that a million names are never a million strings. */
export class EntryCollector {
  private readonly chunks: Buffer[] = [Buffer.of(0)];
  private readonly kinds: number[] = [];
  private names: string[] = [];

  get length(): number {
    return this.kinds.length;
  }

  add(name: string, kind: EntryKind): void {
    this.kinds.push(entryKinds.indexOf(kind));
    if (this.names.push(name) === namesPerChunk) this.flush();
  }

  finish(): Entries {
    this.flush();
    const { length } = this;
    const names = Buffer.concat(this.chunks);
    const offsets = new Uint32Array(length + 1);
    const find = Uint8Array.prototype.indexOf.bind(names);
    for (let index = 0, at = 0; index <= length; index++) {
      at = find(0, at) + 1;
      offsets[index] = at;
    }
    return { length, names, offsets, kinds: Uint8Array.from(this.kinds) };
  }

  private flush(): void {
    if (this.names.length > 0) this.chunks.push(encodeBytes(`${this.names.join('\0')}\0`));
    this.names = [];
  }
}

export function reorder(entries: Entries, order: Uint32Array): Entries {
  const { names: source, offsets: starts } = entries;
  const { length } = order;
  const names = new Uint8Array(source.length);
  const offsets = new Uint32Array(length + 1);
  const kinds = new Uint8Array(length);
  let at = 1;
  for (let row = 0; row < length; row++, at++) {
    const index = order[row] ?? 0;
    offsets[row] = at;
    kinds[row] = entries.kinds[index] ?? 0;
    for (let from = starts[index] ?? 0; source[from]; from++) names[at++] = source[from] ?? 0;
  }
  offsets[length] = at;
  return { length, names: names.subarray(0, at), offsets, kinds };
}

/** Works out how wide a pane should be. `extraWidth` is room that a row needs after its name. */
export function withWidth(entries: Entries, extraWidth: (index: number) => number): Listing {
  const count = Math.min(entries.length, widthSample);
  const widths = new Uint16Array(count)
    .map((_, sample) => {
      const index = Math.floor((sample * entries.length) / count);
      return textWidth(nameAt(entries, index)) + extraWidth(index);
    })
    .sort();
  // One very long name among short ones should not widen the whole pane.
  return { ...entries, width: Math.min(widths.at(-1) ?? 0, 24 + 2 * (widths[count >> 1] ?? 0)) };
}
