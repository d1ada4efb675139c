import { baseName, childPaths, type Path, parentPath } from '../base/path.ts';
import { type Listing, nameAt } from '../places/listing.ts';

/** Entries of one folder. Their names are joined by slashes, so that a million are one string. */
export interface Group {
  readonly folder: Path;
  readonly names: string;
  readonly count: number;
}

export type Selection = readonly Group[];

/** Few enough for the strings of a group to die before the collector moves them to the old heap. */
const namesPerGroup = 256;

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

/** The flagged entries of a listing. Their names stay in it until a group is asked for them. */
export function selectionIn(folder: Path, listing: Listing, flags: Uint8Array): Selection {
  const groups: Group[] = [];
  const stretch = (start: number): number[] => {
    const indexes: number[] = [];
    for (let index = flags.indexOf(1, start); index >= 0; index = flags.indexOf(1, index + 1)) {
      if (indexes.push(index) === namesPerGroup) break;
    }
    return indexes;
  };
  for (let indexes = stretch(0); indexes.length > 0; indexes = stretch((indexes.at(-1) ?? 0) + 1)) {
    const [start = 0] = indexes;
    groups.push({
      folder,
      get names() {
        return stretch(start)
          .map((index) => nameAt(listing, index))
          .join('/');
      },
      count: indexes.length,
    });
  }
  return groups;
}

export function* pathsOf(selection: Selection): Generator<Path> {
  for (const { folder, names } of selection) yield* childPaths(folder, names);
}

export function countOf(selection: Selection): number {
  return selection.reduce((sum, { count }) => sum + count, 0);
}

export function firstPaths(selection: Selection, most: number): Path[] {
  const paths: Path[] = [];
  for (const path of pathsOf(selection)) if (paths.push(path) >= most) break;
  return paths;
}
