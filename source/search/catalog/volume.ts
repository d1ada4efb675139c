import { isAscii } from 'node:buffer';
import { inflateRawSync } from 'node:zlib';
import { decodeBytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { foldName } from '../../base/patterns/query.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Measures } from '../criteria.ts';
import { blockLength, decodeFacts, type Facts, isIconCode, kindFrom } from './block.ts';
import { type Bytes, damaged, type StoredVolume, type VolumeFacts } from './file.ts';

export interface Recorded extends Measures {
  readonly kind: EntryKind;
  readonly isIcon: boolean;
}

/** Names laid end to end, each followed by a zero. */
export class Names {
  readonly text: string;
  private readonly isAscii: boolean;
  /** Shared with the folded names where those have the same lengths. */
  private readonly known: { starts?: Uint32Array };

  private constructor(text: string, ascii: boolean, known: Names['known']) {
    this.text = text;
    this.isAscii = ascii;
    this.known = known;
  }

  static of(bytes: Buffer): Names {
    const ascii = isAscii(bytes);
    return new Names(ascii ? bytes.toString('latin1') : decodeBytes(bytes), ascii, {});
  }

  folded(): Names {
    return this.isAscii
      ? new Names(this.text.toLowerCase(), true, this.known)
      : new Names(foldName(this.text), false, {});
  }

  /** Where each name starts; after the last, where the text ends. */
  get starts(): Uint32Array {
    const { text, known } = this;
    if (known.starts) return known.starts;
    const starts = new Uint32Array(blockLength + 1).fill(text.length, 1);
    for (let at = text.indexOf('\0'), next = 1; at >= 0; at = text.indexOf('\0', at + 1))
      starts[next++] = at + 1;
    known.starts = starts;
    return starts;
  }

  at(index: number): string {
    const { starts } = this;
    return this.text.slice(starts[index], (starts[index + 1] ?? 0) - 1);
  }
}

/** Entries are mostly read in order, so the last result is the one that is asked for again. */
function keepingLast<Result>(compute: (number: number) => Result): (number: number) => Result {
  let last: { number: number; result: Result } | undefined;
  return (number) => {
    if (last?.number !== number) last = { number, result: compute(number) };
    return last.result;
  };
}

const mostAncestors = 2000;

interface FolderTable {
  readonly parents: Uint32Array;
  /** Each folder's first entry. Its others follow, up to the first of the next folder. */
  readonly firsts: Uint32Array;
  readonly ends: Uint32Array;
  readonly names: Buffer;
}

function inflate(bytes: Buffer, chunkSize = 1 << 16): Buffer {
  const inflated = attempt(() => inflateRawSync(bytes, { chunkSize, maxOutputLength: 1 << 30 }));
  if (!inflated) throw damaged();
  return inflated;
}

/** Reads a volume of a catalog, and inflates only what it is asked for. Entries go by their number. */
export class Volume {
  readonly facts: VolumeFacts;
  readonly length: number;
  readonly blocks: number;
  readonly namesOf = keepingLast((block: number) => Names.of(inflate(this.section(4 + 3 * block))));
  private readonly body: Bytes;
  private readonly offsets: number[];
  /** Only for a volume that stays open for one query after another. */
  private readonly folded: Map<number, Names> | undefined;
  private readonly factsOf = keepingLast(
    (block: number): Facts =>
      decodeFacts(inflate(this.section(5 + 3 * block)), this.lengthOf(block)),
  );
  private readonly prefixOf = keepingLast((folder: number): string => this.folderPath(folder));
  private readonly ancestors = new Map<number, string>();
  private table: FolderTable | undefined;
  private totals: Buffer | undefined;

  constructor({ facts, body }: StoredVolume<Bytes>, staysOpen = false) {
    this.facts = facts;
    this.body = body;
    this.length = attempt(() => body.subarray(0, 4).readUInt32LE(0)) ?? 0;
    this.blocks = Math.ceil(this.length / blockLength);
    this.folded = staysOpen ? new Map() : undefined;
    const sections = 3 + 3 * this.blocks;
    this.offsets = [4 + 4 * sections];
    if (body.length < 4 + 4 * sections) throw damaged();
    const lengths = body.subarray(4, 4 + 4 * sections);
    for (let index = 0; index < sections; index++) {
      this.offsets.push((this.offsets[index] ?? 0) + lengths.readUInt32LE(4 * index));
    }
  }

  lengthOf(block: number): number {
    return Math.min(blockLength, this.length - block * blockLength);
  }

  signatureOf(block: number): Buffer {
    return this.section(3 + 3 * block);
  }

  foldedNamesOf(block: number): Names {
    const names = this.folded?.get(block) ?? this.namesOf(block).folded();
    this.folded?.set(block, names);
    return names;
  }

  nameAt(entry: number): string {
    return this.namesOf(Math.floor(entry / blockLength)).at(entry % blockLength);
  }

  recordAt(entry: number): Recorded {
    const { kinds, sizes, times } = this.factsOf(Math.floor(entry / blockLength));
    const at = entry % blockLength;
    const code = kinds[at] ?? 0;
    return {
      kind: kindFrom(code),
      isIcon: isIconCode(code),
      size: sizes[at] ?? 0,
      modified: (times[at] ?? 0) * 1000,
    };
  }

  /** From the top of the volume. */
  pathAt(entry: number): string {
    const { firsts } = this.folders;
    let [low, high] = [0, firsts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((firsts[middle] ?? 0) <= entry) low = middle;
      else high = middle;
    }
    return this.prefixOf(low) + this.nameAt(entry);
  }

  entriesOf(folder: number): [first: number, end: number] {
    const { firsts } = this.folders;
    return [firsts[folder] ?? 0, firsts[folder + 1] ?? this.length];
  }

  totalOf(folder: number): number {
    this.totals ??= inflate(this.section(2));
    return 8 * folder < this.totals.length ? this.totals.readDoubleLE(8 * folder) : 0;
  }

  /** The numbers of those of a folder's own folders that were read. */
  foldersIn(folder: number): Map<string, number> {
    const { parents } = this.folders;
    const found = new Map<string, number>();
    for (
      let child = parents.indexOf(folder, folder + 1);
      child > 0;
      child = parents.indexOf(folder, child + 1)
    ) {
      found.set(this.folderName(child), child);
    }
    return found;
  }

  /** The numbers of all folders, by their parent's number and their name. */
  allFolders(): Map<string, number> {
    const entries = Array.from(
      this.folders.parents,
      (parent, folder) => [`${parent}/${this.folderName(folder)}`, folder] as const,
    );
    return new Map(entries.slice(1));
  }

  private section(index: number): Buffer {
    return this.body.subarray(this.offsets[index] ?? 0, this.offsets[index + 1] ?? 0);
  }

  private folderName(folder: number): string {
    const { names, ends } = this.folders;
    return decodeBytes(names.subarray((ends[folder - 1] ?? -1) + 1, ends[folder]));
  }

  private folderPath(folder: number): string {
    const line: number[] = [];
    let at = folder;
    // A parent comes before its folders, so this ends even if the table is wrong.
    for (; at > 0 && !this.ancestors.has(at); at = Math.min(at - 1, this.folders.parents[at] ?? 0))
      line.push(at);
    let path = this.ancestors.get(at) ?? '';
    if (this.ancestors.size > mostAncestors) this.ancestors.clear();
    for (const next of line.reverse()) {
      path += `${this.folderName(next)}/`;
      this.ancestors.set(next, path);
    }
    return path;
  }

  private get folders(): FolderTable {
    if (this.table) return this.table;
    const read = this.section(0);
    const columns = read.byteOffset % 4 === 0 ? read : new Uint8Array(read);
    const count = Math.floor(columns.length / 12);
    const column = (index: number): Uint32Array =>
      new Uint32Array(columns.buffer, columns.byteOffset + 4 * count * index, count);
    const ends = column(2);
    const names = inflate(this.section(1), Math.min(1 << 28, (ends.at(-1) ?? 0) + 1024));
    this.table = { parents: column(0), firsts: column(1), ends, names };
    return this.table;
  }
}
