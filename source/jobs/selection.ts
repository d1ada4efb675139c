import { baseName, childPath, type Path, parentPath } from '../base/path.ts';

/** Entries of one folder. Their names are joined by slashes, so that a million are one string. */
export interface Group {
  readonly folder: Path;
  readonly names: string;
  readonly count: number;
}

export type Selection = readonly Group[];

const namesPerGroup = 4096;

export function selectionOf(paths: Iterable<Path>): Selection {
  const groups: Group[] = [];
  let folder: Path | undefined;
  let names: string[] = [];
  const close = (): void => {
    if (folder) groups.push({ folder, names: names.join('/'), count: names.length });
    names = [];
  };
  for (const path of paths) {
    if (parentPath(path) !== folder || names.length === namesPerGroup) close();
    folder = parentPath(path);
    names.push(baseName(path));
  }
  close();
  return groups;
}

export function* pathsOf(selection: Selection): Generator<Path> {
  for (const { folder, names } of selection) {
    for (const name of names.split('/')) yield childPath(folder, name);
  }
}

export function countOf(selection: Selection): number {
  return selection.reduce((sum, { count }) => sum + count, 0);
}

export function firstPaths(selection: Selection, most: number): Path[] {
  const paths: Path[] = [];
  for (const path of pathsOf(selection)) if (paths.push(path) >= most) break;
  return paths;
}
