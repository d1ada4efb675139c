import type { ReactElement } from 'react';
import type { Rectangle } from '../../base/geometry.ts';
import type { Role } from '../../settings/theme-file.ts';

/** A rectangle on the screen, drawn by an Ink root of its own. */
export interface Layer {
  readonly id: string;
  readonly area: Rectangle;
  /** Rendered again only when one of its props is another object. */
  readonly content: ReactElement;
  readonly background: Role;
  /** Set, either way, for a layer that floats; the theme may tint those. */
  readonly shadow?: boolean;
  readonly finish?: 'taskbar';
  /** It shows the screen, and so must be drawn after all the others. */
  readonly magnifies?: boolean;
  /** Whether Ink draws text in it, beside laying out surfaces. */
  readonly hasText?: boolean;
}
