import { lstatSync } from 'node:fs';
import { Refusal } from './errors.ts';
import { message } from './messages.ts';
import { native, type Path } from './path.ts';

/** Refuses a folder that is a link, is another user's, or has any of the `forbidden` mode bits. */
export function requirePrivate(folder: Path, forbidden = 0o022): void {
  const status = lstatSync(native(folder));
  if (status.isDirectory() && status.uid === process.getuid?.() && !(status.mode & forbidden))
    return;
  throw new Refusal(message('{folder} is not a private folder', { folder }));
}
