import { setTimeout as sleep } from 'node:timers/promises';
import { baseName, childPath, type Path, parentPath, rootPath } from '../../base/path.ts';
import { diskClient } from '../disk/client.ts';
import { indexOfName, type Listing } from '../listing.ts';
import { EntryCollector, withWidth } from '../listing-builder.ts';
import { localDisk } from '../local/local-place.ts';
import { isRemote } from '../mounts.ts';
import type { Place } from '../place.ts';
import { homeBin } from './bins.ts';
import type { BinContents, trashOperations } from './operations.ts';

const trashDisk = diskClient<typeof trashOperations>();

/** A server that is slower than this is left out, so that it cannot hold up the other volumes. */
const remotePatience = 1500;

/** Each bin, with what its items' names are followed by. */
async function readBins(
  signal: AbortSignal | undefined,
): Promise<(BinContents & { tag: string })[]> {
  const volumes = await localDisk('volumes', rootPath, undefined, { signal });
  const home = trashDisk('homeBin', homeBin().path, undefined, { signal }).catch(() => []);
  const others = volumes.map(async (volume) => {
    const giveUp = new AbortController();
    const reading = trashDisk('volumeBins', volume.path, undefined, giveUp).catch(() => []);
    const bins = await (isRemote(volume)
      ? Promise.race([reading, sleep(remotePatience, [])])
      : reading);
    giveUp.abort();
    return bins.map((bin, index) => ({
      ...bin,
      tag: ` (${index > 0 ? parentPath(bin.folder) : volume.path})`,
    }));
  });
  return [(await home).map((bin) => ({ ...bin, tag: '' })), ...(await Promise.all(others))].flat();
}

/** The items of every bin, the latest first. `known` is the listing that details are wanted for. */
export function trashPlace(known?: Listing): Place {
  return {
    async list(_, { signal }) {
      const bins = await readBins(signal);
      const items = bins
        .flatMap(({ folder, tag, items: own }) => own.map((item) => ({ ...item, folder, tag })))
        .sort(
          (first, second) => second.trashed - first.trashed || (first.name < second.name ? -1 : 1),
        );
      const collector = new EntryCollector();
      for (const { name, tag, kind } of items) collector.add(name + tag, kind);
      const targets = items.map(({ folder, name }) => childPath(folder, name));
      const sources = new Map(bins.map(({ folder, stamp }) => [folder, stamp]));
      if (!bins.some(({ tag }) => tag === '')) sources.set(childPath(homeBin().path, 'files'), '');
      return {
        listing: { ...withWidth(collector.finish(), () => 0), targets },
        partial: false,
        sources,
      };
    },

    async describe(names, { signal, onProgress }) {
      const byFolder = new Map<Path, [shown: string, own: string][]>();
      for (const name of names) {
        const path = known?.targets?.[indexOfName(known, name)];
        if (!path) continue;
        byFolder.set(parentPath(path), [
          ...(byFolder.get(parentPath(path)) ?? []),
          [name, baseName(path)],
        ]);
      }
      const describeIn = async ([folder, pairs]: [Path, [string, string][]]): Promise<void> => {
        const found = await trashDisk(
          'describeItems',
          folder,
          pairs.map(([, own]) => own),
          { signal },
        );
        onProgress?.(new Map(pairs.map(([shown], index) => [shown, found[index] ?? null])));
      };
      await Promise.all([...byFolder].map(describeIn));
    },
  };
}
