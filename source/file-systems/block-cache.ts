// Reading at any position where each read costs a round trip, or a pass through an archive.
import type { Path } from '../base/path.ts';
import { allOf, type FileSystem, headsOf, type Item, itemVersion } from './file-system.ts';

const blockLength = 64 << 10;
/** In all, so that 32 MB are held at most. */
const mostBlocks = 512;
const mostAhead = 16 << 20;

/** The most recently used come last. */
const blocks = new Map<string, Buffer>();

const keyOf = (fileSystem: FileSystem, item: Item, block: number): string =>
  `${item.path}\n${itemVersion(fileSystem, item)}\n${block}`;

function keep(key: string, bytes: Buffer): void {
  blocks.delete(key);
  blocks.set(key, bytes);
  for (const oldest of blocks.keys()) {
    if (blocks.size <= mostBlocks) break;
    blocks.delete(oldest);
  }
}

/** Fetches the first block of several files together. */
export async function prefetch(fileSystem: FileSystem, files: readonly Item[]): Promise<void> {
  const wanted = new Map<Path, Item>(
    files
      .filter((file) => !blocks.has(keyOf(fileSystem, file, 0)))
      .map((file) => [file.path, file]),
  );
  for (const [path, head] of await headsOf(fileSystem, [...wanted.values()], blockLength))
    keep(keyOf(fileSystem, wanted.get(path) as Item, 0), head);
}

/** Each miss fetches further ahead than the one before, since a reader that has gone on is likely to go on. */
export function cachedReader(
  fileSystem: FileSystem,
  item: Item,
): (position: number, length: number) => Promise<Buffer> {
  // An archive unpacks from its start each time, so it had better give more at once.
  let ahead = fileSystem.readTogether ? 16 * blockLength : blockLength;
  return async (position, length) => {
    const end = Math.min(item.size, position + length);
    const first = Math.floor(position / blockLength);
    const pieces: Buffer[] = [];
    for (let block = first; block * blockLength < end; block++) {
      const key = keyOf(fileSystem, item, block);
      const known = blocks.get(key);
      if (known) {
        keep(key, known);
        pieces.push(known);
        continue;
      }
      const start = block * blockLength;
      const upTo = Math.max(start + ahead, Math.ceil(end / blockLength) * blockLength);
      const bytes = await allOf(fileSystem.read(item, start, Math.min(item.size, upTo)));
      ahead = Math.min(mostAhead, ahead * 4);
      for (let at = 0; at < Math.min(bytes.length, mostAhead); at += blockLength)
        keep(
          keyOf(fileSystem, item, block + at / blockLength),
          Buffer.from(bytes.subarray(at, at + blockLength)),
        );
      pieces.push(bytes);
      break;
    }
    return Buffer.concat(pieces).subarray(
      position - first * blockLength,
      Math.max(position, end) - first * blockLength,
    );
  };
}
