import { accessSync, constants, statSync } from 'node:fs';
import { attempt, causeOf } from '../../base/errors.ts';
import { currentMounts, isVolume, type Mount, mayHoldTrash } from '../../base/mounts.ts';
import { childPaths, native, type Path, resolvePath } from '../../base/path.ts';
import { catalogFolder, storedCatalogs } from '../../places/catalog-files.ts';
import type { Described, Details } from '../../places/place.ts';
import { Elsewhere, follow, followAsHelper, keepLocal } from '../../workers/follow.ts';
import { kernelPath } from '../../workers/kernel-path.ts';
import type { Call } from '../../workers/protocol.ts';
import { describeEntry, spaceOf, stampOf, statusOf } from './describe.ts';
import { listFolder } from './list.ts';

/** Empty for what is missing; nothing for what lies on a remote mount. */
function localStamp(path: Path): string | undefined {
  try {
    return stampOf(follow(path));
  } catch (error) {
    return error instanceof Elsewhere ? undefined : '';
  }
}

export type Resolved = Path | { readonly cause: string };

interface Resolving {
  readonly base: Path;
  readonly texts: readonly string[];
}

function resolve({ remote }: Call, { base, texts }: Resolving): Resolved[] {
  // The lines of a pipe mostly begin alike.
  const known = new Map<Path, Path>();
  const followOnce = (path: Path): Path => {
    const real = known.get(path) ?? (remote ? followAsHelper : follow)(path);
    known.set(path, real);
    return real;
  };
  return texts.map((text) => {
    try {
      return kernelPath(base, text, followOnce);
    } catch (error) {
      if (error instanceof Elsewhere) throw error;
      return { cause: causeOf(error) };
    }
  });
}

/** Containers mount single files too; those are no volumes. */
function isMountedFolder({ path }: Mount): boolean {
  return !statusOf(path)?.isFile();
}

/** What the workers do for local folders. */
export const localOperations = {
  list: listFolder,

  resolve,

  describeChildren: ({ path }: Call, names: readonly string[]): Described =>
    new Map(names.map((name) => [name, describeEntry(resolvePath(path, name))])),

  describe: ({ path }: Call): Details | null => {
    const details = describeEntry(path);
    return details && { ...details, space: spaceOf(path) };
  },

  /** Fails, or never answers, where a shell's `cd` would. */
  reach({ path }: Call): void {
    statSync(native(path));
    accessSync(native(path), constants.X_OK);
  },

  stamp: ({ path }: Call): string => attempt(() => stampOf(path)) ?? '',

  stamps: (_: Call, paths: readonly Path[]): (string | undefined)[] => paths.map(localStamp),

  /** Throws `Elsewhere` for a home folder on a server, whose helper is then asked. */
  catalogs: ({ remote }: Call): { files: Path[]; stamp: string } => {
    if (!remote) keepLocal(catalogFolder());
    return { stamp: attempt(() => stampOf(catalogFolder())) ?? '', files: storedCatalogs() };
  },

  volumes: (): Mount[] => currentMounts().filter(isVolume).filter(isMountedFolder),

  trashVolumes: (): Mount[] => currentMounts().filter(mayHoldTrash).filter(isMountedFolder),

  /** The names are joined by slashes. */
  totalSize({ path }: Call, names: string): number {
    let total = 0;
    for (const child of childPaths(path, names)) {
      const status = statusOf(child);
      if (status?.isFile()) total += status.size;
    }
    return total;
  },
};
