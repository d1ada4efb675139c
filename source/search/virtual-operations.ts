// What the disk runners do for paths in archives and on servers, under the names of the local operations.

import { chmodSync } from 'node:fs';
import { attempt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, native, type Path, resolvePath } from '../base/path.ts';
import { foldName } from '../base/patterns/query.ts';
import { textWidth } from '../base/text-width.ts';
import {
  asMember,
  asServerPath,
  isOnServer,
  isVirtual,
  outsideArchives,
} from '../base/virtual-path.ts';
import { makeCopy, wholeCopy, withPartialCopy } from '../file-systems/copies.ts';
import { digestOf } from '../file-systems/digest.ts';
import {
  eachAtOnce,
  type FileSystem,
  type Item,
  lengthOf,
  missing,
  requireItem,
} from '../file-systems/file-system.ts';
import { stampOf } from '../file-systems/local/describe.ts';
import { localFileSystem } from '../file-systems/local/local-file-system.ts';
import type { Subject } from '../file-systems/local/subject.ts';
import {
  checkPassword,
  fileSystemAt,
  throughArchives,
  versionOf,
} from '../file-systems/registry.ts';
import { serverOf } from '../file-systems/sftp/server.ts';
import { describeKind } from '../places/kind-names.ts';
import type { EntryKind } from '../places/listing.ts';
import { EntryCollector, reorder, withWidth } from '../places/listing-builder.ts';
import type { Contents, Described, Details, ListRequest } from '../places/place.ts';
import { sortEntries } from '../places/sort.ts';
import { specialFacts } from '../previews/examine.ts';
import type { Operations } from '../workers/perform.ts';
import type { Call, Operation } from '../workers/protocol.ts';

const largestPicture = 64e6;
/** So much is shown of a file whose server gives no size. */
const longestUnsized = 4 << 20;

async function behind(
  tree: FileSystem,
  item: Item,
): Promise<{ kind: EntryKind; target: Item | undefined }> {
  if (item.kind !== 'link') return { kind: item.kind, target: item };
  const target = await tree.look(item.path, true).catch(() => undefined);
  return {
    kind: target ? (target.kind === 'folder' ? 'folder-link' : 'link') : 'broken-link',
    target,
  };
}

