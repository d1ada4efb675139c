import { message } from '../../base/messages.ts';
import { baseName, childPath, type Path, parentPath } from '../../base/path.ts';
import { indexOfName, type Listing } from '../../places/listing.ts';
import { EntryCollector, withWidth } from '../../places/listing-builder.ts';
import type { Place } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';
import { askVolumes } from '../volumes.ts';
import { homeBin } from './bins.ts';
import type { BinContents } from './operations.ts';

async function readBins(signal: AbortSignal | undefined): Promise<BinContents[]> {
  const none = { folder: childPath(homeBin().path, 'files'), stamp: '', items: [] };
  const home = callWorker('homeBin', homeBin().path, undefined, { signal }).catch(() => [none]);
  const others = await askVolumes(
    ({ path }, work) => callWorker('volumeBins', path, undefined, work),
    signal,
    'trashVolumes',
  );
  return [...(await home), ...others];
}

/** Items go by their own names. Of several with one name, all but the oldest say where they were. */
function shownNames(items: BinContents['items']): string[] {
  const taken = new Set<string>();
  const names = items.toReversed().map(({ name: stored, origin }) => {
    const own = origin ? baseName(origin) : stored;
    const placed = origin
      ? message('{name} (in {folder})', { name: own, folder: baseName(parentPath(origin)) })
      : own;
    let name = taken.has(own) ? placed : own;
    for (let number = taken.size; taken.has(name); number++) name = `${placed} ${number}`;
    taken.add(name);
    return name;
  });
  return names.reverse();
}

/** The items of every bin, the latest first. `known` is the listing that details are wanted for. */
export function trashPlace(known?: Listing): Place {
  return {
    async list(_, { signal }) {
      const bins = await readBins(signal);
      const items = bins
        .flatMap(({ folder, items: own }) => own.map((item) => ({ ...item, folder })))
        .sort(
          (first, second) => second.trashed - first.trashed || (first.name < second.name ? -1 : 1),
        );
      const collector = new EntryCollector();
      for (const [index, name] of shownNames(items).entries())
        collector.add(name, items[index]?.kind ?? 'file');
      const targets = items.map(({ folder, name }) => childPath(folder, name));
      const sources = new Map(bins.map(({ folder, stamp }) => [folder, stamp]));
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
        const found = await callWorker(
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
