import type { GitStatus } from '../../actions/git-status.ts';
import type { Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { Facts } from '../../file-types/facts.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import type { Address } from '../../places/address.ts';
import type { Listing } from '../../places/listing.ts';
import type { Contents, Described } from '../../places/place.ts';
import type { Tile } from '../../previews/pictures/icons/operations.ts';
import type { Picture } from '../../previews/pictures/operations.ts';
import type { Problem } from '../../settings/config-file.ts';
import type { Stroke } from '../../settings/keymap/description.ts';
import type { Keymap } from '../../settings/keymap/keymap.ts';
import type { Settings } from '../../settings/schema.ts';
import type { Theme } from '../../settings/theme.ts';
import type { Reader } from './reader.ts';
import type { Store } from './store.ts';
import type { Window } from './windows.ts';

/** What is known of a place that is on the screen. */
export interface Folder {
  readonly contents?: Contents | undefined;
  readonly error?: string | undefined;
  /** Entries read so far, while commands have to wait for the listing. */
  readonly loading?: number | undefined;
  /** The reading is taking long; if it is only for a new order, the old rows can be used meanwhile. */
  readonly slow?: boolean;
  readonly details: Described;
}

/** The entries of a listing that a pane shows, and what they were picked by. */
export interface Rows {
  readonly listing: Listing;
  readonly indexes: Uint32Array;
  readonly filter: string;
  readonly showHidden: boolean;
  readonly revealed: string | undefined;
}

export interface Pane {
  readonly address: Address;
  readonly rows?: Rows | undefined;
  readonly cursor: number;
  /** The entry that the cursor stays on when the rows change. */
  readonly cursorName: string | undefined;
  /** The entry that the cursor has left without a key, and when, by `performance.now()`. */
  readonly slip?: { readonly from: string; readonly time: number } | undefined;
  readonly top: number;
  readonly filter: string;
  /** Cells by which the names are scrolled sideways. */
  readonly shift?: number | undefined;
  /** A hidden entry that is shown all the same, because the user came through it. */
  readonly revealed?: string | undefined;
  /** While a range is being marked: where it began, and the marks from before. */
  readonly range?: { readonly anchor: number; readonly before: Uint8Array } | undefined;
}

/** One flag for each entry of a listing, so that a million marks cost a megabyte. */
export interface Marks {
  readonly listing: Listing;
  readonly flags: Uint8Array;
  readonly count: number;
}

export interface Tab {
  readonly id: number;
  /** The open panes from the oldest to `pane`'s parent. */
  readonly parents: readonly Pane[];
  readonly pane: Pane;
  readonly back: readonly Address[];
  readonly forward: readonly Address[];
  readonly marks: ReadonlyMap<Address, Marks>;
}

export type Preview = { readonly path: Path; readonly name: string } & (
  | { readonly kind: 'note'; readonly text: string }
  | { readonly kind: 'file'; readonly reader: Reader }
  | {
      readonly kind: 'folder';
      readonly rows: Rows;
      readonly partial: boolean;
      readonly top: number;
    }
);

export interface ShownTile {
  /** Differs whenever the tile would. */
  readonly key: string;
  readonly tile: Tile | undefined;
}

export interface Notice {
  readonly text: string;
  /** A notice of progress goes when its command ends; any other at the next key. */
  readonly level: 'information' | 'progress' | 'error';
}

/** What has been decoded of a picture. */
export interface Decoded {
  readonly path: Path;
  readonly picture?: Picture;
  readonly error?: string;
}
/** A feature that shows a picture adds a slot for it. */
export interface Pictures {
  readonly preview?: Decoded | undefined;
}

/** What comes from the user's files. A feature adds what it reads itself. */
export interface Configured {
  readonly settings: Settings;
  readonly root: Path | undefined;
  readonly theme: Theme;
  readonly keymap: Keymap;
  /** Undefined until the types have loaded. */
  readonly types: TypeList | undefined;
  readonly problems: readonly Problem[];
}

/** Each feature adds its slice. */
export interface State extends Configured {
  readonly size: Size;
  readonly clock: string;
  /** Another program has the screen, and frames are only kept ready. */
  readonly hidden: boolean;
  /** A question is open for which a command may be waiting. */
  readonly interrupted: boolean;

  readonly tabs: readonly Tab[];
  readonly activeTab: number;
  /** The ids of the tabs on the left and the right. */
  readonly split: readonly [number, number] | undefined;
  readonly windows: readonly Window[];
  /** The keys of a sequence that has begun. */
  readonly pendingKeys: readonly Stroke[];
  readonly notice: Notice | undefined;

  readonly folders: ReadonlyMap<Address, Folder>;
  readonly git: ReadonlyMap<Path, GitStatus>;
  /** What the deep scan found in recently shown files, and in which version of each. */
  readonly examined: ReadonlyMap<
    Path,
    { readonly version: string; readonly facts: Facts | undefined }
  >;
  readonly preview: Preview | undefined;
  readonly pictures: Pictures;
  readonly tiles: ReadonlyMap<Path, ShownTile>;
  /** The folder in which the user has overruled its icon: as to the order, and as to list or icons. */
  readonly ownOrder: Address | undefined;
  readonly ownLook: Address | undefined;
  readonly markedSize: number | undefined;

  /** The name under the cursor when each folder was last left. */
  readonly cursors: ReadonlyMap<Address, string>;
  readonly recentFolders: readonly Path[];
  readonly recentLines: Readonly<Record<string, readonly string[]>>;
}

export function withNotice(
  state: State,
  text: string,
  level: Notice['level'] = 'information',
): State {
  return { ...state, notice: { text, level } };
}

export function notify(store: Store<State>, text: string, level?: Notice['level']): void {
  store.update((state) => withNotice(state, text, level));
}
