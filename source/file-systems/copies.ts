// Private copies of far files on this machine, for readers and programs that need a real file.
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
  ftruncateSync,
  futimesSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeSync,
} from 'node:fs';
import { encodeBytes } from '../base/bytes.ts';
import { attempt } from '../base/errors.ts';
import { baseName, childPath, native, type Path, parentPath } from '../base/path.ts';
import { virtualOptions } from '../workers/virtual-options.ts';
import type { Chunks, FileSystem, Item } from './file-system.ts';
import { watchReads } from './open-file.ts';

const blockLength = 64 << 10;
const mostKept = 12;

export function keyOf(...parts: readonly unknown[]): string {
  return createHash('sha256')
    .update(encodeBytes(parts.join('\n')))
    .digest('hex')
    .slice(0, 24);
}

export function copiesRoot(): Path {
  const { copies } = virtualOptions();
  mkdirSync(copies, { recursive: true, mode: 0o700 });
  return copies;
}

/** A copy keeps its name, since types and programs go by that too. */
function freshPath(prefix: string, item: Item): Path {
  return childPath(mkdtempSync(childPath(copiesRoot(), prefix)) as Path, baseName(item.path));
}

function removeCopy(path: Path): void {
  rmSync(native(parentPath(path)), { recursive: true, force: true });
}

export async function writeChunks(file: number, chunks: Chunks, start = 0): Promise<void> {
  let position = start;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; )
      at += writeSync(file, chunk, at, chunk.length - at, position + at);
    position += chunk.length;
  }
}

/** A new copy, alone in its folder, which the caller removes. */
export async function makeCopy(tree: FileSystem, item: Item, prefix: string): Promise<Path> {
  const path = freshPath(prefix, item);
  const file = openSync(native(path), 'wx', (item.mode & 0o100) | 0o600);
  try {
    await writeChunks(file, tree.read(item));
    futimesSync(file, new Date(), new Date(item.modified));
    return path;
  } catch (error) {
    removeCopy(path);
    throw error;
  } finally {
    closeSync(file);
  }
}

/** What runners have made for themselves, but for the few used last. */
function prune(): void {
  const root = copiesRoot();
  const paths = readdirSync(root)
    .filter((name) => /^(whole|part)-/.test(name))
    .map((name) => childPath(root, name));
  const used = (path: Path): number => attempt(() => statSync(path).mtimeMs) ?? 0;
  for (const path of paths.sort((first, second) => used(second) - used(first)).slice(mostKept))
    attempt(() => rmSync(path, { recursive: true, force: true }));
}

/** One that every runner shares, for as long as the file stays as it is. */
export async function wholeCopy(tree: FileSystem, item: Item, version: string): Promise<Path> {
  const folder = childPath(copiesRoot(), `whole-${keyOf(item.path, version)}`);
  if (!existsSync(folder)) {
    prune();
    const made = await makeCopy(tree, item, 'part-');
    // Another runner may have been quicker.
    attempt(() => renameSync(parentPath(made), folder));
    removeCopy(made);
  }
  utimesSync(folder, new Date(), new Date());
  return childPath(folder, baseName(item.path));
}

/** A file of the right size with only those parts in it that have been read. */
class PartialCopy {
  readonly key: string;
  readonly path: Path;
  private readonly blocks = new Set<number>();
  private fills = 0;

  constructor(key: string, item: Item) {
    this.key = key;
    this.path = freshPath('part-', item);
    const file = openSync(native(this.path), 'wx', (item.mode & 0o100) | 0o600);
    ftruncateSync(file, item.size);
    closeSync(file);
  }

  firstMissing(start: number, end: number): number | undefined {
    for (let block = Math.floor(start / blockLength); block * blockLength < end; block++)
      if (!this.blocks.has(block)) return block * blockLength;
    return undefined;
  }

  async fill(tree: FileSystem, item: Item, start: number, end: number): Promise<void> {
    const file = openSync(native(this.path), 'r+');
    try {
      await writeChunks(file, tree.read(item, start, Math.min(end, item.size)), start);
      // Readers keep what they have made of a file for as long as its time is the same.
      futimesSync(file, 0, ++this.fills);
    } finally {
      closeSync(file);
    }
    for (let at = start; at < end; at += blockLength) this.blocks.add(at / blockLength);
  }
}

let latest: PartialCopy | undefined;

/**
 * Runs a reader of local files on a far one. When it reads what is not there yet, that is fetched,
 * each time more of it, and the reader starts again.
 */
export async function withPartialCopy<Result>(
  tree: FileSystem,
  item: Item,
  version: string,
  read: (path: Path, isSound: () => boolean) => Result | Promise<Result>,
): Promise<Result> {
  const key = keyOf(item.path, version);
  if (latest?.key !== key || !existsSync(native(latest.path))) {
    if (latest) removeCopy(latest.path);
    prune();
    latest = new PartialCopy(key, item);
  }
  const copy = latest;
  // An archive unpacks from its start each time, so it had better give more at once.
  for (let ahead = tree.readTogether ? 16 * blockLength : blockLength; ; ahead *= 4) {
    let gap: { start: number; end: number } | undefined;
    const stop = watchReads((start, length) => {
      const end = Math.min(item.size, start + length);
      const first = copy.firstMissing(start, end);
      if (first === undefined || start >= end) return;
      gap ??= { start: first, end };
      throw new RangeError('not fetched yet');
    });
    const [outcome] = await Promise.allSettled([(async () => read(copy.path, () => !gap))()]);
    stop();
    if (!gap && outcome.status === 'fulfilled') return outcome.value;
    if (!gap) throw (outcome as PromiseRejectedResult).reason;
    // Text is also read backward, to the start of a line.
    const start = copy.firstMissing(Math.max(0, gap.start - 2 * blockLength), gap.end) ?? gap.start;
    await copy.fill(
      tree,
      item,
      start,
      Math.max(gap.start + ahead, Math.ceil(gap.end / blockLength) * blockLength),
    );
  }
}
