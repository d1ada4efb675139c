// Finds the tree that a path lies in.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { attempt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, type Path, rootPath } from '../base/path.ts';
import { archiveRoot, asMember, isOnServer, isVirtual } from '../base/virtual-path.ts';
import { virtualOptions } from '../workers/virtual-options.ts';
import { Archive } from './archive/archive.ts';
import { bytesAt } from './archive/byte-stream.ts';
import { formatOf, mayBeLocked, telltaleLength } from './archive/formats.ts';
import { damaged, type Format, type Member, type Source } from './archive/member.ts';
import { decodeNames } from './archive/names.ts';
import { copiesRoot, keyOf, wholeCopy } from './copies.ts';
import { allOf, type FileSystem, type Item, requireItem } from './file-system.ts';
import { localFileSystem } from './local/local-file-system.ts';
import { serverOf } from './sftp/server.ts';

/** An index that takes longer than this is also kept in a file, since a runner may be ended at any time. */
const slowIndex = 400;
const mostOpen = 3;
const open = new Map<string, Archive>();

export async function fileSystemAt(path: Path): Promise<FileSystem> {
  const { file } = asMember(path) ?? {};
  if (file) return openArchive(file);
  return isOnServer(path) ? serverOf(path) : localFileSystem;
}

/** Differs once the file, or an archive that it lies in, has changed. */
export async function versionOf({ path, size, modified }: Item): Promise<string> {
  const { file } = asMember(path) ?? {};
  const outer = file ? await versionOf(await requireItem(await fileSystemAt(file), file)) : '';
  return [outer, size, modified].join();
}

async function formatAt(tree: FileSystem, item: Item): Promise<Format | undefined> {
  if (item.kind !== 'file') return undefined;
  return formatOf(await allOf(tree.read(item, 0, telltaleLength)));
}

async function indexOf(source: Source, format: Format, key: string): Promise<Member[]> {
  const kept = childPath(virtualOptions().copies, `index-${key}`);
  const known = attempt((): Member[] => deserialize(readFileSync(kept)));
  if (known) return known;
  const begun = performance.now();
  const members = await format.list(source).catch((error: unknown) => {
    // A reader has run off the end of a header.
    throw error instanceof RangeError ? damaged() : error;
  });
  await decodeNames(members, virtualOptions().archive_names);
  // Names that a password hides stay off the disk.
  if (performance.now() - begun > slowIndex && virtualOptions().asksOnScreen && !source.password)
    attempt(() => {
      const part = childPath(copiesRoot(), `index-${key}-${Math.random()}`);
      writeFileSync(part, serialize(members));
      renameSync(part, kept);
    });
  return members;
}

export async function openArchive(path: Path): Promise<Archive> {
  const tree = await fileSystemAt(path);
  const item = await requireItem(tree, path);
  const { passwords, archive_names } = virtualOptions();
  const [password, version] = [passwords[path], await versionOf(item)];
  const key = keyOf(path, version, archive_names, password);
  const known = open.get(key);
  const file =
    isVirtual(path) && item.kind === 'file' ? await wholeCopy(tree, item, version) : path;
  if (known) return known;
  const format = item.kind === 'file' && formatOf(bytesAt(file, 0, telltaleLength));
  if (!format) throw new Refusal(message('Not an archive that Topaz can read'));
  const { size } = item.unknown ? await requireItem(localFileSystem, file) : item;
  const source = { file, name: baseName(path), size, modified: item.modified, password };
  const archive = new Archive(source, format, await indexOf(source, format, key));
  for (const oldest of [...open.keys()].slice(0, 1 - mostOpen)) open.delete(oldest);
  open.set(key, archive);
  return archive;
}

/** Fails with EPASSWORD until the archive's password is known, if it has one. */
export async function checkPassword(file: Path): Promise<void> {
  const tree = await fileSystemAt(file);
  const format = await formatAt(tree, await requireItem(tree, file));
  if (format && mayBeLocked(format)) await (await openArchive(file)).checkPassword();
}

/** A typed path, with each file on its way taken for an archive. `enters` does that for its last step too. */
export async function throughArchives(path: Path, enters = false): Promise<Path> {
  const steps = path.split('/').filter(Boolean);
  let reached = rootPath;
  for (const [index, step] of steps.entries()) {
    reached = childPath(reached, step);
    if (isVirtual(step) || (index === steps.length - 1 && !enters)) continue;
    const tree = await fileSystemAt(reached);
    const item = await tree.look(reached, true);
    if (item && (await formatAt(tree, item))) reached = archiveRoot(reached);
  }
  return reached;
}
