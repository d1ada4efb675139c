import { lstatSync, type Stats } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import { descendantsOf } from '../../file-systems/local/walk.ts';
import type { Status } from '../disk/entries.ts';
import { FingerprintTable } from '../disk/fingerprints.ts';
import type { Control } from './control.ts';

export function inodeKey({ dev, ino }: Stats | Status): string {
  return `${Number(dev)}:${Number(ino)}`;
}

const look = (path: Path): Stats | undefined => attempt(() => lstatSync(native(path)));

/**
 * Sets the totals of a job's progress. With `sizes`, the result gives 2 for each inode that has
 * several names among these files, and 1 for one whose other names lie elsewhere.
 */
export async function survey(
  control: Control,
  paths: Iterable<Path>,
  sizes: boolean,
): Promise<FingerprintTable> {
  const { progress } = control;
  const names = new FingerprintTable();
  const count = (status: Stats | undefined): void => {
    progress.totalFiles++;
    if (!sizes || !status?.isFile()) return;
    progress.totalBytes += status.size;
    if (status.nlink > 1) names.set(inodeKey(status), names.get(inodeKey(status)) ? 2 : 1);
  };
  control.enter('counting');
  progress.totalFiles = 0;
  for (const path of paths) {
    const status = look(path);
    if (!status?.isDirectory()) count(status);
    for (const child of status?.isDirectory() ? descendantsOf(path) : []) {
      if (child.kind !== 'folder') count(sizes ? look(child.path) : undefined);
      const rest = control.checkpoint();
      if (rest) await rest;
    }
    await control.checkpoint();
  }
  control.enter('working');
  return names;
}
