import { mkdir, open, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { decodeBytes } from './bytes.ts';
import { errorCode } from './errors.ts';
import { childPath, native, type Path, parentPath, resolvePath, rootPath } from './path.ts';

let writes = 0;

/** Where a path leads, even if the last link on the way leads to a file yet to be made. */
async function destinationOf(path: Path, linksLeft = 40): Promise<Path> {
  try {
    return resolvePath(rootPath, decodeBytes(await realpath(native(path), 'buffer')));
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
    const link = await readlink(native(path), 'buffer').catch(() => undefined);
    if (!link) return path;
    const next = resolvePath(await destinationOf(parentPath(path)), decodeBytes(link));
    if (linksLeft === 0) throw error;
    return destinationOf(next, linksLeft - 1);
  }
}

/** Replaces a file whole or not at all. A link is followed, so that it stays a link. */
export async function writeAtomically(
  path: Path,
  content: string | Uint8Array | Iterable<Uint8Array>,
  newMode = 0o600,
): Promise<void> {
  const target = await destinationOf(path);
  const temporary = native(childPath(parentPath(target), `.topaz-${process.pid}-${writes++}.new`));
  await mkdir(native(parentPath(target)), { recursive: true, mode: 0o700 });
  const replaced = await stat(native(target)).catch(() => undefined);
  try {
    const file = await open(temporary, 'w', replaced ? 0o600 : newMode);
    try {
      // Only root may give a file away, and some file systems have no owners or permissions.
      if (replaced) await file.chown(replaced.uid, replaced.gid).catch(() => {});
      if (replaced) await file.chmod(replaced.mode & 0o777).catch(() => {});
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, native(target));
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
