// Owner, extended attributes, mode and times.
import {
  chmodSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  futimesSync,
  lchownSync,
  lutimesSync,
} from 'node:fs';
import { errorCode } from '../../base/errors.ts';
import { native } from '../../base/path.ts';
import { type Handle, system } from '../../file-systems/local/system.ts';
import { type Status, statusOf } from './entries.ts';

export type Attributes = readonly (readonly [name: string, value: Buffer])[];

const specialBits = { user: 0o4000, group: 0o2000 };

/** Returns false if this user or this file system cannot do it; other failures are thrown. */
function allowed(change: () => unknown): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (/^(EPERM|EACCES|EINVAL|ENOTSUP|ENOSYS)$/.test(errorCode(error) ?? '')) return false;
    throw error;
  }
}

/** An SELinux label belongs to the place, and the new place gives its own. */
export function readAttributes(handle: Handle): Attributes {
  const calls = system();
  const found: [string, Buffer][] = [];
  if (!calls) return found;
  allowed(() => {
    for (const name of calls.attributeNames(handle)) {
      if (name !== 'security.selinux') found.push([name, calls.attribute(handle, name)]);
    }
  });
  return found;
}

/** Returns the names of those that the file did not take. */
export function writeAttributes(handle: Handle, attributes: Attributes): string[] {
  // An ACL may take away the leave to write, which the others need.
  const last = ([name]: Attributes[number]): number => Number(name.startsWith('system.'));
  return attributes
    .toSorted((first, second) => last(first) - last(second))
    .filter(([name, value]) => {
      try {
        return system()?.setAttribute(handle, name, value) === undefined;
      } catch {
        return true;
      }
    })
    .map(([name]) => name);
}

/** Returns the mode bits that must not be set, since they would lend another user's rights. */
export function writeOwner(handle: Handle, user: number, group: number): number {
  const change = (newUser: number, newGroup: number): boolean =>
    allowed(() =>
      typeof handle === 'number'
        ? fchownSync(handle, newUser, newGroup)
        : lchownSync(native(handle), newUser, newGroup),
    );
  if (change(user, group)) return 0;
  const userLost = user === process.geteuid?.() ? 0 : specialBits.user;
  return userLost | (change(-1, group) ? 0 : specialBits.group);
}

export function writeMode(handle: Handle, mode: number): void {
  allowed(() =>
    typeof handle === 'number' ? fchmodSync(handle, mode) : chmodSync(native(handle), mode),
  );
}

/** Node cuts a time to whole microseconds, so half of one is added against rounding down. */
function seconds(nanoseconds: bigint): string {
  return String((Number(nanoseconds / 1000n) + 0.5) / 1e6);
}

function writeTimes(handle: Handle, { atimeNs, mtimeNs }: Status): void {
  allowed(() => {
    if (system()) system()?.setTimes(handle, atimeNs, mtimeNs);
    else if (typeof handle === 'number') futimesSync(handle, seconds(atimeNs), seconds(mtimeNs));
    else lutimesSync(native(handle), seconds(atimeNs), seconds(mtimeNs));
  });
}

export interface Carried {
  /** The copy, with its times set. */
  readonly target: Status;
  /** The names of the extended attributes that it did not take. */
  readonly dropped: readonly string[];
}

/** The order matters: a change of owner clears capabilities and the setuid bit. */
export function carryMetadata(source: Handle, copy: Handle, status: Status): Carried {
  writeTimes(copy, status);
  const target = typeof copy === 'number' ? fstatSync(copy, { bigint: true }) : statusOf(copy);
  const sameOwner = target.uid === status.uid && target.gid === status.gid;
  const forbidden = sameOwner ? 0 : writeOwner(copy, Number(status.uid), Number(status.gid));
  const attributes = readAttributes(source);
  const dropped = attributes.length > 0 ? writeAttributes(copy, attributes) : [];
  const sameMode = target.mode === status.mode && sameOwner && attributes.length === 0;
  if (!sameMode && !status.isSymbolicLink())
    writeMode(copy, Number(status.mode) & 0o7777 & ~forbidden);
  return { target, dropped };
}
