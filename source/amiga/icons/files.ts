// Icons on the disk. Only a regular file counts, so that looking for one never follows a link or waits.

import { closeSync, constants, lstatSync, openSync } from 'node:fs';
import { attempt, Refusal } from '../../base/errors.ts';
import { readAt } from '../../base/fs.ts';
import { message } from '../../base/messages.ts';
import { native, type Path, rootPath } from '../../base/path.ts';
import { looksLikeIcon, readFields } from './fields.ts';
import type { IconFields } from './icon.ts';

export const iconSuffix = '.info';
/** Discs and FAT often hold names in capitals. */
export const iconSuffixes = [iconSuffix, '.INFO'];
const largestIcon = 4 << 20;

export const hasIconName = (name: string): boolean => /\.info$/i.test(name);

function readStart(path: Path, most: number): Buffer | undefined {
  const status = attempt(() => lstatSync(native(path), { throwIfNoEntry: false }));
  if (!status?.isFile()) return undefined;
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW;
  const file = openSync(native(path), flags);
  try {
    return readAt(file, 0, Buffer.alloc(Math.min(most, status.size)));
  } finally {
    closeSync(file);
  }
}

/** A .info file of another kind, such as a GNU manual, is an ordinary file. */
export function isAmigaIcon(path: Path): boolean {
  const head = hasIconName(path) ? attempt(() => readStart(path, 8)) : undefined;
  return head !== undefined && looksLikeIcon(head);
}

export function iconBeside(owner: Path): Path | undefined {
  if (owner === rootPath) return undefined;
  return iconSuffixes.map((suffix) => (owner + suffix) as Path).find(isAmigaIcon);
}

export function ownerOf(icon: Path): Path {
  return icon.slice(0, -iconSuffix.length) as Path;
}

export function readIconFile(path: Path): Buffer {
  const bytes = readStart(path, largestIcon + 1);
  if (!bytes || !looksLikeIcon(bytes)) throw new Refusal(message('Not an Amiga icon'));
  if (bytes.length > largestIcon)
    throw new Refusal(message('The icon is above the limit of 4 MiB'));
  return bytes;
}

/** Nothing if the entry has no icon that can be read. */
export function fieldsBeside(owner: Path): IconFields | undefined {
  const icon = iconBeside(owner);
  return icon && attempt(() => readFields(readIconFile(icon)));
}
