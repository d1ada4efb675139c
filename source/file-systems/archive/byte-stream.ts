import { closeSync, openSync } from 'node:fs';
import { Readable, type Transform } from 'node:stream';
import { errorCode } from '../../base/errors.ts';
import { readAt } from '../../base/fs.ts';
import { native, type Path } from '../../base/path.ts';
import type { Chunks } from '../file-system.ts';
import { readLocal } from '../local/local-file-system.ts';
import { damaged } from './member.ts';

/** Up to `length` bytes of a file. */
export function bytesAt(path: Path, position: number, length: number): Buffer {
  const file = openSync(native(path), 'r');
  try {
    return readAt(file, position, Buffer.allocUnsafe(length));
  } finally {
    closeSync(file);
  }
}

export async function* through(chunks: Chunks, transform: Transform): AsyncGenerator<Buffer> {
  const source = Readable.from(chunks, { objectMode: false, highWaterMark: 1 << 19 });
  source.on('error', (error) => transform.destroy(error)).pipe(transform);
  try {
    yield* transform;
  } catch (error) {
    throw errorCode(error)?.startsWith('Z_') ? damaged() : error;
  } finally {
    source.destroy();
  }
}

/** Takes bytes from the front of a stream, by count. */
export class ByteStream {
  position = 0;
  private chunks: AsyncIterator<Buffer> | Iterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);
  private readonly seekable: Path | undefined;

  /** Given a path, it can skip without reading. */
  constructor(source: Chunks | Path) {
    this.seekable = typeof source === 'string' ? source : undefined;
    const chunks =
      typeof source === 'string' ? readLocal(source, 0, Number.POSITIVE_INFINITY) : source;
    this.chunks =
      Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** The next bytes if they are at hand, which spares the wait for a promise. */
  ready(length: number): Buffer | undefined {
    return length <= this.held.length ? this.cut(length) : undefined;
  }

  async isAtEnd(): Promise<boolean> {
    while (this.held.length === 0) {
      const { done, value } = await this.chunks.next();
      if (done) return true;
      this.held = value;
    }
    return false;
  }

  async *pieces(length: number): AsyncGenerator<Buffer> {
    for (const end = this.position + length; this.position < end; ) {
      if (await this.isAtEnd()) throw damaged();
      yield this.cut(Math.min(end - this.position, this.held.length));
    }
  }

  async take(length: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.pieces(length)) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  async skipTo(position: number): Promise<void> {
    if (this.seekable && position > this.position + this.held.length + 1) {
      await this.close();
      // The last byte is read all the same, to know that it is there.
      this.chunks = readLocal(this.seekable, position - 1, Number.POSITIVE_INFINITY);
      [this.position, this.held] = [position - 1, Buffer.alloc(0)];
    }
    if (!this.ready(position - this.position))
      for await (const _ of this.pieces(position - this.position));
  }

  /** Checksums come last. */
  async drain(): Promise<void> {
    while (!this.seekable && !(await this.isAtEnd())) this.cut(this.held.length);
  }

  async close(): Promise<void> {
    await this.chunks.return?.(undefined);
  }

  private cut(length: number): Buffer {
    const piece = this.held.subarray(0, length);
    this.held = this.held.subarray(length);
    this.position += length;
    return piece;
  }
}
