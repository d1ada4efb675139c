import { readdirSync, rmSync } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.ts';
import { childPath } from '../../base/path.ts';
import { copiesFolder } from '../../workers/virtual-options.ts';

function hasEnded(id: number): boolean {
  try {
    return !process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** At exit, clears this program's private copies of virtual files, and those that a crashed one has left. */
export function clearCopiesAtExit(): void {
  process.on('exit', () => {
    for (const name of attempt(() => readdirSync(copiesFolder())) ?? []) {
      if (!/^\d+$/.test(name) || (Number(name) !== process.pid && !hasEnded(Number(name))))
        continue;
      attempt(() => rmSync(childPath(copiesFolder(), name), { recursive: true, force: true }));
    }
  });
}
