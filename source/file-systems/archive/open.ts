// Opens archives, and keeps the latest open.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, type Path } from '../../base/path.ts';
import { virtualOptions } from '../../workers/virtual-options.ts';
import { copiesRoot, keyOf, nativeCopy } from '../copies.ts';
import { allOf, type FileSystem, type Item, itemVersion, requireItem } from '../file-system.ts';
import { localFileSystem } from '../local/local-file-system.ts';
import { Archive } from './archive.ts';
import { bytesAt } from './byte-stream.ts';
import { formatOf, mayBeLocked, telltaleLength } from './formats.ts';
import { damaged, type Format, type Member, type Source } from './member.ts';
import { decodeNames } from './names.ts';

/** An index that takes longer than this is also kept in a file, since a worker may be ended at any time. */
const slowIndex = 400;
const mostOpen = 3;
const open = new Map<string, Archive>();

export async function formatAt(fileSystem: FileSystem, item: Item): Promise<Format | undefined> {
  if (item.kind !== 'file') return undefined;
  return formatOf(await allOf(fileSystem.read(item, 0, telltaleLength)));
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

export async function openArchive(fileSystem: FileSystem, path: Path): Promise<Archive> {
  const item = await requireItem(fileSystem, path);
  const { passwords, archive_names } = virtualOptions();
  const [password, version] = [passwords[path], itemVersion(fileSystem, item)];
  const key = keyOf(path, version, archive_names, password);
  const known = open.get(key);
  const file = item.kind === 'file' ? await nativeCopy(fileSystem, item) : path;
  if (known) return known;
  const format = item.kind === 'file' && formatOf(bytesAt(file, 0, telltaleLength));
  if (!format) throw new Refusal(message('Not an archive that Topaz can read'));
  const { size } = item.unknown ? await requireItem(localFileSystem, file) : item;
  const source = { file, name: baseName(path), size, modified: item.modified, password };
  const archive = new Archive(source, format, await indexOf(source, format, key), key);
  for (const oldest of [...open.keys()].slice(0, 1 - mostOpen)) open.delete(oldest);
  open.set(key, archive);
  return archive;
}

export async function checkPassword(fileSystem: FileSystem, file: Path): Promise<void> {
  const format = await formatAt(fileSystem, await requireItem(fileSystem, file));
  if (format && mayBeLocked(format)) await (await openArchive(fileSystem, file)).checkPassword();
}
