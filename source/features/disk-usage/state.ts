import type { Path } from '../../base/path.ts';
import type { Count, Usage } from '../../search/usage/operations.ts';

export interface Share {
  readonly label: string;
  readonly bytes: number;
}

/** One folder's disk usage: its count so far, and then what was found. */
export interface UsageView {
  readonly folder: Path;
  readonly count?: Count | undefined;
  readonly found?: Usage;
  /** By file type, the largest first. */
  readonly shares?: readonly Share[];
  readonly error?: string;
}

declare module '../../app/state/windows.ts' {
  interface Picker {
    readonly usage?: UsageView;
  }
}
