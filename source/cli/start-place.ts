import { readlinkSync, statSync } from 'node:fs';
import { decodeBytes } from '../base/bytes.ts';
import { attempt, failureAt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { homePath, native, type Path, resolvePath, rootPath } from '../base/path.ts';
import { Elsewhere, follow } from '../places/disk/follow.ts';
import type { Opening } from '../session/start-session.ts';
import { isAllowed } from '../state/navigation.ts';
import { environmentBytes } from './arguments.ts';

/** The folder that Topaz was started in, by the shell's name for it. It may be gone. */
export function workingFolder(): Path {
  const real =
    attempt(() => decodeBytes(readlinkSync('/proc/self/cwd', 'buffer'))) ??
    attempt(() => process.cwd());
  const named = environmentBytes('PWD');
  const logical = named?.startsWith('/') ? resolvePath(rootPath, named) : undefined;
  if (real === undefined) return logical ?? homePath();
  const physical = resolvePath(rootPath, real);
  if (logical && (logical === physical || attempt(() => follow(logical)) === physical))
    return logical;
  const removed = real.endsWith(' (deleted)') && attempt(() => follow(physical)) === undefined;
  return removed ? resolvePath(rootPath, real.slice(0, -' (deleted)'.length)) : physical;
}

function openingFor(word: string, base: Path, root: Path | undefined): Opening {
  if (word === '-' || /^(?!file:)[a-z]+:\/\//.test(word)) {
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
