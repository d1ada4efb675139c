import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import { Refusal } from '../base/errors.ts';
import { readAt } from '../base/fs.ts';
import { message } from '../base/messages.ts';
import { native, type Path } from '../base/path.ts';
import { describeKind } from '../places/kind-names.ts';
import { cachedReader } from './block-cache.ts';
import type { SyncFile } from './compression/streams.ts';
import { nativeCopy } from './copies.ts';
import { type FileSystem, type Item, itemVersion, lengthOf, requireItem } from './file-system.ts';
import { fileSystemAt } from './registry.ts';

export interface OpenFile {
  readonly size: number;
  /** Differs once the file has changed. */
  readonly version: string;
  /** Shorter than asked at the end of the file. It may use `into` to spare an allocation. */
  read(position: number, length: number, into?: Buffer): Promise<Buffer>;
  /** For decoders that cannot wait. They can read at least the first `length` bytes. */
  load(length: number): Promise<SyncFile>;
}

/** These look like plain files, but reading them takes the messages from their real reader. */
const consumedByReading = /^\/proc\/kmsg$|^\/sys\/.*\/trace_pipe(_raw)?$/;
/** So much is shown of a file whose size is not known. */
const longestUnsized = 1 << 20;

export function fileOver(file: SyncFile, version: string): OpenFile {
  return {
    size: file.size,
    version,
    read: async (...range) => file.read(...range),
    load: async () => file,
  };
}

/** Anything but a regular file is refused unopened, since opening may act. */
export async function regularFileAt(path: Path): Promise<{ fileSystem: FileSystem; item: Item }> {
  const fileSystem = await fileSystemAt(path);
  return { fileSystem, item: requireRegular(await requireItem(fileSystem, path)) };
}

function requireRegular(item: Item): Item {
  const { kind, path } = item;
  if (kind !== 'file')
    throw new Refusal(describeKind(kind), kind === 'folder' ? 'EISDIR' : 'ESPECIAL');
  if (consumedByReading.test(path)) throw new Refusal(message('A stream of kernel messages'));
  return item;
}

/** For programs and libraries that need a file of this machine. */
export async function nativePathOf(path: Path, largest = Number.POSITIVE_INFINITY): Promise<Path> {
  const { fileSystem, item } = await regularFileAt(path);
  if (!fileSystem.capabilities.native && item.size > largest)
    throw new Refusal(message('Too large to be shown from here; copy it out first'));
  return nativeCopy(fileSystem, item);
}

async function openCached(fileSystem: FileSystem, item: Item): Promise<OpenFile> {
  const size = item.unknown?.includes('size')
    ? await lengthOf(fileSystem.read(item, 0, longestUnsized))
    : item.size;
  const read = cachedReader(fileSystem, { ...item, size });
  return {
    size,
    version: `${item.path} ${itemVersion(fileSystem, item)}`,
    read,
    async load(length) {
      const bytes = await read(0, length);
      return { size, read: (position, count) => bytes.subarray(position, position + count) };
    },
  };
}

export async function withItem<Result>(
  fileSystem: FileSystem,
  item: Item,
  use: (file: OpenFile) => Result | Promise<Result>,
): Promise<Result> {
  const { path } = requireRegular(item);
  if (!fileSystem.capabilities.native) return use(await openCached(fileSystem, item));
  const descriptor = openSync(
    native(path),
    constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY,
  );
  try {
    const { size, ino, mtimeMs, ctimeMs } = fstatSync(descriptor);
    const read = (position: number, length: number, into = Buffer.allocUnsafe(length)): Buffer =>
      readAt(descriptor, position, into.subarray(0, length));
    // Files that the kernel makes up as they are read claim a size of nothing, or of one page.
    const generated = /^\/(proc|sys)\//.test(path) && size <= 4096;
    const file = { size: generated ? read(0, longestUnsized).length : size, read };
    return await use(fileOver(file, [path, ino, size, mtimeMs, ctimeMs].join()));
  } finally {
    closeSync(descriptor);
  }
}

/** Lends a regular file for reading, on any file system. */
export async function withFile<Result>(
  path: Path,
  use: (file: OpenFile) => Result | Promise<Result>,
): Promise<Result> {
  const fileSystem = await fileSystemAt(path);
  return withItem(fileSystem, await requireItem(fileSystem, path), use);
}
