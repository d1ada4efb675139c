import type { Path } from '../base/path.ts';
import type { Entries } from '../places/listing.ts';
import type { CatalogSearch } from './catalog/operations.ts';

/** A search and what it has found so far. It has one list for each query. */
export interface Search {
  readonly id: number;
  readonly titles: readonly string[];
  readonly counts: readonly number[];
  readonly running: boolean;
  readonly unreadable: readonly string[];
  /** Hits in catalogs are not kept, since finding them again is as quick as copying them. */
  readonly source:
    | CatalogSearch
    | { readonly base: Path; readonly hits: readonly (readonly Entries[])[] };
  /** Whether a job may have moved some of the hits since. */
  readonly stale: boolean;
}
