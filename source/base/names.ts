import { encodeBytes } from './bytes.ts';

/** In bytes, on nearly every file system. */
export const longestName = 255;

/** Where a file's extension starts, with its dot; `.tar.gz` counts as one. */
export function stemLength(name: string): number {
  return /(?<=.)(\.tar)?\.[^.\s]{1,12}$/s.exec(name)?.index ?? name.length;
}

/** `photo.jpg` for 1, `photo (2).jpg` for 2 and so on, shortened to fit in `room` bytes. */
export function numberedName(
  name: string,
  number: number,
  isFolder: boolean,
  room = longestName,
): string {
  const end = isFolder ? name.length : stemLength(name);
  const tail = (number > 1 ? ` (${number})` : '') + name.slice(end);
  // A copy of "photo (2)" is "photo (3)". A longer number is more likely a year.
  const stem = [...name.slice(0, end).replace(number > 1 ? /(?<=.) \(\d\d?\)$/ : /^$/, '')];
  while (encodeBytes(stem.join('') + tail).length > room) stem.pop();
  return stem.join('') + tail;
}

/** The same for names that some disk takes for one: by case, Unicode form, or trailing dots and spaces. */
export function looseName(name: string): string {
  return name
    .normalize('NFD')
    .toUpperCase()
    .toLowerCase()
    .replace(/(?<![. ])[. ]+(?=\/|$)/g, '');
}

/** What FAT, exFAT, NTFS or a Windows server may refuse, bytes that are not UTF-8 included. */
const unportable =
  /[\x00-\x1f"*:<>?\\|\udc80-\udcff]|[. ]$|(?<=^(?:con|prn|aux|nul|com\d|lpt\d))(?=\.|$)/giu;

/** The limit of eCryptfs, the lowest among the disks in use. */
const longestPortableName = 143;

/** What a disk could object to in a name, the same for names that it would treat alike. Empty if nothing. */
export function portabilityIssues(name: string): string {
  const parts = new Set(Array.from(name.matchAll(unportable), ([part]) => part || 'reserved'));
  const isLong = Buffer.byteLength(name) > longestPortableName;
  return [...parts, ...(isLong ? [Buffer.byteLength(name), name.length] : [])].sort().join('/');
}

/** Names to use in place of one that a disk refuses, the closest first. */
export function portableNames(name: string, isFolder: boolean): string[] {
  const plain = name.replace(unportable, '_');
  return [longestName, longestPortableName].map((room) => numberedName(plain, 1, isFolder, room));
}
