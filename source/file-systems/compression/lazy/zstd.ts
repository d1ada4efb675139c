import { Decompress } from 'fzstd';
import type { Input, Output } from '../streams.ts';
import { timeFor, withinTimeLimit } from '../time-limit.ts';

const frameMagic = 0xfd2fb528;
const skippableMagic = 0x184d2a5;
const longestBlock = 128 << 10;
const repeatedByteBlock = 1;

interface Frame {
  readonly window: number;
  readonly size: number | undefined;
  readonly hasChecksum: boolean;
}

function readNumber(input: Input, length: number): number {
  return input.exactly(length).reduceRight((sum, byte) => sum * 256 + byte, 0);
}

function readFrameHeader(input: Input): Frame {
  const flags = readNumber(input, 1);
  const descriptor = flags & 0x20 ? undefined : readNumber(input, 1);
  if (readNumber(input, (1 << (flags & 3)) >> 1) !== 0) throw new RangeError('needs a dictionary');
  const sizeLength = flags >> 6 ? 1 << (flags >> 6) : Number(descriptor === undefined);
  const size = readNumber(input, sizeLength) + (sizeLength === 2 ? 256 : 0);
  return {
    window: descriptor === undefined ? size : 2 ** (7 + (descriptor >> 3)) * (8 + (descriptor & 7)),
    size: sizeLength > 0 ? size : undefined,
    hasChecksum: (flags & 4) !== 0,
  };
}

/** The library allocates whatever window a header claims, so it is given a header of our own. */
function headerFor(window: number): Buffer {
  const header = Buffer.alloc(6);
  header.writeUInt32LE(frameMagic);
  header[5] = (Math.ceil(Math.log2(Math.max(longestBlock, window))) - 10) << 3;
  return header;
}

function decodeFrame(input: Input, output: Output): void {
  const { window, size, hasChecksum } = readFrameHeader(input);
  const start = output.length;
  const decoder = new Decompress((bytes) => output.write(bytes));
  // Nothing within the limit can refer further back than the limit.
  decoder.push(headerFor(Math.min(window, output.limit)));
  for (let last = false; !last; ) {
    const header = input.exactly(3);
    const fields = header.readUIntLE(0, 3);
    if (fields >> 3 > longestBlock) throw new RangeError('block too long');
    const body = input.exactly(((fields >> 1) & 3) === repeatedByteBlock ? 1 : fields >> 3);
    last = (fields & 1) === 1;
    decoder.push(Buffer.concat([header, body]), last);
  }
  if (hasChecksum) input.exactly(4);
  if (size !== undefined && size !== output.length - start) throw new RangeError('wrong size');
}

export function decode(input: Input, output: Output): void {
  withinTimeLimit(timeFor(output), () => {
    while (!input.atEnd) {
      const magic = readNumber(input, 4);
      if (magic === frameMagic) decodeFrame(input, output);
      else if (magic >>> 4 === skippableMagic) {
        const length = readNumber(input, 4);
        input.position += length;
      } else throw new RangeError('not a frame');
    }
    if (input.position > input.file.size) throw new RangeError('cut off');
  });
}
