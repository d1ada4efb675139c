import { message } from '../base/messages.ts';
import { abbreviateHome, childPath, homePath, type Path, rootPath } from '../base/path.ts';
import { type Address, catalogAddress, trashAddress } from './address.ts';
import { catalogFolder, catalogName } from './catalog-files.ts';
import { EntryCollector, withWidth } from './listing-builder.ts';
import { localDisk } from './local/local-place.ts';
import type { Place } from './place.ts';
import { homeBin } from './trash/bins.ts';

/** The place left of `/`: home, the bookmarks, the trash, the catalogs and the mounted volumes. */
export function startPlace(bookmarks: readonly Path[]): Place {
  const shortcuts = new Map<string, Path>([
    [message('Home'), homePath()],
    ...bookmarks.map((path) => [`★ ${abbreviateHome(path)}`, path] as const),
    [message('Trash'), childPath(homeBin().path, 'files')],
  ]);
  return {
    async list(_, { signal }) {
      const volumes = await localDisk('volumes', rootPath, undefined, { signal });
      const paths = volumes.map(({ path }) => path).sort();
      const { files, stamp } = await localDisk('catalogs', rootPath, undefined, { signal });
      const catalogs = new Map(
        files.map((file) => [message('Catalog {name}', { name: catalogName(file) }), file]),
      );
      const collector = new EntryCollector();
      for (const name of [...shortcuts.keys(), ...catalogs.keys(), ...paths])
        collector.add(name, 'folder');
      const portals = new Map<string, Address>([
        [message('Trash'), trashAddress],
        ...Array.from(
          catalogs,
          ([name, file]) => [name, catalogAddress({ file, inner: '' })] as const,
        ),
      ]);
      const targets = [...shortcuts.values(), ...files, ...paths];
      return {
        listing: { ...withWidth(collector.finish(), () => 0), targets, portals },
        partial: false,
        sources: new Map([[catalogFolder(), stamp]]),
      };
    },

    async describe(names, { signal, onProgress }) {
      const describeOne = async (name: string): Promise<void> => {
        const shortcut = shortcuts.get(name);
        const path = shortcut ?? (name as Path);
        const found = path.startsWith('/')
          ? await localDisk('describe', path, undefined, { signal }).catch(() => null)
          : null;
        const details = found && shortcut ? { ...found, space: undefined } : found;
        if (!signal?.aborted) onProgress?.(new Map([[name, details]]));
      };
      await Promise.all(names.map(describeOne));
    },
  };
}
