import type { TypeEntry } from '../entry.ts';

/** What was read from an Amiga rule file. */
export interface Imported {
  /** Such as "IDer.prefs". */
  readonly format: string;
  /** In order. The file's own default entry has the id `default`. */
  readonly types: readonly TypeEntry[];
  /** The `#PATHS` of a DirMenu.cfg. */
  readonly paths: readonly { readonly name: string; readonly path: string }[];
  readonly faults: readonly { readonly line: number | undefined; readonly text: string }[];
}
