import { accessSync } from 'node:fs';
import { attempt, errorCode } from '../base/errors.ts';
import { realPath } from '../base/fs.ts';
import {
  childPath,
  goesUp,
  isWithin,
  native,
  type Path,
  parentPath,
  resolvePath,
  rootPath,
} from '../base/path.ts';
import { isVirtual } from '../base/virtual-path.ts';

type Follow = (path: Path) => Path;

/** Fails where the kernel could not go on from this folder. */
function enter(folder: Path, follow: Follow): Path {
  const real = follow(folder);
  accessSync(native(childPath(real, '.')));
  return real;
}

function folderAbove(folder: Path, base: Path, follow: Follow): Path {
  const written = parentPath(folder);
  if (isVirtual(folder)) return written;
  try {
    const real = parentPath(enter(folder, follow));
    return follow(written) === real ? written : real;
  } catch (error) {
    const code = errorCode(error);
    const inArchive = code === 'ENOTDIR' && !attempt(() => enter(written, follow));
    // The kernel leads out of a working folder that has been removed.
    if (inArchive || (code === 'ENOENT' && isWithin(base, folder))) return written;
    throw error;
  }
}

/**
 * Resolves `text` as the kernel does, where `..` after a link leaves the folder that it leads to.
 * Other links keep their names. Inside an archive and on a server, `..` goes by the text.
 * It touches the disk only for `..`; code with a screen calls it through `resolveOnDisk`.
 */
export function kernelPath(base: Path, text: string, follow: Follow = realPath): Path {
  if (!goesUp(text)) return resolvePath(base, text);
  let reached = text.startsWith('/') ? rootPath : base;
  for (const step of text.split('/'))
    reached = step === '..' ? folderAbove(reached, base, follow) : resolvePath(reached, step);
  return reached;
}
