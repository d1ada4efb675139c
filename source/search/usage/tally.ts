// Adding up sizes as `du` does: by blocks, with a file of several names counted once.
import { lstatSync } from 'node:fs';
import { attempt } from '../../base/errors.ts';
import { childPath, extensionOf, native, type Path } from '../../base/path.ts';
import type { Footprint } from '../../file-systems/local/system.ts';
import type { Named } from '../../file-systems/local/walk.ts';

export interface Amount {
  /** The blocks in use, as bytes. */
  disk: number;
  /** The lengths of all but folders. */
  size: number;
  files: number;
  folders: number;
}

interface Shared {
  readonly identity: string;
  readonly extension: string;
  readonly disk: number;
  readonly size: number;
}

/** Some entries of one folder, without what is inside them. */
export interface Tally extends Amount {
  readonly path: Path;
  /** Files with several names, whose bytes are not in the amount. */
  readonly shared: Shared[];
  readonly byExtension: Map<string, number> | undefined;
}

const blockLength = 512;
const longestExtension = 10;

/** A folder's own blocks go under this. */
export const folderExtension = '/';

function extensionIn({ name, kind }: Named): string {
  if (kind === 'folder') return folderExtension;
  const extension = extensionOf(name);
  return extension.length > longestExtension ? '' : extension.toLowerCase();
}

function addTo(sums: Map<string, number>, key: string, bytes: number): void {
  sums.set(key, (sums.get(key) ?? 0) + bytes);
}

function inodeOf(path: Path): string | undefined {
  const status = attempt(() => lstatSync(native(path), { bigint: true }));
  return status && `${status.dev}:${status.ino}`;
}

export function tallyOf(
  path: Path,
  children: readonly Named[],
  footprints: readonly (Footprint | undefined)[],
  byType: boolean,
): Tally {
  const byExtension = byType ? new Map<string, number>() : undefined;
  const tally: Tally = { path, disk: 0, size: 0, files: 0, folders: 0, shared: [], byExtension };
  for (const [index, child] of children.entries()) {
    const { blocks = 0, size = 0, links = 1 } = footprints[index] ?? {};
    const [disk, isFolder] = [blocks * blockLength, child.kind === 'folder'];
    const extension = byType ? extensionIn(child) : '';
    tally[isFolder ? 'folders' : 'files']++;
    const identity =
      links > 1 &&
      !isFolder &&
      (footprints[index]?.identity ?? inodeOf(childPath(path, child.name)));
    if (identity) {
      tally.shared.push({ identity, extension, disk, size });
      continue;
    }
    tally.disk += disk;
    if (!isFolder) tally.size += size;
    if (byExtension) addTo(byExtension, extension, disk);
  }
  return tally;
}

export class Sum {
  readonly amount: Amount = { disk: 0, size: 0, files: 0, folders: 0 };
  readonly byExtension = new Map<string, number>();
  private readonly seen = new Set<string>();

  add(tally: Tally): void {
    const { amount, byExtension, seen } = this;
    for (const name of ['disk', 'size', 'files', 'folders'] as const) amount[name] += tally[name];
    for (const [extension, bytes] of tally.byExtension ?? []) addTo(byExtension, extension, bytes);
    for (const { identity, extension, disk, size } of tally.shared) {
      if (seen.has(identity)) continue;
      seen.add(identity);
      amount.disk += disk;
      amount.size += size;
      addTo(byExtension, extension, disk);
    }
  }
}
