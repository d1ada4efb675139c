import type { Input, Output } from './streams.ts';

const headerLength = 8;
const trailerLength = 4;

/** Reads from the last byte to the first, and the low bit of each first. */
class BackwardBits {
  private readonly bytes: Buffer;
  private index: number;
  private bit = 8;
  private byte = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.index = bytes.length;
  }

  read(width: number): number {
    let value = 0;
    for (let left = width; left > 0; left--) {
      if (this.bit === 8) {
        if (this.index === 0) throw new RangeError('cut off');
        this.byte = this.bytes[--this.index] ?? 0;
        this.bit = 0;
      }
      value = (value << 1) | ((this.byte >> this.bit++) & 1);
    }
    return value;
  }

  /** Adds up fields for as long as they are all ones. */
  readSum(width: number): number {
    for (let sum = 0; ; ) {
      const field = this.read(width);
      sum += field;
      if (field !== (1 << width) - 1) return sum;
    }
  }
}

function fillFromEnd(plain: Buffer, bits: BackwardBits, offsetWidths: Buffer): void {
  for (let at = plain.length; at > 0; ) {
    if (bits.read(1) === 0) {
      const count = 1 + bits.readSum(2);
      if (count > at) throw new RangeError('too many literals');
      for (const end = at - count; at > end; ) plain[--at] = bits.read(8);
      if (at === 0) return;
    }
    const mode = bits.read(2);
    const near = mode === 3 && bits.read(1) === 0;
    const distance = 1 + bits.read(near ? 7 : offsetWidths.readUInt8(mode));
    const count = mode + 2 + (mode === 3 ? bits.readSum(3) : 0);
    if (count > at || at + distance > plain.length) throw new RangeError('copy out of range');
    for (const end = at - count; at > end; at--) plain[at - 1] = plain[at - 1 + distance] ?? 0;
  }
}

/** The start comes out last, so all must be unpacked; the format has room for 16 MiB at most. */
export function decodePowerPacker({ file }: Input, output: Output): void {
  const streamLength = file.size - headerLength - trailerLength;
  if (streamLength <= 0) throw new RangeError('cut off');
  const offsetWidths = file.read(4, 4);
  const trailer = file.read(file.size - trailerLength, trailerLength);
  const size = trailer.readUIntBE(0, 3);
  const skipped = trailer.readUInt8(3);
  // No way of coding a byte takes as much as 16 bits.
  const plausible = size > 0 && skipped < 32 && streamLength <= size * 2 + 8;
  if (!plausible || offsetWidths.some((width) => width > 15)) throw new RangeError('not packed');
  const bits = new BackwardBits(file.read(headerLength, streamLength));
  bits.read(skipped);
  const plain = Buffer.allocUnsafe(size);
  fillFromEnd(plain, bits, offsetWidths);
  output.write(plain);
}
