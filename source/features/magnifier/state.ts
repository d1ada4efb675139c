import type { Point, Rectangle } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { View } from '../../previews/pictures/view.ts';

export interface Magnifier {
  /** The file under the cursor, the screen, or the file under the cursor of the tab with this id. */
  readonly source: 'cursor' | 'screen' | number;
  /** While it has the keys, the screen is the shell's alone. */
  readonly ofShell?: boolean;
  /** The file that is shown; it stays while the magnifier is frozen. */
  readonly path: Path | undefined;
  readonly area: Rectangle;
  readonly fullScreen: boolean;
  /** Pictures and the screen need quite different factors. */
  readonly zoom: Readonly<Record<'picture' | 'screen', View['zoom']>>;
  /** Without it: the middle of a picture, or on the screen, the cursor. */
  readonly centre: Point | undefined;
  /** In cells: where the cursor is on the screen, and where the mouse has pointed since that moved. */
  readonly cursor: Point;
  readonly pointer: Point | undefined;
  /** Grows whenever the source is to be looked at again. */
  readonly revision: number;
  readonly visible: boolean;
  /** While it is hidden: how it comes back. */
  readonly former?: { readonly focused: boolean; readonly fullScreen: boolean } | undefined;
  readonly active: boolean;
  readonly frozen: boolean;
  readonly movable: boolean;
  readonly locked: boolean;
  readonly crosshair: boolean;
}

declare module '../../app/state/state.ts' {
  interface State {
    readonly magnifier: Magnifier | undefined;
  }
  interface Pictures {
    readonly magnifier?: Decoded | undefined;
  }
}

declare module '../../app/state/windows.ts' {
  interface WindowKinds {
    /** The magnifier outlasts its focus, so only that is in the stack. */
    magnifier: { readonly kind: 'magnifier' };
  }
}
