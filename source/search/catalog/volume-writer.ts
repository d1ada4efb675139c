import { promisify } from 'node:util';
import { deflateRaw } from 'node:zlib';
import { encodeBytes } from '../../base/bytes.ts';
import { foldName } from '../../base/patterns/query.ts';
import { blockLength, encodeFacts, type Facts, signatureOf } from './block.ts';

/** Runs in Node's thread pool, beside the scan. The result is copied out of its much larger buffer. */
async function deflate(bytes: Buffer): Promise<Buffer> {
  return Buffer.from(await promisify(deflateRaw)(bytes, { chunkSize: 1 << 16 }));
}

/** Makes the body of a volume from its folders, each followed by its entries. */
export class VolumeWriter {
  private readonly sections: (Buffer | Promise<Buffer>)[] = [];
  private readonly facts: Facts = {
    kinds: new Uint8Array(blockLength),
    sizes: new Float64Array(blockLength),
    times: new Float64Array(blockLength),
  };
  private names: string[] = [];
  private count = 0;
  private readonly folders = {
    names: [] as string[],
    parents: [] as number[],
    firsts: [] as number[],
    totals: [] as number[],
  };

  beginFolder(name: string, parent: number): void {
    const { names, parents, firsts, totals } = this.folders;
    names.push(name);
    parents.push(parent);
    firsts.push(this.count);
    totals.push(0);
  }

  /** `weight` is what it adds to the size of its folder. */
  add(name: string, kind: number, size: number, seconds: number, weight: number): void {
    const at = this.names.push(name) - 1;
    const { totals } = this.folders;
    this.facts.kinds[at] = kind;
    this.facts.sizes[at] = size;
    this.facts.times[at] = seconds;
    totals[totals.length - 1] = (totals.at(-1) ?? 0) + weight;
    this.count++;
    if (this.names.length === blockLength) this.closeBlock();
  }

  async finish(): Promise<Buffer> {
    if (this.names.length > 0) this.closeBlock();
    const sections = await Promise.all([...this.folderSections(), ...this.sections]);
    const lengths = Uint32Array.from([this.count, ...sections.map(({ length }) => length)]);
    return Buffer.concat([Buffer.from(lengths.buffer), ...sections]);
  }

  private closeBlock(): void {
    const { length } = this.names;
    const text = `${this.names.join('\0')}\0`;
    this.sections.push(
      signatureOf(foldName(text), length),
      deflate(encodeBytes(text)),
      deflate(encodeFacts(this.facts, length)),
    );
    this.names = [];
  }

  /** The columns that every path needs are not deflated, since that would be half of a short search. */
  private folderSections(): (Buffer | Promise<Buffer>)[] {
    const { names, parents, firsts, totals } = this.folders;
    for (let folder = parents.length - 1; folder > 0; folder--) {
      const parent = parents[folder] ?? 0;
      totals[parent] = (totals[parent] ?? 0) + (totals[folder] ?? 0);
    }
    const text = encodeBytes(`${names.join('\0')}\0`);
    const ends = new Uint32Array(names.length);
    for (let folder = 0, end = -1; folder < ends.length; folder++) {
      end = text.indexOf(0, end + 1);
      ends[folder] = end;
    }
    const columns = [Uint32Array.from(parents), Uint32Array.from(firsts), ends];
    return [
      Buffer.concat(columns.map(({ buffer }) => Buffer.from(buffer))),
      deflate(text),
      deflate(Buffer.from(Float64Array.from(totals).buffer)),
    ];
  }
}
