import { homedir } from 'node:os';
import { posix } from 'node:path';
import { encodeBytes } from './bytes.ts';
import { Refusal } from './errors.ts';
import { message } from './messages.ts';
import type { Path } from './path-type.ts';
import { isUrl, isVirtual, partsOfUrl, plainPath, serverRoot } from './virtual-path.ts';

export type { Path };

export const rootPath = '/' as Path;

/** Resolves `text` against `base` without touching the disk. For a user's `..`, see `kernelPath`. */
export function resolvePath(base: Path, ...text: string[]): Path {
  return posix.resolve(base, ...text) as Path;
}

export function childPath(folder: Path, name: string): Path {
  return (folder === rootPath ? `/${name}` : `${folder}/${name}`) as Path;
}

/** For names joined by slashes. Split off all at once, they would pile up in the old heap. */
export function* childPaths(folder: Path, names: string): Generator<Path> {
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = names.indexOf('/', start);
    yield childPath(folder, names.slice(start, end < 0 ? undefined : end));
  }
}

export function parentPath(path: Path): Path {
  return (path.slice(0, path.lastIndexOf('/')) || rootPath) as Path;
}

export function* ancestorsOf(path: Path): Generator<Path> {
  for (let above = path; above !== rootPath; ) {
    above = parentPath(above);
    yield above;
  }
}

export function baseName(path: Path): string {
  const name = path.slice(path.lastIndexOf('/') + 1) || rootPath;
  return isVirtual(name) ? name.replace(/\0([a-z]+::)?/, '') : name;
}

/** The lower-case text after the last dot; a leading dot starts no extension. */
export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : '';
}

export function isWithin(path: Path, folder: Path): boolean {
  return folder === rootPath || path === folder || path.startsWith(`${folder}/`);
}

export function onlyHere(): Refusal {
  return new Refusal(message('That works only on files of this machine'), 'EFAR');
}

export function native(path: Path): string | Buffer {
  if (isVirtual(path)) throw onlyHere();
  return path.isWellFormed() ? path : encodeBytes(path);
}

export function homePath(): Path {
  return resolvePath(rootPath, homedir());
}

export function goesUp(text: string): boolean {
  return /(^|\/)\.\.(\/|$)/.test(text);
}

/** Spells out a leading `~` as the home folder, and a server's URL as its path. */
export function expandTyped(text: string): string {
  if (!isUrl(text)) return /^~(\/|$)/.test(text) ? homePath() + text.slice(1) : text;
  const { scheme, server, inner } = partsOfUrl(text);
  return serverRoot(server, scheme) + posix.resolve(inner).replace(/^\/$/, '');
}

/** Resolves a path as a person types it, with `..` taken by its text, as `cd` takes it. */
export function typedPath(base: Path, text: string): Path {
  return resolvePath(base, expandTyped(text));
}

export function abbreviateHome(path: Path): string {
  const home = homePath();
  return plainPath(
    home !== rootPath && isWithin(path, home) ? `~${path.slice(home.length)}` : path,
  );
}

/** The deepest folder that is, or holds, each of these. */
export function commonFolder(folders: readonly [Path, ...Path[]]): Path {
  let [common] = folders;
  for (const folder of folders) while (!isWithin(folder, common)) common = parentPath(common);
  return common;
}
