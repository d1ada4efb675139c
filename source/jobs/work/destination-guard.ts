import { failureAt, isMissing, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { currentMounts } from '../../base/mounts.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import type { FileSystem } from '../../file-systems/file-system.ts';
import { fileSystemAt } from '../../file-systems/registry.ts';

export function isMounted(mountPoint: Path): boolean {
  return currentMounts().some(({ path }) => path === mountPoint);
}

export function diskGone(folder: Path): Refusal {
  return new Refusal(
    message('The disk at {folder} is no longer mounted', { folder: abbreviateHome(folder) }),
  );
}

/** Refuses a destination that has gone between the user's choice and the job's start. */
export async function requireDestination(
  existing: Path | undefined,
  mount: Path | undefined,
): Promise<void> {
  // Looking comes first, since it brings back a mount that has only expired.
  const isGone =
    existing && !(await (await fileSystemAt(existing)).stat(existing, true).catch(() => true));
  if (mount && !isMounted(mount)) throw diskGone(mount);
  if (isGone)
    throw failureAt(abbreviateHome(existing), new Refusal(message('No such file or folder')));
}

/** Keeps a job to the folder and the disk on which it began, and so from writing under a bare mount point. */
export class DestinationGuard {
  private pinned: { fileSystem: FileSystem; folder: Path; device: string | undefined } | undefined;

  async pin(folder: Path): Promise<void> {
    const fileSystem = await fileSystemAt(folder);
    this.pinned = { fileSystem, folder, device: await fileSystem.deviceOf?.(folder) };
  }

  async check(): Promise<void> {
    if (!this.pinned) return;
    const { fileSystem, folder, device } = this.pinned;
    const now = await fileSystem
      .deviceOf?.(folder)
      .catch((error: unknown) => (isMissing(error) ? null : Promise.reject(error)));
    if (now === device) return;
    const text = message('{folder} is gone, or its disk is no longer mounted', {
      folder: abbreviateHome(folder),
    });
    throw new Refusal(text, 'EGONE');
  }
}
