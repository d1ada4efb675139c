import bunzip from 'seek-bzip';
import type { Input, Output } from '../streams.ts';
import { timeFor, withinTimeLimit } from '../time-limit.ts';

const pieceLength = 64 << 10;

export function decode(input: Input, output: Output): void {
  let piece: Buffer = Buffer.alloc(0);
  let index = 0;
  const readByte = (): number => {
    if (index === piece.length) [piece, index] = [input.some(pieceLength), 0];
    return piece[index++] ?? 0;
  };
  const read = (buffer: Uint8Array, offset: number, length: number): number => {
    for (let count = 0; count < length; count++) buffer[offset + count] = readByte();
    return length;
  };
  // The library calls `new Buffer`, about which Node would print a warning across the screen.
  const { noDeprecation } = process;
  Reflect.set(process, 'noDeprecation', true);
  try {
    withinTimeLimit(timeFor(output), () => {
      while (index < piece.length || !input.atEnd) bunzip.decode({ readByte, read }, output);
    });
  } finally {
    Reflect.set(process, 'noDeprecation', noDeprecation);
  }
}
