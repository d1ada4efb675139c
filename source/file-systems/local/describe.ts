import {
  accessSync,
  type BigIntStats,
  constants,
  type Dirent,
  lstatSync,
  type Stats,
  statfsSync,
  statSync,
} from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Details, Space } from '../../places/place.ts';
import { Elsewhere, follow, keepLocal, readLink } from '../../workers/follow.ts';
import { ownerName } from './owners.ts';

export function kindOf(entry: Dirent | Stats | BigIntStats): EntryKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  if (entry.isSymbolicLink()) return 'link';
  if (entry.isFIFO()) return 'pipe';
  if (entry.isSocket()) return 'socket';
  return entry.isBlockDevice() ? 'block-device' : 'character-device';
}

function isReadable(path: Path, folder: boolean): boolean {
  try {
    accessSync(native(path), folder ? constants.R_OK | constants.X_OK : constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** A link's kind and its target's status. A target on a remote mount is left alone. */
export function lookThrough(link: Path): { kind: EntryKind; target?: Stats } {
  try {
    const target = statSync(native(follow(link)));
    return { kind: target.isDirectory() ? 'folder-link' : 'link', target };
  } catch (error) {
    return { kind: error instanceof Elsewhere ? 'link' : 'broken-link' };
  }
}

/** The entry's own status, unless it is gone or is the root of a remote mount. */
export function statusOf(path: Path): Stats | undefined {
  return attempt(() => {
    keepLocal(path);
    return lstatSync(native(path), { throwIfNoEntry: false });
  });
}

export function describeEntry(path: Path): Details | null {
  const own = statusOf(path);
  if (!own) return null;
  const isLink = own.isSymbolicLink();
  const { kind, target } = isLink ? lookThrough(path) : { kind: kindOf(own), target: own };
  const status = target ?? own;
  return {
    kind,
    // A new file often gets the number of one just removed, but not its times.
    identity: [own.ino, own.birthtimeMs, own.mtimeMs].join(),
    mode: status.mode,
    size: status.size,
    modified: status.mtimeMs,
    owner: ownerName(status.uid),
    readable: !target || isReadable(path, target.isDirectory()),
    target: isLink && target ? kindOf(target) : undefined,
    link: isLink ? attempt(() => readLink(path)) : undefined,
  };
}

export function spaceOf(path: Path): Space | undefined {
  const volume = attempt(() => statfsSync(native(path)));
  if (!volume?.blocks) return undefined;
  return { free: volume.bavail * volume.bsize, total: volume.blocks * volume.bsize };
}

/** Changes when a file is written, or a folder gains or loses an entry. Empty if it is missing. */
export function stampOf(path: Path): string {
  const status = statSync(native(path), { throwIfNoEntry: false });
  if (!status) return '';
  const { dev, ino, size, mtimeMs, ctimeMs } = status;
  // Within one tick of the file system's clock, a second change would leave the same times.
  const recent = Math.abs(Date.now() - ctimeMs) < 20;
  return [dev, ino, size, mtimeMs, ctimeMs, recent].join();
}
