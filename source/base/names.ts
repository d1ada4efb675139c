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
