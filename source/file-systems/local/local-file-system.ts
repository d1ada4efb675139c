import {
  closeSync,
  constants,
  lstatSync,
  mkdirSync,
  openSync,
  readSync,
  rmdirSync,
  type Stats,
  statSync,
  unlinkSync,
} from 'node:fs';
import { isMissing } from '../../base/errors.ts';
import { realPath } from '../../base/fs.ts';
import { native, type Path } from '../../base/path.ts';
import { readLink } from '../../workers/follow.ts';
import type { FileSystem, Item } from '../file-system.ts';
import { kindOf, spaceOf } from './describe.ts';
import { childrenOf } from './walk.ts';

const chunkLength = 256 << 10;

function statusAt(path: Path, follows: boolean): Stats | undefined {
  try {
    return (follows ? statSync : lstatSync)(native(path), { throwIfNoEntry: false });
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export function localItem(path: Path, follows = false): Item | undefined {
  const status = statusAt(path, follows);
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
    inode: ino,
    changed: status.ctimeMs,
    links: nlink,
    link: kind === 'link' ? readLink(path) : undefined,
  };
}

/** `size` is only a hint, which spares a small file a large buffer. */
export function* readLocal(path: Path, start: number, end: number, size = end): Generator<Buffer> {
  const file = openSync(native(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    for (let position = start; position < end; ) {
      const expected = position > size ? chunkLength : Math.max(4000, size - position);
      const chunk = Buffer.allocUnsafe(Math.min(chunkLength, expected, end - position));
      const length = readSync(file, chunk, 0, chunk.length, position);
      if (length === 0) return;
      position += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

export const localFileSystem: FileSystem = {
  capabilities: {
    native: true,
    remote: false,
    writable: true,
    trash: true,
    links: true,
    hardLinks: true,
    modes: true,
    strictWrites: true,
  },
  stat: async (path, follows) => localItem(path, follows),
  list: async (folder) =>
    Array.from(childrenOf(folder), ({ path }) => localItem(path) ?? []).flat(),
  *namesIn(folder) {
    for (const { name } of childrenOf(folder)) yield name;
  },
  read: ({ path, size }, start = 0, end = Number.POSITIVE_INFINITY) =>
    readLocal(path, start, end, size),
  remove: async ({ path, kind }) => (kind === 'folder' ? rmdirSync : unlinkSync)(native(path)),
  makeFolder: async (path, mode) => void mkdirSync(native(path), mode),
  deviceOf: async (folder) => String(statSync(native(folder)).dev),
  realPath: async (path) => realPath(path),
  space: async (path) => spaceOf(path),
};
