import type { Point } from '../../base/geometry.ts';
import type { Held } from '../../jobs/clipboard.ts';
import type { Selection } from '../../jobs/selection.ts';
import type { Address } from '../../places/address.ts';

/** What was picked up. The cursor does not stay on it, since folders open along the way. */
export interface Load {
  readonly name: string;
  readonly sources: Selection;
  readonly marked: boolean;
  /** The id of an item of Start. */
  readonly item: string | undefined;
  readonly from: Address;
  readonly own: Address | undefined;
}

export interface Drag extends Point {
  readonly load: Load;
  readonly target: Address | undefined;
  readonly caption: string;
}

declare module '../../app/state/state.ts' {
  interface State {
    /** What this instance has put on the clipboard, or what is carried while `walking` to its destination. */
    readonly held: (Held & { readonly walking?: boolean }) | undefined;
    readonly drag: Drag | undefined;
  }
}
