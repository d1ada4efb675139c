import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { decodeBytes } from '../../base/bytes.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, isWithin, native, type Path, parentPath, rootPath } from '../../base/path.ts';
import { currentMounts, isRemote, mountOf } from '../mounts.ts';

/** Thrown rather than touch a remote mount from a thread, which could then never be ended. */
export class Elsewhere extends Error {
  readonly mount: Path;

  constructor(mount: Path) {
    super(mount);
    this.mount = mount;
  }
}

const mostLinks = 40;
/** The remote mounts on the way to this path may be touched. */
let permitted: Path | undefined;

function realPath(path: Path): Path {
  return decodeBytes(realpathSync.native(native(path), 'buffer')) as Path;
}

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

/** Throws if `path`, whose parents are no links, lies on a mount that this runner must not touch. */
export function keepLocal(path: Path): void {
  const mount = mountOf(path, currentMounts());
  if (!mount || !isRemote(mount) || (permitted && isWithin(permitted, mount.path))) return;
  throw new Elsewhere(mount.path);
}

/** The real path, found a step at a time where a link might lead onto a remote mount. */
export function follow(path: Path): Path {
  if (!currentMounts().some(isRemote)) return realPath(path);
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
