import { mkdir, open, realpath, rename, rm } from 'node:fs/promises';
import { decodeBytes } from './bytes.ts';
import { native, type Path, parentPath, resolvePath, rootPath } from './path.ts';

/** Replaces a file whole or not at all. A link is followed, so that it stays a link. */
export async function writeAtomically(path: Path, content: string | Uint8Array): Promise<void> {
  const target = await realpath(native(path), 'buffer').then(
    (bytes) => resolvePath(rootPath, decodeBytes(bytes)),
    () => path,
  );
  const temporary = native(resolvePath(rootPath, `${target}.${process.pid}.new`));
  await mkdir(native(parentPath(target)), { recursive: true, mode: 0o700 });
  try {
    const file = await open(temporary, 'w', 0o600);
    try {
      await file.writeFile(content);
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
