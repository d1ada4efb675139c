// Looking at and renaming single entries.

import {
  type BigIntStats,
  chmodSync,
  closeSync,
  constants,
  fstatSync,
  linkSync,
  lstatSync,
  openSync,
  renameSync,
  symlinkSync,
  unlinkSync,
} from 'node:fs';
import { attempt, errorCode, isMissing, Refusal } from '../../base/errors.ts';
import { realPath } from '../../base/fs.ts';
import { message } from '../../base/messages.ts';
import { numberedName } from '../../base/names.ts';
import { baseName, childPath, native, type Path, parentPath } from '../../base/path.ts';
import { system } from '../../file-systems/local/system.ts';

export type Status = BigIntStats;

export function statusOf(path: Path): Status {
  return lstatSync(native(path), { bigint: true });
}

/** Nothing only if the entry is known not to exist; any other failure is thrown. */
export function statusIfAny(path: Path): Status | undefined {
  try {
    return lstatSync(native(path), { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** A network or FUSE mount may answer a look from its cache, but must ask its server to open a file. */
export function revalidatedStatus(path: Path): Status | undefined {
  const status = statusIfAny(path);
  if (!status?.isFile()) return status;
  try {
    const file = openSync(
      native(path),
      constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK,
    );
    try {
      return fstatSync(file, { bigint: true });
    } finally {
      closeSync(file);
    }
  } catch (error) {
    if (isMissing(error)) return undefined;
    if (errorCode(error) === 'EACCES') return status;
    throw error;
  }
}

export function isSameFile(first: Status | undefined, second: Status | undefined): boolean {
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** With every link followed, as far as the path exists. */
export function realFolder(path: Path): Path {
  try {
    return realPath(path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    return realEntry(path);
  }
}

/** With the links on the way to it followed, but not the entry itself. */
export function realEntry(path: Path): Path {
  return childPath(realFolder(parentPath(path)), baseName(path));
}

/** The first of "name (2)", "name (3)" and so on that is free beside a path. */
export function freeName(path: Path, isFolder: boolean): string {
  for (let number = 2; ; number++) {
    const name = numberedName(baseName(path), number, isFolder);
    if (!statusIfAny(childPath(parentPath(path), name))) return name;
  }
}

export function alreadyExists(): Refusal {
  return new Refusal(message('It exists already'), 'EEXIST');
}

/** Returns whether it could be done in one step that cannot replace anything. */
function renamedAtOnce(from: Path, to: Path): boolean {
  try {
    return system()?.renameNoReplace(from, to) !== undefined;
  } catch (error) {
    if (/^(EINVAL|ENOSYS|ENOTSUP)$/.test(errorCode(error) ?? '')) return false;
    throw error;
  }
}

function renameAfterLooking(from: Path, to: Path): void {
  if (statusIfAny(to)) throw alreadyExists();
  renameSync(native(from), native(to));
}

/** Renames, and fails rather than replace. */
export function relocate(from: Path, to: Path): void {
  const rename = (): void => void (renamedAtOnce(from, to) || renameAfterLooking(from, to));
  try {
    rename();
  } catch (error) {
    // A folder that gets another parent has its ".." rewritten, which needs leave to write in it.
    const status = errorCode(error) === 'EACCES' ? statusIfAny(from) : undefined;
    const mode = Number(status?.mode) & 0o7777;
    if (!status?.isDirectory() || mode & 0o200) throw error;
    chmodSync(native(from), mode | 0o200);
    let place = from;
    try {
      rename();
      place = to;
    } finally {
      attempt(() => chmodSync(native(place), mode));
    }
  }
}

export function makeLink(target: string | Buffer, path: Path): void {
  try {
    symlinkSync(target, native(path));
  } catch (error) {
    if (!/^(ENOSYS|EPERM|ENOTSUP)$/.test(errorCode(error) ?? '')) throw error;
    throw new Refusal(message('The destination cannot hold symbolic links'), errorCode(error));
  }
}

/** Gives a regular file a second name, where the file system can. */
export function linked(path: Path, name: Path): boolean {
  if (!statusOf(path).isFile()) return false;
  try {
    linkSync(native(path), native(name));
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    return false;
  }
}

/** Gives a finished copy its real name. A link cannot replace anything either, as on NFS. */
export function publish(staged: Path, to: Path): void {
  if (renamedAtOnce(staged, to)) return;
  if (linked(staged, to)) unlinkSync(native(staged));
  else renameAfterLooking(staged, to);
}
