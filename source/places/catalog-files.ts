// Where catalogs are kept, and what they are called.

import { readdirSync, statSync } from 'node:fs';
import { decodeLatin1Bytes } from '../base/bytes.ts';
import { attempt, failureAt, Refusal } from '../base/errors.ts';
import { userFolder } from '../base/folders.ts';
import { message } from '../base/messages.ts';
import { baseName, childPath, expandTyped, native, type Path } from '../base/path.ts';
import { kernelPath } from '../workers/kernel-path.ts';

const extension = '.tzcat';

export const catalogFolder = (): Path => childPath(userFolder('DATA'), 'catalogs');

export function catalogName(file: Path): string {
  const name = baseName(file);
  return name.endsWith(extension) ? name.slice(0, -extension.length) : name;
}

export function storedCatalogs(): Path[] {
  return (attempt(() => readdirSync(native(catalogFolder()), 'latin1')) ?? [])
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => childPath(catalogFolder(), decodeLatin1Bytes(name)));
}

/**
 * A word with a slash or the extension is a file; any other is the name of a stored catalog.
 * The path is yet to be resolved.
 */
export function catalogLocation(word: string): string {
  if (word.trim() === '') throw new Refusal(message('A catalog needs a name'));
  if (word.includes('/') || word.endsWith(extension)) return expandTyped(word);
  return childPath(catalogFolder(), word + extension);
}

/** For the command line, where a word that names no stored catalog may be a file in this folder. */
export function catalogArgument(base: Path, word: string): Path {
  const isFile = (path: Path): boolean | undefined =>
    attempt(() => statSync(native(path)).isFile());
  const location = catalogLocation(word);
  try {
    const [named, here] = [kernelPath(base, location), kernelPath(base, expandTyped(word))];
    return !isFile(named) && isFile(here) ? here : named;
  } catch (error) {
    throw failureAt(word, error);
  }
}
