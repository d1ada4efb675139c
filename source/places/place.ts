import type { FolderView } from '../amiga/icons/folder-view.ts';
import type { Path } from '../base/path.ts';
import type { Work } from '../workers/protocol.ts';
import type { EntryKind, Listing } from './listing.ts';
import type { Order } from './sort.ts';

export interface Space {
  readonly free: number;
  readonly total: number;
}

/** What is looked up only for the rows on the screen. For a link, that of its target. */
export interface Details {
  readonly kind: EntryKind;
  readonly mode: number;
  readonly size: number;
  readonly modified: number;
  readonly owner: string;
  readonly readable: boolean;
  /** Stays the same when the entry is renamed. */
  readonly identity?: string | undefined;
  /** The text of a link, and the kind of what it leads to. */
  readonly link?: string | undefined;
  readonly target?: EntryKind | undefined;
  /** Whether these come from a catalog, which has no mode or owner, but each folder's total size. */
  readonly recorded?: boolean;
  readonly total?: number | undefined;
  /** Of an item in the trash: where it came from, or `null` if that is not known. */
  readonly origin?: Path | null;
  /** Where a path that was typed has turned out to lead: into an archive, or to a server's home. */
  readonly at?: Path;
  /** Of a volume in Start. */
  readonly space?: Space | undefined;
}

export interface ListRequest {
  readonly order: Order;
  /** Stop reading after this many entries. */
  readonly limit?: number | undefined;
  /** Only names that begin with this, in any case. */
  readonly prefix?: string | undefined;
  /** How far to follow the folder's icon, and whether to leave out icons beside their owners. */
  readonly views?: 'whole' | 'unsorted' | undefined;
  readonly hidesIcons?: boolean | undefined;
  /** From the item of Start that led here. It goes before the icon's. */
  readonly view?: FolderView | undefined;
}

export interface Contents {
  readonly listing: Listing;
  /** Whether `limit` cut the listing short. */
  readonly partial: boolean;
  /** What the folder's icon asks for, and how many entries that leaves out. */
  readonly view?: FolderView | undefined;
  readonly leftOut?: number | undefined;
  readonly viewOfStart?: boolean;
  readonly space?: Space | undefined;
  /** For any other place: the folders that it is made from, with their stamps. */
  readonly sources?: ReadonlyMap<Path, string | undefined>;
  /** As in `Details`. */
  readonly at?: Path;
  /** For a local folder. */
  readonly disk?: {
    readonly realPath: Path;
    /** Changes whenever an entry comes or goes. */
    readonly stamp: string;
    /** On a mount that may stop answering, so never to be touched by the main thread. */
    readonly remote: boolean;
    readonly repository: Path | undefined;
  };
}

/** Details by name; `null` where there are none to be had. */
export type Described = ReadonlyMap<string, Details | null>;

/** Anything that lists entries. */
export interface Place {
  list(request: ListRequest, work: Work<number>): Promise<Contents>;
  /** Reports as answers come, so that one slow entry does not hold up the others. */
  describe(names: readonly string[], work: Work<Described>): Promise<void>;
}
