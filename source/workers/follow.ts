import { lstatSync, readlinkSync } from 'node:fs';
import { decodeBytes } from '../base/bytes.ts';
import { Refusal } from '../base/errors.ts';
import { realPath } from '../base/fs.ts';
import { memoizeLast } from '../base/memo.ts';
import { message } from '../base/messages.ts';
import { currentMounts, isRemote, type Mount, mountOf } from '../base/mounts.ts';
import { childPath, isWithin, native, type Path, parentPath, rootPath } from '../base/path.ts';

/** Thrown rather than touch a remote mount from a thread, which could then never be ended. */
export class Elsewhere extends Error {
  readonly mount: Path;

  constructor(mount: Path) {
    super(mount);
    this.mount = mount;
  }
}

const mostLinks = 40;
const remoteAmong = memoizeLast((mounts: readonly Mount[]) => mounts.filter(isRemote));
/** The remote mounts on the way to this path may be touched. */
let permitted: Path | undefined;

/**
 * A helper process can be left behind if it hangs, so it follows the path of a request over any
 * mount. Other remote mounts, inside that folder or behind its links, must not hold it up.
 */
export function followAsHelper(path: Path): Path {
  permitted = realPath(path);
  return permitted;
}

export function readLink(path: Path): string {
  return decodeBytes(readlinkSync(native(path), 'buffer'));
}

/** Throws if `path`, whose parents are no links, lies on a mount that this worker must not touch. */
export function keepLocal(path: Path): void {
  const mounts = currentMounts();
  // This runs for every entry, and most machines have few remote mounts or none.
  if (!remoteAmong(mounts).some((mount) => isWithin(path, mount.path))) return;
  const mount = mountOf(path, mounts);
  if (!mount || !isRemote(mount) || (permitted && isWithin(permitted, mount.path))) return;
  throw new Elsewhere(mount.path);
}

/** The real path, found a step at a time where a link might lead onto a remote mount. */
export function follow(path: Path): Path {
  if (remoteAmong(currentMounts()).length === 0) return realPath(path);
  const steps = path.split('/');
  let reached = rootPath;
  keepLocal(reached);
  for (let links = 0, step = steps.shift(); step !== undefined; step = steps.shift()) {
    if (step === '' || step === '.') continue;
    const next = step === '..' ? parentPath(reached) : childPath(reached, step);
    keepLocal(next);
    if (!lstatSync(native(next)).isSymbolicLink()) {
      reached = next;
      continue;
    }
    if (++links > mostLinks) throw new Refusal(message('The link leads back to itself'), 'ELOOP');
    const target = readLink(next);
    if (target.startsWith('/')) reached = rootPath;
    steps.unshift(...target.split('/'));
  }
  return reached;
}
