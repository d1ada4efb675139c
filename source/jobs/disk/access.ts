// Mode, owner and group as one value.
import { chmodSync, lchownSync } from 'node:fs';
import { Refusal } from '../../base/errors.ts';
import { shallowEqual } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { native, type Path } from '../../base/path.ts';
import type { Access } from '../journal/format.ts';
import { type Status, statusOf } from './entries.ts';

/** Setuid and setgid. */
export const setIdBits = 0o6000;

export function accessOf({ mode, uid, gid }: Status): Access {
  return { mode: Number(mode) & 0o7777, user: Number(uid), group: Number(gid) };
}

/** Whether a folder's owner can still look inside it. */
export const letsOwnerIn = ({ mode }: Access): boolean => (mode & 0o500) === 0o500;

/** The owner comes first, since changing it clears the lending bits. */
export function writeAccess(path: Path, wanted: Access): void {
  const present = accessOf(statusOf(path));
  const changed = (name: 'user' | 'group'): number =>
    present[name] === wanted[name] ? -1 : wanted[name];
  if (changed('user') >= 0 || changed('group') >= 0)
    lchownSync(native(path), changed('user'), changed('group'));
  const status = statusOf(path);
  if (!status.isSymbolicLink() && accessOf(status).mode !== wanted.mode)
    chmodSync(native(path), wanted.mode);
  if (!shallowEqual(accessOf(statusOf(path)), wanted))
    throw new Refusal(message('The disk does not keep that mode or owner'));
}
