import { mkdir, rmdir, stat, utimes } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, isMissing } from './errors.ts';
import { native, type Path, parentPath } from './path.ts';

const staleLockAge = 5000;

/** Another instance may have taken the lock for stale and removed it first. */
async function unlock(lock: string | Buffer): Promise<void> {
  await rmdir(lock).catch((error: unknown) =>
    isMissing(error) ? undefined : Promise.reject(error),
  );
}

/** Keeps two instances from each saving over the other's change. */
export async function withLock<Result>(path: Path, work: () => Promise<Result>): Promise<Result> {
  const lock = native(`${path}.lock` as Path);
  await mkdir(native(parentPath(path)), { recursive: true, mode: 0o700 });
  for (;;) {
    try {
      await mkdir(lock);
      break;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
      const held = await stat(lock).catch(() => undefined);
      if (held && Math.abs(Date.now() - held.mtimeMs) > staleLockAge) await unlock(lock);
      // Also after removing it: whoever saw it stale as well would otherwise remove the new one.
      await sleep(15);
    }
  }
  // Writing a large file may take longer than a lock stays fresh.
  const renew = (): unknown => utimes(lock, new Date(), new Date()).catch(() => {});
  const renewing = setInterval(renew, staleLockAge / 5);
  try {
    return await work();
  } finally {
    clearInterval(renewing);
    await unlock(lock);
  }
}
