import { userInfo } from 'node:os';
import { attempt } from './errors.ts';
import { isForeign } from './ownership.ts';
import { childPath, homePath, type Path, parentPath, resolvePath, rootPath } from './path.ts';

const fallbacks = {
  CONFIG: '.config',
  DATA: '.local/share',
  STATE: '.local/state',
  CACHE: '.cache',
};

/** The XDG specification ignores relative values. */
function folderFrom(variable: string): Path | undefined {
  const value = process.env[variable];
  return value?.startsWith('/') ? resolvePath(rootPath, value) : undefined;
}

function namedFolder(kind: keyof typeof fallbacks): Path {
  const base = folderFrom(`XDG_${kind}_HOME`) ?? resolvePath(homePath(), fallbacks[kind]);
  return childPath(base, 'topaz');
}

const verdicts = new Map<Path, boolean>();

/**
 * With another user's HOME, all the XDG folders are that user's, even those yet to be made. Each is
 * judged once, so that it stays in one place for the whole run.
 */
function isInherited(folder: Path): boolean {
  const verdict = verdicts.get(folder) ?? (isForeign(homePath()) || isForeign(folder));
  verdicts.set(folder, verdict);
  return verdict;
}

/**
 * Topaz's folder under one of the XDG base folders. Root reads another user's configuration, but
 * keeps all else in its own home, where that user cannot plant links, compiled code or a journal.
 */
export function userFolder(kind: keyof typeof fallbacks): Path {
  const named = namedFolder(kind);
  if (kind === 'CONFIG' || !isInherited(named)) return named;
  const home = attempt(() => userInfo().homedir) || '/root';
  return resolvePath(rootPath, home, fallbacks[kind], 'topaz');
}

/** Programs that Topaz starts, such as modules and editors, then keep their data where it does. */
export function exportUserFolders(): void {
  for (const kind of ['DATA', 'STATE', 'CACHE'] as const) {
    const folder = userFolder(kind);
    if (folder !== namedFolder(kind)) process.env[`XDG_${kind}_HOME`] = parentPath(folder);
  }
}

/** Set by the build: the folder that holds `config/`, `themes/` and `dist/`. */
declare const TOPAZ_PACKAGE_FOLDER: string;

export function shippedPath(relative: string): Path {
  return resolvePath(rootPath, TOPAZ_PACKAGE_FOLDER, relative);
}

export function temporaryFolder(): Path {
  const given = folderFrom('TMPDIR');
  return given && !isForeign(given) ? given : childPath(rootPath, 'tmp');
}

/** For what lasts only until logout or reboot. */
export function runtimeFolder(): Path {
  const given = folderFrom('XDG_RUNTIME_DIR');
  const named = given && childPath(given, 'topaz');
  if (named && !isInherited(named)) return named;
  return childPath(temporaryFolder(), `topaz-${process.getuid?.()}`);
}
