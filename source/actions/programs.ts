import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { attempt } from '../base/errors.ts';
import { childPath, type Path, resolvePath, rootPath } from '../base/path.ts';

/** Relative entries of PATH are left out: they would find programs in the folder being browsed. */
function searchFolders(): Path[] {
  return (process.env.PATH ?? '')
    .split(':')
    .filter((folder) => folder.startsWith('/'))
    .map((folder) => resolvePath(rootPath, folder));
}

export function safeSearchPath(): string {
  return searchFolders().join(':');
}

function isProgram(path: Path): boolean {
  return Boolean(
    attempt(() => {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    }),
  );
}

/** The first of these programs that is installed. */
export function findProgram(...names: string[]): Path | undefined {
  const folders = searchFolders();
  return names.flatMap((name) => folders.map((folder) => childPath(folder, name))).find(isProgram);
}

/** Whether a shell would find this name or path. */
export function isInstalled(program: string): boolean {
  return program.includes('/')
    ? isProgram(resolvePath(rootPath, program))
    : findProgram(program) !== undefined;
}

/** The user's editor as shell code, since it may come with options. */
export function editorCommand(): string | undefined {
  const { VISUAL, EDITOR } = process.env;
  return VISUAL || EDITOR || ['editor', 'nano', 'vim', 'vi'].find((name) => findProgram(name));
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return process.platform === 'darwin' ? !SSH_CONNECTION : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

export function userShell(): string {
  return process.env.SHELL || '/bin/sh';
}

/** The installed programs whose names begin so, in order. */
export function programsStartingWith(prefix: string): string[] {
  const names = searchFolders().flatMap((folder) => attempt(() => readdirSync(folder)) ?? []);
  return [...new Set(names.filter((name) => name.startsWith(prefix)))].sort();
}
