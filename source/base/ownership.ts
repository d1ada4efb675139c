// Root may run with another user's HOME and XDG folders, as `sudo -E` leaves them.
import { lstatSync, readFileSync } from 'node:fs';
import { attempt, Refusal } from './errors.ts';
import { realPath } from './fs.ts';
import { message } from './messages.ts';
import { childPath, native, type Path, rootPath } from './path.ts';

/** In a user namespace, the system's own folders have an owner who does not exist there. */
function userExistsHere(user: number): boolean {
  const table = attempt(() => readFileSync('/proc/self/uid_map', 'latin1'));
  if (table === undefined) return true;
  return [...table.matchAll(/(\d+) +\d+ +(\d+)/g)].some(
    ([, first, count]) => user >= Number(first) && user < Number(first) + Number(count),
  );
}

/**
 * Whether this is root, and another user owns the path or a folder on the way to it. That user
 * could put anything in its place, and would be locked out by what root made there.
 */
export function isForeign(path: Path): boolean {
  if (process.geteuid?.() !== 0) return false;
  let reached = rootPath;
  for (const name of path.split('/').filter(Boolean)) {
    reached = childPath(reached, name);
    const status = attempt(() => lstatSync(native(reached)));
    if (!status) return false;
    if (status.uid !== 0 && userExistsHere(status.uid)) return true;
    const target = status.isSymbolicLink() && attempt(() => realPath(reached));
    if (target && isForeign(target)) return true;
  }
  return false;
}

export function refuseForeign(path: Path): void {
  if (isForeign(path))
    throw new Refusal(message('It belongs to another user, so root does not save there'));
}
