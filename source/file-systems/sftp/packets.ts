// The wire format of SFTP version 3 (draft-ietf-secsh-filexfer-02).

import { decodeBytes, encodeBytes } from '../../base/bytes.ts';
import type { Attributes } from '../file-system.ts';

// biome-ignore format: a table reads better in rows
export const packet = {
  init: 1, version: 2, open: 3, close: 4, read: 5, write: 6, lstat: 7, fstat: 8, setstat: 9, fsetstat: 10,
  opendir: 11, readdir: 12, remove: 13, mkdir: 14, rmdir: 15, realpath: 16, stat: 17, rename: 18,
  readlink: 19, symlink: 20, status: 101, extended: 200,
};

export const opening = { read: 1, write: 2, create: 8, exclusive: 32 };

const present = { size: 1, owner: 2, mode: 4, times: 8, extended: 0x80000000 };

/** A number is 32 bits wide and a bigint 64; text and bytes have their length before them. */
export type Field = number | bigint | string | Buffer;

export function attributeFields({ size, user, group, mode, modified }: Attributes): Field[] {
  const seconds = (time: number): number =>
    Math.max(0, Math.min(2 ** 32 - 1, Math.floor(time / 1000)));
  const owned = user !== undefined && group !== undefined;
  return [
    (size === undefined ? 0 : present.size) |
      (owned ? present.owner : 0) |
      (mode === undefined ? 0 : present.mode) |
      (modified === undefined ? 0 : present.times),
    ...(size === undefined ? [] : [BigInt(size)]),
    ...(owned ? [user, group] : []),
    ...(mode === undefined ? [] : [mode & 0o7777]),
    ...(modified === undefined ? [] : [seconds(Date.now()), seconds(modified)]),
  ];
}

/** In pieces, so that the data of a write is not copied. */
export function encodePacket(type: number, fields: readonly Field[]): Buffer[] {
  const word = (value: number): Buffer => {
    const bytes = Buffer.allocUnsafe(4);
    bytes.writeUInt32BE(value);
    return bytes;
  };
  const pieces = fields.flatMap((field) => {
    if (typeof field === 'number') return word(field);
    if (typeof field === 'bigint')
      return [word(Number(field >> 32n)), word(Number(field & 0xffffffffn))];
    const bytes = typeof field === 'string' ? encodeBytes(field) : field;
    return [word(bytes.length), bytes];
  });
  const length = pieces.reduce((sum, piece) => sum + piece.length, 1);
  const last = pieces.splice(-1);
  return [Buffer.concat([word(length), Buffer.of(type), ...pieces]), ...last];
}

/** Reads the fields of an answer in turn. Reading beyond its end throws. */
export class Answer {
  readonly type: number;
  private readonly body: Buffer;
  private at = 1;

  constructor(body: Buffer) {
    this.body = body;
    this.type = body.readUInt8(0);
  }

  get atEnd(): boolean {
    return this.at >= this.body.length;
  }

  number(): number {
    this.at += 4;
    return this.body.readUInt32BE(this.at - 4);
  }

  long(): number {
    return this.number() * 2 ** 32 + this.number();
  }

  bytes(): Buffer {
    const length = this.number();
    this.at += length;
    if (this.at > this.body.length) throw new RangeError('The server has sent a damaged answer');
    return this.body.subarray(this.at - length, this.at);
  }

  text(): string {
    return decodeBytes(this.bytes());
  }

  attributes(): Attributes {
    const flags = this.number();
    const size = flags & present.size ? this.long() : undefined;
    const [user, group] = flags & present.owner ? [this.number(), this.number()] : [];
    const mode = flags & present.mode ? this.number() : undefined;
    const [, seconds] = flags & present.times ? [this.number(), this.number()] : [];
    for (let count = flags & present.extended ? 2 * this.number() : 0; count > 0; count--)
      this.bytes();
    return { size, user, group, mode, modified: seconds && seconds * 1000 };
  }
}

/** OpenSSH takes no longer one either. */
const longestPacket = 1 << 19;

/** Returns a function that takes a stream's chunks, and gives each whole packet to `receive`. */
export function packetSplitter(receive: (answer: Answer) => void): (chunk: Buffer) => void {
  const head = Buffer.alloc(4);
  let [target, filled] = [head, 0];
  return (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      const count = chunk.copy(target, filled, at);
      [at, filled] = [at + count, filled + count];
      if (filled < target.length) return;
      const whole = target;
      const length = head.readUInt32BE();
      if (length < 5 || length > longestPacket) throw new RangeError('not a packet');
      [target, filled] = [whole === head ? Buffer.allocUnsafe(length) : head, 0];
      if (whole !== head) receive(new Answer(whole));
    }
  };
}
