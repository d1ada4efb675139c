import { childPath, homePath, type Path, resolvePath, rootPath } from './path.ts';

const fallbacks = {
  CONFIG: '.config',
  DATA: '.local/share',
  STATE: '.local/state',
  CACHE: '.cache',
};

/** Topaz's folder under one of the XDG base folders. The specification ignores relative values. */
export function userFolder(kind: keyof typeof fallbacks): Path {
  const value = process.env[`XDG_${kind}_HOME`];
  const base = value?.startsWith('/') ? value : resolvePath(homePath(), fallbacks[kind]);
  return childPath(resolvePath(rootPath, base), 'topaz');
}

/** Set by the build: the folder that holds `config/`, `themes/` and `dist/`. */
declare const TOPAZ_PACKAGE_FOLDER: string;

export function shippedPath(relative: string): Path {
  return resolvePath(rootPath, TOPAZ_PACKAGE_FOLDER, relative);
}

/** For what lasts only until logout or reboot. */
export function runtimeFolder(): Path {
  const { XDG_RUNTIME_DIR: given, TMPDIR } = process.env;
  if (given?.startsWith('/')) return resolvePath(rootPath, given, 'topaz');
  const temporary = TMPDIR?.startsWith('/') ? TMPDIR : '/tmp';
  return resolvePath(rootPath, temporary, `topaz-${process.getuid?.()}`);
}
