import { inflateRawSync } from 'node:zlib';
import { decodeBytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { foldName } from '../../base/patterns/query.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Measures } from '../criteria.ts';
import { blockLength, decodeFacts, type Facts, isIconCode, kindFrom } from './block.ts';
import { damaged, type StoredVolume, type VolumeFacts } from './file.ts';

export interface Recorded extends Measures {
  readonly kind: EntryKind;
  readonly isIcon: boolean;
}

/** Names laid end to end, each followed by a zero. */
export class Names {
  readonly text: string;
  private starts: Uint32Array | undefined;

  constructor(text: string) {
    this.text = text;
  }

  /** Where a name starts; after the last, where the text ends. */
  start(index: number): number {
    if (!this.starts) {
      this.starts = new Uint32Array(blockLength + 1);
      for (let next = 1, at = 0; next <= blockLength; next++) {
        at = this.text.indexOf('\0', at) + 1 || this.text.length;
        this.starts[next] = at;
      }
    }
    return this.starts[index] ?? this.text.length;
  }

  at(index: number): string {
    return this.text.slice(this.start(index), this.start(index + 1) - 1);
  }
}

interface FolderTable {
  readonly totals: Float64Array;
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
  readonly namesOf = memoizeLast(
    (block: number) => new Names(decodeBytes(inflate(this.section(2 + 3 * block)))),
  );
  private readonly body: Buffer;
  private readonly offsets: number[];
  /** Only for a volume that stays open for one query after another. */
  private readonly folded: Map<number, Names> | undefined;
  private readonly factsOf = memoizeLast(
    (block: number): Facts =>
      decodeFacts(inflate(this.section(3 + 3 * block)), this.lengthOf(block)),
  );
  private readonly prefixOf = memoizeLast((folder: number): string => this.folderPath(folder));
  private table: FolderTable | undefined;

  constructor({ facts, body }: StoredVolume, staysOpen = false) {
    this.facts = facts;
    this.body = body;
    this.length = attempt(() => body.readUInt32LE(0)) ?? 0;
    this.blocks = Math.ceil(this.length / blockLength);
    this.folded = staysOpen ? new Map() : undefined;
    const sections = 1 + 3 * this.blocks;
    this.offsets = [4 + 4 * sections];
    if (body.length < 4 + 4 * sections) throw damaged();
    for (let index = 0; index < sections; index++) {
      this.offsets.push((this.offsets[index] ?? 0) + body.readUInt32LE(4 + 4 * index));
    }
  }

  lengthOf(block: number): number {
    return Math.min(blockLength, this.length - block * blockLength);
  }

  signatureOf(block: number): Buffer {
    return this.section(1 + 3 * block);
  }

  foldedNamesOf(block: number): Names {
    const names = this.folded?.get(block) ?? new Names(foldName(this.namesOf(block).text));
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
    return this.folders.totals[folder] ?? 0;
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
    return this.body.subarray(this.offsets[index], this.offsets[index + 1]);
  }

  private folderName(folder: number): string {
    const { names, ends } = this.folders;
    return decodeBytes(names.subarray((ends[folder - 1] ?? -1) + 1, ends[folder]));
  }

  private folderPath(folder: number): string {
    let path = '';
    // A parent comes before its folders, so this ends even if the table is wrong.
    for (let at = folder; at > 0; at = Math.min(at - 1, this.folders.parents[at] ?? 0)) {
      path = `${this.folderName(at)}/${path}`;
    }
    return path;
  }

  private get folders(): FolderTable {
    this.table ??= attempt(() => {
      const packed = this.section(0);
      // A copy, since the columns must be aligned.
      const { buffer } = new Uint8Array(inflate(packed, Math.max(1 << 16, packed.length * 5)));
      const [count = 0] = new Float64Array(buffer, 0, 1);
      const column = (index: number): Uint32Array =>
        new Uint32Array(buffer, 8 + count * (8 + 4 * index), count);
      return {
        totals: new Float64Array(buffer, 8, count),
        parents: column(0),
        firsts: column(1),
        ends: column(2),
        names: Buffer.from(buffer, 8 + count * 20),
      };
    });
    if (!this.table) throw damaged();
    return this.table;
  }
}
