import {
  closeSync,
  constants,
  lstatSync,
  openSync,
  readSync,
  rmdirSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { native, type Path } from '../base/path.ts';
import { readLink } from '../places/disk/follow.ts';
import { kindOf, spaceOf } from '../places/local/describe.ts';
import { childrenOf } from '../places/local/walk.ts';
import type { Item, Tree } from './tree.ts';

const chunkLength = 256 << 10;

function itemAt(path: Path, follows = false): Item | undefined {
  const status = (follows ? statSync : lstatSync)(native(path), { throwIfNoEntry: false });
  if (!status) return undefined;
  const { size, mode, mtimeMs: modified, nlink, dev, ino } = status;
  const kind = kindOf(status);
  const twin = kind === 'file' && nlink > 1 ? `${dev}:${ino}` : undefined;
  return {
    path,
    kind,
    size,
    mode,
    modified,
    twin,
    link: kind === 'link' ? readLink(path) : undefined,
  };
}

export function* readLocal(path: Path, start: number, end: number): Generator<Buffer> {
  const file = openSync(native(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    for (let position = start; position < end; ) {
      const chunk = Buffer.allocUnsafe(Math.min(chunkLength, end - position));
      const length = readSync(file, chunk, 0, chunk.length, position);
      if (length === 0) return;
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

export const localTree: Tree = {
  look: async (path, follows) => itemAt(path, follows),
  children: async (folder) =>
    Array.from(childrenOf(folder), ({ path }) => itemAt(path) ?? []).flat(),
  read: ({ path, size }, start = 0, end = size) => readLocal(path, start, end),
  remove: async ({ path, kind }) => (kind === 'folder' ? rmdirSync : unlinkSync)(native(path)),
  space: async (path) => spaceOf(path),
};
