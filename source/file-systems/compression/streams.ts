export interface SyncFile {
  readonly size: number;
  /** Shorter than asked at the end of the file. */
  read(position: number, length: number, into?: Buffer): Buffer;
}

/** Unpacks all of the input, or throws: when it is damaged, and when either side is used up. */
export type Decoder = (input: Input, output: Output) => void | Promise<void>;

/** Thrown through a decoder to stop it, which says nothing against the data. */
export class LimitReached extends Error {}

/** A packed file, of which only so much may be read. */
export class Input {
  readonly file: SyncFile;
  position = 0;
  private readonly limit: number;

  constructor(file: SyncFile, limit: number) {
    this.file = file;
    this.limit = limit;
  }

  get atEnd(): boolean {
    return this.position >= this.file.size;
  }

  /** The next bytes: at least one, and at most `length`. */
  some(length: number): Buffer {
    if (this.atEnd) throw new RangeError('cut off');
    if (this.position >= this.limit) throw new LimitReached();
    const bytes = this.file.read(this.position, Math.min(length, this.file.size - this.position));
    if (bytes.length === 0) throw new RangeError('cut off');
    this.position += bytes.length;
    return bytes;
  }

  exactly(length: number): Buffer {
    const bytes = length > 0 ? this.some(length) : Buffer.alloc(0);
    if (bytes.length < length) throw new RangeError('cut off');
    return bytes;
  }
}

/** Collects unpacked bytes, and stops the decoder at the first that is beyond the limit. */
export class Output {
  readonly limit: number;
  length = 0;
  private buffer = Buffer.alloc(0);

  constructor(limit: number) {
    this.limit = limit;
  }

  get bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }

  write(bytes: Uint8Array): void {
    const kept = bytes.subarray(0, this.limit - this.length);
    if (this.length + kept.length > this.buffer.length) this.grow(kept.length);
    this.buffer.set(kept, this.length);
    this.length += kept.length;
    if (kept.length < bytes.length) throw new LimitReached();
  }

  writeByte(byte: number): void {
    if (this.length === this.limit) throw new LimitReached();
    if (this.length === this.buffer.length) this.grow(1024);
    this.buffer[this.length++] = byte;
  }

  private grow(more: number): void {
    const larger = Buffer.allocUnsafe(Math.min(this.limit, this.length * 4 + more));
    this.bytes.copy(larger);
    this.buffer = larger;
  }
}
