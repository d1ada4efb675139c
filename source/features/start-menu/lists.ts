// The parts of Start that Topaz fills by itself.

import { message } from '../../base/messages.ts';
import { abbreviateHome, homePath, type Path, rootPath, typedPath } from '../../base/path.ts';
import { configuredServers } from '../../file-systems/registry.ts';
import { sshConfigPath } from '../../file-systems/sftp/hosts.ts';
import { catalogAddress, moduleAddress } from '../../places/address.ts';
import { catalogFolder, catalogName } from '../../places/catalog-files.ts';
import type { MenuEntry } from '../../places/listing.ts';
import type { Keymap, LoadedCommodity } from '../../settings/keymap/keymap.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import type { Settings } from '../../settings/schema.ts';
import { callWorker } from '../../workers/client.ts';
import type { StartMenu } from './menu.ts';
import { modulesIn } from './module.ts';
import type { Row } from './rows.ts';

export interface Material {
  readonly start: StartMenu;
  readonly bookmarks: readonly Path[];
  readonly recentFolders: readonly Path[];
  readonly keymap: Keymap;
  readonly settings: Settings;
}

export interface Listed extends Material {
  readonly signal: AbortSignal | undefined;
  /** Gets the folders that the rows are made from, with their stamps. */
  readonly sources: Map<Path, string | undefined>;
}

const mostRecent = 30;

function folderRow(path: Path, name = abbreviateHome(path)): Row {
  return { name, kind: 'folder', path };
}

function commodityRow(commodity: LoadedCommodity): Row {
  const { name, title, priority, enabled, bindings, popsUp } = commodity;
  const action = (verb: string, label: string, key: string) => ({
    id: verb,
    label,
    key,
    command: `commodity ${verb} ${name}`,
  });
  const hotkey = bindings.find(({ path }) => path[1] === 'popup');
  const showing = [action('show', message('Show'), 's'), action('hide', message('Hide'), 'i')];
  return {
    name,
    kind: 'file',
    about: title && message(title),
    icon: enabled ? '●' : '○',
    detail: [
      !enabled && message('off'),
      hotkey && sequenceLabel(hotkey.sequence),
      String(priority).padStart(4),
    ]
      .filter(Boolean)
      .join(' '),
    actions: [
      ...(popsUp && enabled ? showing : []),
      enabled
        ? action('disable', message('Disable'), 'd')
        : action('enable', message('Enable'), 'e'),
    ],
  };
}

export const lists: Record<
  NonNullable<MenuEntry['of']>,
  (from: Listed) => Row[] | Promise<Row[]>
> = {
  bookmarks: ({ bookmarks }) =>
    bookmarks.map((path) => folderRow(path, `★ ${abbreviateHome(path)}`)),

  recent: ({ recentFolders }) => recentFolders.slice(0, mostRecent).map((path) => folderRow(path)),

  async volumes({ signal }) {
    const volumes = await callWorker('volumes', rootPath, undefined, { signal });
    const paths = volumes.map(({ path }) => path).sort();
    return paths.map((path) => folderRow(path, path));
  },

  assigns: ({ settings: { assigns } }) =>
    Object.entries(assigns).map(([name, folder]) =>
      folderRow(typedPath(homePath(), folder), name.replace(/:?$/, ':')),
    ),

  async servers({ sources }) {
    sources.set(sshConfigPath(), undefined);
    return (await configuredServers()).map(({ name, path }) => ({
      ...folderRow(path, name),
      icon: '@',
    }));
  },

  async catalogs({ signal, sources }) {
    const { files, stamp } = await callWorker('catalogs', rootPath, undefined, { signal });
    sources.set(catalogFolder(), stamp);
    return files.map((file) => ({
      ...folderRow(file, message('Catalog {name}', { name: catalogName(file) })),
      target: catalogAddress({ file, inner: '' }),
    }));
  },

  modules({ start, sources }) {
    for (const folder of start.moduleFolders) sources.set(folder, undefined);
    const names = [...modulesIn(start.moduleFolders).keys()].sort();
    return names.map((name) => ({ name, kind: 'folder', target: moduleAddress([name]) }));
  },

  commodities: ({ keymap }) =>
    keymap
      .filter(({ inWindow }) => !inWindow)
      .sort((first, second) => second.priority - first.priority)
      .map(commodityRow),
};
