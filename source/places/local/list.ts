import { opendirSync, readdirSync } from 'node:fs';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { childPath, native, type Path, parentPath, rootPath } from '../../base/path.ts';
import { foldName } from '../../base/patterns/query.ts';
import { textWidth } from '../../base/text-width.ts';
import { readLink } from '../disk/follow.ts';
import type { Call } from '../disk/protocol.ts';
import { type EntryKind, entryKinds, isFolderKind, packListing } from '../listing.ts';
import type { Contents, ListRequest } from '../place.ts';
import { sortEntries } from '../sort.ts';
import { kindOf, lookThrough, spaceOf, stampOf, statusOf } from './describe.ts';

const reportEvery = 1 << 15;

interface Found {
  readonly names: string[];
  readonly kinds: EntryKind[];
  partial: boolean;
}

type Visit = (name: string, kind: EntryKind) => boolean;

function visitTyped(path: Path, visit: Visit): void {
  const folder = opendirSync(native(path), { encoding: 'latin1', bufferSize: 1024 });
  try {
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      if (!visit(decodeLatin1Bytes(entry.name), kindOf(entry))) return;
    }
  } finally {
    folder.closeSync();
  }
}

function visitUntyped(path: Path, visit: Visit): void {
  for (const bytes of readdirSync(native(path), 'latin1')) {
    const name = decodeLatin1Bytes(bytes);
    const status = statusOf(childPath(path, name));
    if (!visit(name, status ? kindOf(status) : 'file')) return;
  }
}

function readEntries(call: Call<number>, request: ListRequest, each: typeof visitTyped): Found {
  const found: Found = { names: [], kinds: [], partial: false };
  const prefix = foldName(request.prefix ?? '');
  each(call.path, (name, kind) => {
    if (prefix && !foldName(name).startsWith(prefix)) return true;
    found.partial = found.names.length === request.limit;
    if (found.partial) return false;
    found.names.push(name);
    found.kinds.push(kind === 'link' ? lookThrough(childPath(call.path, name)).kind : kind);
    if (found.names.length % reportEvery === 0) call.report(found.names.length);
    return true;
  });
  return found;
}

function repositoryOf(folder: Path): Path | undefined {
  if (statusOf(childPath(folder, '.git'))) return folder;
  return folder === rootPath ? undefined : repositoryOf(parentPath(folder));
}

export function listFolder(call: Call<number>, request: ListRequest): Contents {
  const { path, remote } = call;
  const stamp = stampOf(path);
  // Where the file system gives no kinds, Node looks them up itself and fails on odd names.
  const { names, kinds, partial } =
    attempt(() => readEntries(call, request, visitTyped)) ??
    readEntries(call, request, visitUntyped);
  const kindAt = (index: number): EntryKind => kinds[index] ?? 'file';
  const pathAt = (index: number): Path => childPath(path, names[index] ?? '');
  const isFolder = (index: number): boolean => isFolderKind(kindAt(index));

  const measure = (index: number): number => {
    const bySize = request.order.sort === 'size';
    if (bySize && isFolder(index)) return 0;
    const target = kindAt(index).endsWith('link') ? lookThrough(pathAt(index)).target : undefined;
    const status = target ?? statusOf(pathAt(index));
    return (bySize ? status?.size : status?.mtimeMs) ?? 0;
  };
  const order = sortEntries({ names, isFolder, measure }, request.order);

  const linkWidth = (row: number): number => {
    const index = order[row] ?? 0;
    if (!kindAt(index).endsWith('link')) return 0;
    return Math.min(20, 3 + textWidth(attempt(() => readLink(pathAt(index))) ?? ''));
  };
  const listing = packListing(
    order.map((index) => names[index] ?? ''),
    new Uint8Array(order.map((index) => entryKinds.indexOf(kindAt(index)))),
    linkWidth,
  );
  const disk = { realPath: path, stamp, remote, repository: repositoryOf(path) };
  return { listing, partial, space: spaceOf(path), disk };
}