async function detailsOf(tree: FileSystem, item: Item): Promise<Details> {
  const { kind, target } = await behind(tree, item);
  const { mode, size, modified } = target ?? item;
  const { owner = '' } = (await tree.namesOf?.(item)) ?? {};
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
async function speltOut(path: Path): Promise<Path> {
  const { inner = '' } = asServerPath(path) ?? {};
  if (!/^\/~(\/|$)/.test(inner)) return path;
  const home = path.slice(0, path.length - inner.length + 2) as Path;
  return ((await serverOf(path).realPath(home)) + inner.slice(2)) as Path;
}

async function list({ path }: Call, { order, prefix = '', limit }: ListRequest): Promise<Contents> {
  const file = outsideArchives(path);
  const sources = new Map(isOnServer(path) ? [] : [[file, attempt(() => stampOf(file))] as const]);
  const tree = await fileSystemAt(path);
  const [all, space, at] = await Promise.all([
    tree.children(path),
    tree.space?.(path),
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
    async (item) => links.set(item, (await behind(tree, item)).kind),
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

async function describeChildren({ path }: Call, names: readonly string[]): Promise<Described> {
  const tree = await fileSystemAt(path);
  const found = new Map<string, Details | null>();
  const describeOne = async (name: string): Promise<unknown> => {
    const item = await tree.look(resolvePath(path, name)).catch(() => undefined);
    return found.set(name, item ? await detailsOf(tree, item) : null);
  };
  await eachAtOnce(names, describeOne, 128);
  return found;
}

async function subjectOf(tree: FileSystem, path: Path): Promise<Subject> {
  const item = await requireItem(tree, path, false);
  const { kind, mode, size, modified, link } = item;
  const names = (await tree.namesOf?.(item)) ?? { owner: '', group: '' };
  const changes = tree.remove !== undefined;
  const may = {
    comment: false,
    rename: changes,
    mode: changes && kind !== 'link',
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

async function fileAt(path: Path): Promise<{ tree: FileSystem; item: Item; version: string }> {
  const tree = await fileSystemAt(path);
  const item = await requireItem(tree, path);
  if (item.kind !== 'file')
    throw new Refusal(describeKind(item.kind), item.kind === 'folder' ? 'EISDIR' : 'ESPECIAL');
  return { tree, item, version: await versionOf(item) };
}

export interface Borrowed {
  readonly copy: Path;
  /** On a server: the file itself, behind any link. */
  readonly origin: Path;
  readonly digest: string;
}

const digestAt = async ({ path }: Pick<Call, 'path'>): Promise<string> =>
  digestOf(localFileSystem.read(await requireItem(localFileSystem, path)));

/** These have no local twin, and take any path. */
export const treeOperations = {
  checkPassword: (_: Call, file: Path): Promise<void> => checkPassword(file),

  /** The path with its archives marked. With `enters`, the last step may be one too. */
  locateInArchives: async (
    _: Call,
    { path, enters }: { path: Path; enters: boolean },
  ): Promise<Path> => speltOut(await throughArchives(path, enters)),

  digest: digestAt,

  async borrow({ path }: Call): Promise<Borrowed> {
    const origin = asMember(path) ? path : await serverOf(path).realPath(path);
    const { tree, item } = await fileAt(path);
    const copy = await makeCopy(tree, item, 'open-');
    // A member cannot be written back, which an editor then says at once.
    if (asMember(path)) chmodSync(native(copy), (item.mode & 0o100) | 0o400);
    return { copy, origin, digest: await digestAt({ path: copy }) };
  },
};

/** `local` are the operations on files of this machine, which are run on copies. */
export function farOperations(local: Operations): Operations {
  const onPart =
    (name: string): Operation =>
    async (call, input) => {
      const { tree, item, version } = await fileAt(call.path);
      const size = item.unknown?.includes('size')
        ? await lengthOf(tree.read(item, 0, longestUnsized))
        : item.size;
      return withPartialCopy(tree, { ...item, size }, `${version} ${size}`, (path, isSound) =>
        local[name]?.(
          { ...call, path, report: (progress) => isSound() && call.report(progress) },
          input,
        ),
      );
    };
  const onWhole =
    (name: string, largest = Number.POSITIVE_INFINITY): Operation =>
    async (call, input) => {
      const { tree, item, version } = await fileAt(call.path);
      if (item.size > largest)
        throw new Refusal(message('Too large to be shown from here; copy it out first'));
      return local[name]?.({ ...call, path: await wholeCopy(tree, item, version) }, input);
    };
  return {
    ...treeOperations,
    list,
    describeChildren,
    describeHits: describeChildren,
    readExcerpt: onPart('readExcerpt'),
    findText: onWhole('findText'),
    findLine: onWhole('findLine'),
    picture: onWhole('picture', largestPicture),
    checkFile: ({ path }) => fileAt(path).then(() => {}),
    reach: async ({ path }) => void (await requireItem(await fileSystemAt(path), path)),
    stamp: () => '',

    async describe({ path: typed }): Promise<Details> {
      const isPlain = await (await fileSystemAt(typed)).look(typed);
      const path = isPlain ? typed : await throughArchives(typed);
      const tree = await fileSystemAt(path);
      const item = await tree.look(path, true);
      if (!item || !isVirtual(path)) throw missing();
      return { ...(await detailsOf(tree, item)), at: await speltOut(path) };
    },

    async examine(call, input) {
      const { kind } = await requireItem(await fileSystemAt(call.path), call.path);
      return specialFacts(kind) ?? onPart('examine')(call, input);
    },

    async subjects({ path }, names: readonly string[]) {
      const tree = await fileSystemAt(path);
      return Promise.all(names.map((name) => subjectOf(tree, name ? childPath(path, name) : path)));
    },

    async totalSize({ path }, names: string) {
      const marked = new Set(names.split('/'));
      const items = await (await fileSystemAt(path)).children(path);
      return items.reduce(
        (sum, own) => sum + (own.kind === 'file' && marked.has(baseName(own.path)) ? own.size : 0),
        0,
      );
    },
  };
}
