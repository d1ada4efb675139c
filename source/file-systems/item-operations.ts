// Listing and describing through the `FileSystem` interface. Local folders have quicker ways in `local/`.
import { attempt } from '../base/errors.ts';
import { baseName, childPath, type Path, resolvePath } from '../base/path.ts';
import { foldName } from '../base/patterns/query.ts';
import { textWidth } from '../base/text-width.ts';
import { asServerPath, outsideArchives } from '../base/virtual-path.ts';
import type { EntryKind } from '../places/listing.ts';
import { EntryCollector, reorder, withWidth } from '../places/listing-builder.ts';
import type { Contents, Described, Details, ListRequest } from '../places/place.ts';
import { sortEntries } from '../places/sort.ts';
import type { Call } from '../workers/protocol.ts';
import { eachAtOnce, type FileSystem, type Item, missing, requireItem } from './file-system.ts';
import { stampOf } from './local/describe.ts';
import type { FileInfo } from './local/file-info.ts';
import { fileSystemAt, isNative, throughArchives } from './registry.ts';

async function behind(
  fileSystem: FileSystem,
  item: Item,
): Promise<{ kind: EntryKind; target: Item | undefined }> {
  if (item.kind !== 'link') return { kind: item.kind, target: item };
  const target = await fileSystem.stat(item.path, true).catch(() => undefined);
  return {
    kind: target ? (target.kind === 'folder' ? 'folder-link' : 'link') : 'broken-link',
    target,
  };
}

async function detailsOf(fileSystem: FileSystem, item: Item): Promise<Details> {
  const { kind, target } = await behind(fileSystem, item);
  const { mode, size, modified } = target ?? item;
  const { owner = '' } = (await fileSystem.namesOf?.(item)) ?? {};
  const { link } = item;
  return {
    kind,
    mode,
    size,
    modified,
    owner,
    readable: true,
    link,
    target: link ? target?.kind : undefined,
  };
}

/** A home folder goes by its real path, so that its parents are the right ones. */
export async function speltOut(path: Path): Promise<Path> {
  const { inner = '' } = asServerPath(path) ?? {};
  if (!/^\/~(\/|$)/.test(inner)) return path;
  const home = path.slice(0, path.length - inner.length + 2) as Path;
  return (((await (await fileSystemAt(home)).realPath?.(home)) ?? home) + inner.slice(2)) as Path;
}

export async function list(
  { path }: Call,
  { order, prefix = '', limit }: ListRequest,
): Promise<Contents> {
  const file = outsideArchives(path);
  const sources = new Map(isNative(file) ? [[file, attempt(() => stampOf(file))] as const] : []);
  const fileSystem = await fileSystemAt(path);
  await fileSystem.refresh?.();
  const [all, space, at] = await Promise.all([
    fileSystem.list(path),
    fileSystem.space?.(path),
    speltOut(path),
  ]);
  const start = foldName(prefix);
  const wanted = start
    ? all.filter((item) => foldName(baseName(item.path)).startsWith(start))
    : all;
  const items = wanted.slice(0, limit);
  const links = new Map<Item, EntryKind>();
  await eachAtOnce(
    items.filter(({ kind }) => kind === 'link'),
    async (item) => links.set(item, (await behind(fileSystem, item)).kind),
  );
  const collector = new EntryCollector();
  for (const item of items) collector.add(baseName(item.path), links.get(item) ?? item.kind);
  const entries = collector.finish();
  const sorted = sortEntries(entries, order, (index) => {
    const { kind, size = 0, modified = 0 } = items[index] ?? {};
    return order.sort === 'size' ? (kind === 'folder' ? 0 : size) : modified;
  });
  const listing = withWidth(reorder(entries, sorted), (row) => {
    const link = items[sorted[row] ?? 0]?.link;
    return link ? Math.min(20, 3 + textWidth(link)) : 0;
  });
  return { listing, partial: items.length < wanted.length, space, sources, at };
}

export async function describeChildren(
  { path }: Call,
  names: readonly string[],
): Promise<Described> {
  const fileSystem = await fileSystemAt(path);
  const found = new Map<string, Details | null>();
  const describeOne = async (name: string): Promise<unknown> => {
    const item = await fileSystem.stat(resolvePath(path, name)).catch(() => undefined);
    return found.set(name, item ? await detailsOf(fileSystem, item) : null);
  };
  await eachAtOnce(names, describeOne, 128);
  return found;
}

async function fileInfoOf(fileSystem: FileSystem, path: Path): Promise<FileInfo> {
  const item = await requireItem(fileSystem, path, false);
  const { kind, mode, size, modified, link } = item;
  const names = (await fileSystem.namesOf?.(item)) ?? { owner: '', group: '' };
  const { writable, modes } = fileSystem.capabilities;
  const may = {
    comment: false,
    rename: writable,
    mode: writable && modes && kind !== 'link',
    owner: false,
    group: false,
    writeIcon: false,
  };
  return {
    kind,
    mode,
    size,
    modified,
    link,
    ...names,
    may,
    names: 1,
    disk: size,
    accessed: undefined,
    created: undefined,
    volume: undefined,
  };
}

export async function fileInfos({ path }: Call, names: readonly string[]): Promise<FileInfo[]> {
  const fileSystem = await fileSystemAt(path);
  return Promise.all(
    names.map((name) => fileInfoOf(fileSystem, name ? childPath(path, name) : path)),
  );
}

export async function describe({ path: typed }: Call): Promise<Details> {
  const isPlain = await (await fileSystemAt(typed)).stat(typed);
  const path = isPlain ? typed : await throughArchives(typed);
  const fileSystem = await fileSystemAt(path);
  const item = await fileSystem.stat(path, true);
  if (!item) throw missing();
  return { ...(await detailsOf(fileSystem, item)), at: await speltOut(path) };
}

export async function reach({ path }: Call): Promise<void> {
  await requireItem(await fileSystemAt(path), path);
}

export async function totalSize({ path }: Call, names: string): Promise<number> {
  const marked = new Set(names.split('/'));
  const items = await (await fileSystemAt(path)).list(path);
  return items.reduce(
    (sum, own) => sum + (own.kind === 'file' && marked.has(baseName(own.path)) ? own.size : 0),
    0,
  );
}
