import { chmodSync, rmdirSync, unlink, unlinkSync } from 'node:fs';
import { attempt, isMissing, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { currentMounts } from '../../base/mounts.ts';
import { native, type Path } from '../../base/path.ts';
import { type Child, childrenOf } from '../../file-systems/local/walk.ts';
import { statusIfAny, statusOf } from '../disk/entries.ts';

export interface Removal {
  /** Does one piece of the work, and says whether it succeeded. */
  attempt(path: Path, work: () => unknown): Promise<boolean>;
  /** Whether to make the user's own read-only folders writable. */
  readonly unlocks: boolean;
  /** Asked just before an entry goes, or a folder is entered. */
  wanted?(path: Path): boolean | Promise<boolean>;
  onFile?(): void;
}

const batchSize = 128;

/** What is mounted on a folder is no part of it, and must not go where it goes. */
export function refuseMountPoint(path: Path): void {
  if (!currentMounts().some((mount) => mount.path === path)) return;
  throw new Refusal(message('Another disk is mounted here'), 'EBUSY');
}

async function removeEntry(
  path: Path,
  removal: Removal,
  remove: typeof unlinkSync,
): Promise<boolean> {
  let wanted = true;
  const done = await removal.attempt(path, async () => {
    try {
      const answer = remove === rmdirSync || (removal.wanted?.(path) ?? true);
      wanted = answer === true || (await answer);
      if (wanted) remove(native(path));
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
  });
  if (done && wanted && remove === unlinkSync) removal.onFile?.();
  return done && wanted;
}

function* inBatches(children: Iterable<Child>): Generator<Child[]> {
  let batch: Child[] = [];
  for (const child of children) {
    if (batch.push(child) < batchSize) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** Several at a time, since each may wait for the disk. Returns the folders and the failures. */
async function unlinkFiles(
  folder: Path,
  batch: readonly Child[],
  removal: Removal,
): Promise<Child[]> {
  const left = batch.filter(({ kind }) => kind === 'folder');
  const unlinkAll = (finish: () => void): void => {
    let waiting = batch.length - left.length;
    if (waiting === 0) finish();
    for (const child of batch.filter(({ kind }) => kind !== 'folder')) {
      unlink(native(child.path), (error) => {
        if (error) left.push(child);
        else removal.onFile?.();
        if (--waiting === 0) finish();
      });
    }
  };
  // Doing nothing gives a pause or a cancel its turn.
  await removal.attempt(folder, () => {});
  await new Promise<void>(unlinkAll);
  return left;
}

/** Returns the former mode, if it had to be changed. */
function unlock(folder: Path): number | undefined {
  const mode = Number(statusOf(folder).mode) & 0o7777;
  if ((mode & 0o700) === 0o700) return undefined;
  attempt(() => chmodSync(native(folder), mode | 0o700));
  return mode;
}

/** Makes the user's own read-only folders writable for the time of the work. */
export async function withUnlocked<Result>(
  folders: Iterable<Path>,
  work: (isAnyUnlocked: boolean) => Promise<Result>,
): Promise<Result> {
  const modes = [...new Set(folders)].flatMap((folder) => {
    const mode = attempt(() => unlock(folder));
    return mode === undefined ? [] : [[folder, mode] as const];
  });
  try {
    return await work(modes.length > 0);
  } finally {
    for (const [folder, mode] of modes) attempt(() => chmodSync(native(folder), mode));
  }
}

async function removeFolder(path: Path, removal: Removal): Promise<boolean> {
  let children: Iterable<Child> | undefined;
  let lockedMode: number | undefined;
  await removal.attempt(path, async () => {
    if ((await removal.wanted?.(path)) === false) return;
    refuseMountPoint(path);
    if (removal.unlocks) lockedMode ??= unlock(path);
    // An empty folder can go without being read.
    if (attempt(() => rmdirSync(native(path)) ?? true)) children = [];
    else children = childrenOf(path);
  });
  let emptied = children !== undefined;
  for (const batch of inBatches(children ?? [])) {
    for (const child of removal.wanted ? batch : await unlinkFiles(path, batch, removal)) {
      emptied = (await removeTree(child.path, child.kind === 'folder', removal)) && emptied;
    }
  }
  const gone = emptied && (await removeEntry(path, removal, rmdirSync));
  const mode = lockedMode;
  if (!gone && mode !== undefined) attempt(() => chmodSync(native(path), mode));
  return gone;
}

/** Follows no link. Returns whether all of it is gone; a folder stays while anything in it does. */
export function removeTree(path: Path, isFolder: boolean, removal: Removal): Promise<boolean> {
  return isFolder ? removeFolder(path, removal) : removeEntry(path, removal, unlinkSync);
}

const quietly: Removal = {
  unlocks: true,
  async attempt(_, work) {
    try {
      await work();
      return true;
    } catch {
      return false;
    }
  },
};

/** Clears an unfinished copy of Topaz's own. Returns whether it is gone. */
export async function discard(path: Path): Promise<boolean> {
  try {
    const status = statusIfAny(path);
    return !status || (await removeTree(path, status.isDirectory(), quietly));
  } catch {
    return false;
  }
}
