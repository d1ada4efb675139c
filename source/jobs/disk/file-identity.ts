// How an entry is recognised later, so that undo acts only on what the job left there.
import { opendirSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { native, type Path } from '../../base/path.ts';
import { descendantsOf } from '../../file-systems/local/walk.ts';
import type { FileIdentity } from '../journal/format.ts';
import { type Status, statusIfAny, statusOf } from './entries.ts';
import { addFingerprints, fingerprintOf } from './fingerprints.ts';

const mostNames = 1000;

/** `inner` is the path below the top of the tree. Nothing counts that a move would change. */
export function entryFingerprint(inner: string, file: Status | undefined): number {
  return fingerprintOf(file ? `${inner}/${file.size}/${file.mtimeMs}` : `${inner}/`);
}

/** A folder's own time changes with every entry that comes and goes, so its names stand for it. */
function namesPrint(path: Path): number {
  const folder = opendirSync(native(path), { encoding: 'latin1', bufferSize: 256 });
  try {
    let [print, count] = [0, 0];
    for (let entry = folder.readSync(); entry; entry = folder.readSync()) {
      if (++count > mostNames) return 1;
      print = addFingerprints(print, fingerprintOf(entry.name));
    }
    return print;
  } finally {
    folder.closeSync();
  }
}

function shallowPrint(path: Path, status: Status): number {
  return status.isDirectory()
    ? (attempt(() => namesPrint(path)) ?? 2)
    : entryFingerprint('', status);
}

export async function treeFingerprint(path: Path, checkpoint: () => unknown): Promise<number> {
  let print = entryFingerprint('', undefined);
  for (const child of descendantsOf(path)) {
    const file = child.kind === 'folder' ? undefined : statusIfAny(child.path);
    print = addFingerprints(print, entryFingerprint(child.path.slice(path.length), file));
    await checkpoint();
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
export function fileIdentityOf(path: Path, tree?: number, status = statusOf(path)): FileIdentity {
  const folder = status.isDirectory();
  const deep = folder && tree !== undefined;
  return {
    identity: identityOf(status),
    print: deep ? tree : shallowPrint(path, status),
    of: folder ? (deep ? 'tree' : 'names') : 'file',
  };
}

/** Goes by the inode alone, since old kernels report a time of birth that a rename changes. */
export function holds(path: Path, { identity }: FileIdentity): boolean {
  return identity.startsWith(`${statusIfAny(path)?.ino}:`);
}

export async function isUnchanged(
  path: Path,
  status: Status,
  { print, of }: FileIdentity,
  checkpoint: () => unknown,
): Promise<boolean> {
  if (status.isDirectory() === (of === 'file')) return false;
  return (
    print === (of === 'tree' ? await treeFingerprint(path, checkpoint) : shallowPrint(path, status))
  );
}
