// Private copies of files in archives and on servers, for readers and programs that need a real file.
import { createHash } from 'node:crypto';
import {
  closeSync,
  existsSync,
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
import { type Chunks, type FileSystem, type Item, itemVersion } from './file-system.ts';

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
export async function makeCopy(fileSystem: FileSystem, item: Item, prefix: string): Promise<Path> {
  const path = freshPath(prefix, item);
  const file = openSync(native(path), 'wx', (item.mode & 0o100) | 0o600);
  try {
    await writeChunks(file, fileSystem.read(item));
    futimesSync(file, new Date(), new Date(item.modified));
    return path;
  } catch (error) {
    removeCopy(path);
    throw error;
  } finally {
    closeSync(file);
  }
}

/** What workers have made for themselves, but for the few used last. */
function prune(): void {
  const root = copiesRoot();
  const paths = readdirSync(root)
    .filter((name) => /^(whole|part)-/.test(name))
    .map((name) => childPath(root, name));
  const used = (path: Path): number => attempt(() => statSync(path).mtimeMs) ?? 0;
  for (const path of paths.sort((first, second) => used(second) - used(first)).slice(mostKept))
    attempt(() => rmSync(path, { recursive: true, force: true }));
}

/** The file itself if it is native. Else a copy that all workers share, for as long as the file stays as it is. */
export async function nativeCopy(fileSystem: FileSystem, item: Item): Promise<Path> {
  if (fileSystem.capabilities.native) return item.path;
  const folder = childPath(
    copiesRoot(),
    `whole-${keyOf(item.path, itemVersion(fileSystem, item))}`,
  );
  if (!existsSync(folder)) {
    prune();
    const made = await makeCopy(fileSystem, item, 'part-');
    // Another worker may have been quicker.
    attempt(() => renameSync(parentPath(made), folder));
    removeCopy(made);
  }
  utimesSync(folder, new Date(), new Date());
  return childPath(folder, baseName(item.path));
}
