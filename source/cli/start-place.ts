import { statSync } from 'node:fs';
import { attempt, failureAt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { native, type Path, resolvePath } from '../base/path.ts';
import { Elsewhere, follow } from '../places/disk/follow.ts';
import type { Opening } from '../session/start-session.ts';
import { isAllowed } from '../state/navigation.ts';

function openingFor(word: string, base: Path, root: Path | undefined): Opening {
  if (/^(?!file:)[a-z]+:\/\//.test(word)) {
    throw new Refusal(message('{word}: only local paths can be opened', { word }));
  }
  const fromUrl = word.startsWith('file://')
    ? attempt(() => decodeURIComponent(new URL(word).pathname))
    : undefined;
  const path = resolvePath(base, fromUrl ?? word);
  if (!isAllowed({ root }, path))
    throw new Refusal(message('{word} is outside the root folder', { word }));
  try {
    return { path, isFolder: statSync(native(follow(path))).isDirectory() };
  } catch (error) {
    // A mount that may hang is not asked here. If this is a file after all, its folder will open.
    if (error instanceof Elsewhere) return { path, isFolder: true };
    throw failureAt(word, error);
  }
}

/** Where each tab starts. */
export function openingsFor(
  words: readonly string[],
  base: Path,
  root: Path | undefined,
): Opening[] {
  if (words.length > 0) return words.map((word) => openingFor(word, base, root));
  return [{ path: root && !isAllowed({ root }, base) ? root : base, isFolder: true }];
}
