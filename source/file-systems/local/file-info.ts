// All that the information window says of an entry, and what this user may change about it.

import { accessSync, constants, lstatSync, statfsSync } from 'node:fs';
import { attempt, errorCode, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { currentMounts, type Mount } from '../../base/mounts.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Space } from '../../places/place.ts';
import { keepLocal, readLink } from '../../workers/follow.ts';
import type { Call } from '../../workers/protocol.ts';
import { readComment } from './comment.ts';
import { kindOf, statusOf } from './describe.ts';
import { groupName, idOf, ownerName } from './owners.ts';

export interface FileInfo {
  readonly kind: EntryKind;
  readonly mode: number;
  readonly owner: string;
  readonly group: string;
  readonly size: number;
  readonly disk: number;
  readonly names: number;
  readonly modified: number;
  readonly accessed: number | undefined;
  /** Not every file system records it. */
  readonly created: number | undefined;
  readonly link: string | undefined;
  /** Empty if it has none but could. */
  readonly comment?: string | undefined;
  /** `used` and `free` leave out what is reserved for root, as in `df`. */
  readonly volume: (Mount & Space & { readonly used: number }) | undefined;
  readonly may: Readonly<
    Record<'rename' | 'mode' | 'owner' | 'group' | 'comment' | 'writeIcon', boolean>
  >;
}

function writingFault(path: Path): string | undefined {
  try {
    accessSync(native(path), constants.W_OK);
    return undefined;
  } catch (error) {
    return errorCode(error);
  }
}

function volumeAt(path: Path): FileInfo['volume'] {
  const mount = currentMounts().find((own) => own.path === path);
  const space = mount && attempt(() => statfsSync(native(path)));
  if (!mount || !space) return undefined;
  const { blocks, bfree, bavail, bsize } = space;
  return { ...mount, total: blocks * bsize, free: bavail * bsize, used: (blocks - bfree) * bsize };
}

function fileInfoOf(folder: Path, name: string): FileInfo {
  const path = name ? childPath(folder, name) : folder;
  keepLocal(path);
  const status = lstatSync(native(path));
  const kind = kindOf(status);
  const self = process.geteuid?.() ?? 0;
  const volume = kind === 'folder' ? volumeAt(path) : undefined;
  const writable = writingFault(kind === 'link' ? folder : path) !== 'EROFS';
  const owns = writable && (self === 0 || self === status.uid);
  const { mode: folderMode = 0, uid: folderOwner } = statusOf(folder) ?? {};
  const guarded = (folderMode & 0o1000) !== 0 && !owns && folderOwner !== self;
  return {
    kind,
    mode: status.mode,
    owner: ownerName(status.uid),
    group: groupName(status.gid),
    size: status.size,
    disk: status.blocks * 512,
    names: status.nlink,
    modified: status.mtimeMs,
    accessed: status.atimeMs,
    created: status.birthtimeMs || undefined,
    link: kind === 'link' ? attempt(() => readLink(path)) : undefined,
    comment: kind === 'file' || kind === 'folder' ? readComment(path) : undefined,
    volume,
    may: {
      rename: !volume && !guarded && !writingFault(folder),
      mode: owns && kind !== 'link',
      owner: writable && self === 0,
      group: owns,
      comment: kind !== 'link' && !writingFault(path),
      writeIcon: !writingFault(volume ? path : folder),
    },
  };
}

export const fileInfoOperations = {
  /** An empty name stands for the folder itself. */
  fileInfos: ({ path }: Call, names: readonly string[]): FileInfo[] =>
    names.map((name) => fileInfoOf(path, name)),

  idOf(_: Call, { of, name }: { of: 'owner' | 'group'; name: string }): number {
    const id = idOf(of === 'owner' ? 'passwd' : 'group', name);
    const text =
      of === 'owner' ? phrase('There is no user "{name}"') : phrase('There is no group "{name}"');
    if (id === undefined) throw new Refusal(message(text, { name }));
    if (of === 'group' && process.geteuid?.() !== 0 && !process.getgroups?.().includes(id))
      throw new Refusal(message('You are not in the group "{name}"', { name }));
    return id;
  },
};
