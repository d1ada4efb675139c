// Calls that `node:fs` leaves half done.
import { readSync, realpathSync } from 'node:fs';
import { decodeBytes } from './bytes.ts';
import { native, type Path } from './path.ts';

export function realPath(path: Path): Path {
  return decodeBytes(realpathSync.native(native(path), 'buffer')) as Path;
}

/** The part of `buffer` that was filled: all of it, unless the file ends sooner. */
export function readAt(descriptor: number, position: number, buffer: Buffer): Buffer {
  let filled = 0;
  while (filled < buffer.length) {
    const count = readSync(descriptor, buffer, filled, buffer.length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}
