// How an entry is recognised later, so that undo acts only on what the job left there.
import { opendirSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import { descendantsOf } from '../../places/local/walk.ts';
import type { Likeness } from '../journal/format.ts';
import { type Status, statusIfAny, statusOf } from './entries.ts';
import { addPrints, printOf } from './prints.ts';

const mostNames = 1000;

/** `inner` is the path below the top of the tree. Nothing counts that a move would change. */
export function entryPrint(inner: string, file: Status | undefined): number {
  return printOf(file ? `${inner}/${file.size}/${file.mtimeMs}` : `${inner}/`);
}

/** A folder's own time changes with every entry that comes and goes, so its names stand for it. */
function namesPrint(path: Path): number {
  const folder = opendirSync(native(path), { encoding: 'latin1', bufferSize: 256 });
  try {
    let [print, count] = [0, 0];
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      if (++count > mostNames) return 1;
      print = addPrints(print, printOf(entry.name));
    }
    return print;
  } finally {
    folder.closeSync();
  }
}

function shallowPrint(path: Path, status: Status): number {
  return status.isDirectory() ? (attempt(() => namesPrint(path)) ?? 2) : entryPrint('', status);
}

export async function treePrint(path: Path, breathe: () => unknown): Promise<number> {
  let print = entryPrint('', undefined);
  for (const child of descendantsOf(path)) {
    const file = child.kind === 'folder' ? undefined : statusIfAny(child.path);
    print = addPrints(print, entryPrint(child.path.slice(path.length), file));
    await breathe();
  }
  return print;
}

/** A new file often gets the number of one just removed, but not its time of birth. */
export function identityOf({ ino, birthtimeNs }: Status): string {
  return `${ino}:${birthtimeNs}`;
}

/** Where a disk keeps no times of birth, an inode number proves nothing. */
export function hasIdentity(status: Status, identity: string | undefined): boolean {
  return status.birthtimeNs !== 0n && identityOf(status) === identity;
}

/** `tree` is the print of everything in a folder, where that is known. */
export function likenessOf(path: Path, tree?: number, status = statusOf(path)): Likeness {
  const folder = status.isDirectory();
  const deep = folder && tree !== undefined;
  return {
    identity: identityOf(status),
    print: deep ? tree : shallowPrint(path, status),
    of: folder ? (deep ? 'tree' : 'names') : 'file',
  };
}

/** Goes by the inode alone, since old kernels report a time of birth that a rename changes. */
export function holds(path: Path, { identity }: Likeness): boolean {
  return identity.startsWith(`${statusIfAny(path)?.ino}:`);
}

export async function isUnchanged(
  path: Path,
  status: Status,
  { print, of }: Likeness,
  breathe: () => unknown,
): Promise<boolean> {
  if (status.isDirectory() === (of === 'file')) return false;
  return print === (of === 'tree' ? await treePrint(path, breathe) : shallowPrint(path, status));
}
