// Where trashed files are kept: one bin in the home folder, and one or two on each other volume.
import { lstatSync, readFileSync, type Stats } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { userFolder } from '../../base/folders.ts';
import { baseName, childPath, native, type Path, parentPath } from '../../base/path.ts';
import { parseInfo, type TrashInfo } from './info.ts';

/** A folder with `files/` and `info/` in it. */
export interface Bin {
  readonly path: Path;
  /** What relative origins start from. */
  readonly top: Path;
}

export const infoSuffix = '.trashinfo';
const longestInfo = 1 << 16;

const userId = (): number => process.getuid?.() ?? 0;
const statusAt = (path: Path): Stats | undefined => attempt(() => lstatSync(native(path)));

export function homeBin(): Bin {
  const top = parentPath(userFolder('DATA'));
  return { path: childPath(top, 'Trash'), top };
}

/** The bins that a volume may have, the preferred one first. They need not exist. */
export function volumeBins(top: Path): Bin[] {
  const own = { path: childPath(top, `.Trash-${userId()}`), top };
  const shared = childPath(top, '.Trash');
  const status = statusAt(shared);
  // Without the sticky bit, other users could take our bin away or put theirs in its place.
  const safe = status?.isDirectory() && status.mode & 0o1000;
  return safe ? [{ path: childPath(shared, String(userId())), top }, own] : [own];
}

/** Whether a volume's bin and its two folders are this user's, and no links that lead elsewhere. */
export function isSound({ path }: Bin): boolean {
  const status = statusAt(path);
  const parts = ['files', 'info'].map((name) => statusAt(childPath(path, name)));
  if (!status?.isDirectory() || parts.some((part) => part && !part.isDirectory())) return false;
  return status.uid === userId();
}

/** The bin of which a path is a trashed item, judged by its text. `home` has its links followed. */
export function binOf(item: Path, home: Bin): Bin | undefined {
  const folder = parentPath(item);
  if (baseName(folder) !== 'files') return undefined;
  const path = parentPath(folder);
  if (path === home.path) return home;
  const own = new RegExp(`/\\.Trash[-/]${userId()}$`).exec(path);
  return own ? { path, top: (path.slice(0, own.index) || '/') as Path } : undefined;
}

export function infoPathOf(item: Path): Path {
  return childPath(childPath(parentPath(parentPath(item)), 'info'), baseName(item) + infoSuffix);
}

/** The bytes of an item's info file as Latin-1, if it has one. */
export function infoTextOf(item: Path): string | undefined {
  const path = infoPathOf(item);
  const status = statusAt(path);
  if (!status?.isFile() || status.size > longestInfo) return undefined;
  return attempt(() => readFileSync(native(path), 'latin1'));
}

export function infoOf(item: Path, { top }: Bin): TrashInfo {
  return parseInfo(infoTextOf(item) ?? '', top);
}
