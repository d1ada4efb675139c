// Keeps the icons of the entries in the icon view, and that of the previewed one.

import type { FolderView } from '../../amiga/icons/folder-view.ts';
import type { TypeIcon } from '../../amiga/icons/type-icons.ts';
import type { Configuration } from '../../app/session/configuration.ts';
import type { Session } from '../../app/session/session.ts';
import {
  folderViewOf,
  getsTypeIcon,
  iconScale,
  typeIconKind,
  typeWords,
} from '../../app/state/icons.ts';
import { isPictureAt, typeOf } from '../../app/state/identity.ts';
import { type Layout, layoutOf, type PanePlacement } from '../../app/state/layout.ts';
import { cursorEntry, type Entry } from '../../app/state/rows.ts';
import type { ShownTile, State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { shallowEqual } from '../../base/memo.ts';
import { childPath, type Path } from '../../base/path.ts';
import { isNative } from '../../file-systems/registry.ts';
import type { FileType } from '../../file-types/file-type.ts';
import { isPath } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import { cachedPicture, fetchPicture } from '../../previews/pictures/client.ts';
import type { Tile, TileRequest } from '../../previews/pictures/icons/operations.ts';
import { callWorker } from '../../workers/client.ts';

/** Entries that only scroll past get no icon. */
const restTime = 25;

export function typeIconFor(
  configuration: Configuration,
  type: FileType | undefined,
  isFolder: boolean,
): TypeIcon {
  const lineage = type ? configuration.types().lineage(type) : [];
  const [types, kind] = [
    isFolder ? ['folder'] : typeWords(lineage),
    typeIconKind(lineage, isFolder),
  ];
  return { types, kind, folder: childPath(configuration.folder, 'icons') };
}

interface Wanted extends Entry {
  readonly key: string;
  readonly type: TypeIcon | undefined;
  readonly thumbnail: boolean;
}

interface Batch {
  readonly folder: Path;
  readonly options: Omit<TileRequest, 'entries'>;
  readonly entries: readonly Wanted[];
}

function rowsWanted({ grid, top, shown, pane }: PanePlacement): number[] {
  return grid ? Array.from({ length: shown }, (_, index) => top + index) : [pane.cursor];
}

function optionsOf(
  state: State,
  { grid }: PanePlacement,
  { preview }: Layout,
  view: FolderView,
): Batch['options'] | undefined {
  const box =
    grid?.box ?? (preview && { width: preview.width >> 1, height: (preview.height - 4) & ~1 });
  const usable = box && box.height > 0;
  return usable
    ? { box, scale: iconScale(state.settings), ownIcons: view.ownIcons ?? true }
    : undefined;
}

export class Tiles {
  private readonly store: Store<State>;
  private readonly revisionOf: Session['revisionOf'];
  private readonly configuration: Configuration;
  private seen: unknown;
  private timer: NodeJS.Timeout | undefined;
  private work: AbortController | undefined;

  constructor({ store, revisionOf, configuration }: Session) {
    this.store = store;
    this.revisionOf = revisionOf;
    this.configuration = configuration;
  }

  follow(): void {
    const { state } = this.store;
    const inputs = [layoutOf(state), state.folders, state.examined, state.types];
    if (!state.types || shallowEqual(inputs, this.seen)) return;
    this.seen = inputs;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.renew(), restTime);
  }

  private batchFor(state: State, placement: PanePlacement): Batch | undefined {
    const { pane, tab, grid } = placement;
    const folder = pane.address;
    const view = folderViewOf(state, folder);
    const options = pane === tab.pane && optionsOf(state, placement, layoutOf(state), view);
    if (!options || !isPath(folder) || !isNative(folder)) return undefined;
    // In the preview, a type's icon would only take room from the content.
    const byType = grid
      ? getsTypeIcon(state.settings, view)
      : state.settings.default_icons === 'always';
    const entries = rowsWanted(placement).flatMap((cursor): Wanted[] => {
      const entry = cursorEntry(state, { ...pane, cursor });
      if (!entry) return [];
      const isFolder = isFolderKind(entry.kind);
      const own = typeOf(state, entry.path, entry.name);
      const type = byType ? typeIconFor(this.configuration, own, isFolder) : undefined;
      const thumbnail = grid !== undefined && !isFolder && isPictureAt(state, pane, cursor);
      const key = JSON.stringify([
        options,
        type,
        thumbnail,
        this.revisionOf(folder),
        entry.details?.modified,
      ]);
      return [{ ...entry, key, type, thumbnail }];
    });
    return { folder, options, entries };
  }

  private renew(): void {
    const { state } = this.store;
    const batches = layoutOf(state).panes.flatMap((own) => this.batchFor(state, own) ?? []);
    const wanted = new Set(batches.flatMap(({ entries }) => entries.map(({ path }) => path)));
    const kept = [...state.tiles].filter(
      ([path]) => wanted.has(path) || path === state.preview?.path,
    );
    if (kept.length < state.tiles.size) this.store.set({ tiles: new Map(kept) });
    this.work?.abort();
    this.work = new AbortController();
    for (const batch of batches) this.fetch(batch, this.work.signal).catch(() => {});
  }

  private put(tiles: readonly (readonly [Path, ShownTile])[]): void {
    const { tiles: former } = this.store.state;
    // Most files have no icon, and learning that must not cost a frame.
    const news = tiles.filter(([path, { tile }]) => tile || former.has(path));
    if (news.length > 0) this.store.set({ tiles: new Map([...former, ...news]) });
  }

  private async fetch({ folder, options, entries }: Batch, signal: AbortSignal): Promise<void> {
    const { tiles: known, root: within } = this.store.state;
    const stale = entries.filter(({ path, key }) => known.get(path)?.key !== key);
    if (stale.length === 0) return;
    const request = { ...options, entries: stale.map(({ name, type }) => ({ name, type })) };
    const tiles = await callWorker('tiles', folder, request, { signal, within });
    const awaited = stale.filter(({ thumbnail }, index) => thumbnail && !tiles[index]?.fields);
    // A picture has its type's icon, or its former thumbnail, until the new one is there.
    this.put(
      stale.map((entry, index) => {
        const tile = tiles[index];
        const interim = { key: '', tile: known.get(entry.path)?.tile ?? tile };
        return [entry.path, awaited.includes(entry) ? interim : { key: entry.key, tile }];
      }),
    );
    for (const entry of awaited) {
      const tile = await this.thumbnail(entry, options, signal).catch(() => undefined);
      signal.throwIfAborted();
      this.put([[entry.path, { key: entry.key, tile: tile ?? tiles[stale.indexOf(entry)] }]]);
    }
  }

  private async thumbnail(
    { path, details }: Entry,
    { box }: Batch['options'],
    signal: AbortSignal,
  ): Promise<Tile> {
    const version = details && [details.modified, details.size].join();
    const wanted = { path, version, view: { window: box, zoom: 'fit' } } as const;
    const { bitmap } =
      cachedPicture(wanted) ?? (await fetchPicture(wanted, signal, this.store.state.root));
    return { bitmap, fields: undefined };
  }
}
