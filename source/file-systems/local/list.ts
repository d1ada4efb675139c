import { lstatSync, opendirSync, readdirSync } from 'node:fs';
import { viewOf } from '../../amiga/icons/folder-view.ts';
import { decodeLatin1Bytes } from '../../base/bytes.ts';
import { attempt } from '../../base/errors.ts';
import { currentMounts, isRemote } from '../../base/mounts.ts';
import { childPath, native, type Path, parentPath, rootPath } from '../../base/path.ts';
import { foldName } from '../../base/patterns/query.ts';
import { textWidth } from '../../base/text-width.ts';
import {
  type Entries,
  type EntryKind,
  isFolderKind,
  kindAt,
  nameAt,
} from '../../places/listing.ts';
import { EntryCollector, reorder, withWidth } from '../../places/listing-builder.ts';
import type { Contents, ListRequest } from '../../places/place.ts';
import { type Order, sortEntries } from '../../places/sort.ts';
import { readLink } from '../../workers/follow.ts';
import type { Call } from '../../workers/protocol.ts';
import { kindOf, lookThrough, spaceOf, stampOf, statusOf } from './describe.ts';
import { applyView, orderIn } from './view.ts';

const reportEvery = 1 << 15;

/** Returns whether to go on. */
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

function remoteMountsIn(folder: Path): Path[] {
  return currentMounts()
    .filter((mount) => isRemote(mount) && parentPath(mount.path) === folder)
    .map(({ path }) => path);
}

function visitUntyped(path: Path, visit: Visit): void {
  const mounts = remoteMountsIn(path);
  for (const bytes of readdirSync(native(path), 'latin1')) {
    const name = decodeLatin1Bytes(bytes);
    const child = childPath(path, name);
    if (mounts.includes(child)) {
      if (!visit(name, 'folder')) return;
      continue;
    }
    // Whoever could read the folder may look at what is on the same mount.
    const status = attempt(() => lstatSync(native(child)));
    if (!visit(name, status ? kindOf(status) : 'file')) return;
  }
}

function readEntries(
  call: Call<number>,
  request: ListRequest,
  each: typeof visitTyped,
): { entries: Entries; partial: boolean } {
  const collector = new EntryCollector();
  const prefix = foldName(request.prefix ?? '');
  let partial = false;
  each(call.path, (name, kind) => {
    if (prefix && !foldName(name).startsWith(prefix)) return true;
    partial = collector.length === request.limit;
    if (partial) return false;
    collector.add(name, kind === 'link' ? lookThrough(childPath(call.path, name)).kind : kind);
    if (collector.length % reportEvery === 0) call.report(collector.length);
    return true;
  });
  return { entries: collector.finish(), partial };
}

/** In the order of the disk, with no link looked through. */
export function unsortedEntries(path: Path): Entries {
  const read = (each: typeof visitTyped): Entries => {
    const collector = new EntryCollector();
    each(path, (name, kind) => {
      collector.add(name, kind);
      return true;
    });
    return collector.finish();
  };
  return attempt(() => read(visitTyped)) ?? read(visitUntyped);
}

/** A folder's own size says nothing about what is in it, so folders stay in the order of names. */
function measure(path: Path, kind: EntryKind, { sort }: Order): number {
  if (sort === 'size' && isFolderKind(kind)) return 0;
  const status = (kind.endsWith('link') && lookThrough(path).target) || statusOf(path);
  return (sort === 'size' ? status?.size : status?.mtimeMs) ?? 0;
}

function repositoryOf(folder: Path): Path | undefined {
  if (statusOf(childPath(folder, '.git'))) return folder;
  return folder === rootPath ? undefined : repositoryOf(parentPath(folder));
}

export function listFolder(call: Call<number>, request: ListRequest): Contents {
  const { path, remote } = call;
  const view = request.views ? { ...viewOf(path), ...request.view } : {};
  const order = request.views === 'whole' ? orderIn(view, request.order) : request.order;
  const stamp = stampOf(path);
  // Where the file system gives no kinds, Node looks them up itself: it fails on odd names, and
  // waits for ever on a dead mount.
  const mayHang = remote && remoteMountsIn(path).length > 0;
  const { entries: all, partial } =
    (mayHang ? undefined : attempt(() => readEntries(call, request, visitTyped))) ??
    readEntries(call, request, visitUntyped);
  const pathOf = (list: Entries, index: number): Path => childPath(path, nameAt(list, index));
  const { entries, leftOut } = applyView(path, all, view, view.hidesIcons ?? request.hidesIcons);
  const unsorted = request.views === 'whole' && view.sorted === false;
  const sorted = unsorted
    ? entries
    : reorder(
        entries,
        sortEntries(entries, order, (index) =>
          measure(pathOf(entries, index), kindAt(entries, index), order),
        ),
      );
  const listing = withWidth(sorted, (index) => {
    const target =
      kindAt(sorted, index).endsWith('link') && attempt(() => readLink(pathOf(sorted, index)));
    return target ? Math.min(20, 3 + textWidth(target)) : 0;
  });
  const disk = { realPath: path, stamp, remote, repository: repositoryOf(path) };
  return {
    listing,
    partial,
    view,
    leftOut,
    viewOfStart: Boolean(request.view),
    space: spaceOf(path),
    disk,
  };
}
