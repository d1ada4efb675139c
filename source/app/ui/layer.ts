import type { ReactElement } from 'react';
import { contains, keepWithin, type Point, type Rectangle } from '../../base/geometry.ts';
import type { Theme } from '../../settings/theme.ts';
import type { Role } from '../../settings/theme-file.ts';
import type { Compositor, Sheet } from '../../terminal/compositor.ts';
import type { MouseInput } from '../../terminal/input.ts';
import type { Session } from '../session/session.ts';
import type { Run } from '../state/invocation.ts';
import type { State } from '../state/state.ts';
import type { Window, WindowId } from '../state/windows.ts';

/** A rectangle on the screen, drawn by an Ink root of its own. */
export interface Layer {
  readonly id: string;
  readonly area: Rectangle;
  /** Rendered again only when one of its props is another object. */
  readonly content: ReactElement;
  readonly background: Role;
  /** Set, either way, for a layer that floats; the theme may tint those. */
  readonly shadow?: boolean;
  readonly finish?: keyof Theme['finishes'];
  /** It lies over the panes without shutting them off, so a click beside it reaches them. */
  readonly floats?: boolean;
  /** Gets the screen as it would be without this layer, before each frame. */
  readonly readScreen?: ((screen: Compositor) => void) | undefined;
  /** Whether Ink draws text in it, beside laying out surfaces. */
  readonly hasText?: boolean;
}

export type Placed = Omit<Layer, 'id'>;

/** A window that casts a shadow, moved onto the screen if it would reach beyond it. */
export function windowAt(state: State, area: Rectangle, content: ReactElement): Placed {
  return {
    area: keepWithin(area, { x: 0, y: 0, ...state.size }),
    content,
    background: 'pane',
    shadow: true,
  };
}

/** What a feature's view is made with. */
export interface Stage {
  readonly session: Session;
  readonly run: Run;
}

interface WindowView {
  layer(state: State, window: Window, index: number): Placed;
}

export type MouseListener = (mouse: MouseInput, state: State, layers: readonly Layer[]) => boolean;

/** The part of a feature that needs Ink. */
export interface FeatureView {
  /** Places and draws each of its windows. One that is missing here has no layer. */
  readonly windows?: Partial<Record<WindowId, WindowView['layer']>>;
  /** They lie under all windows, and over those of earlier features. */
  layers?(state: State): Layer[];
  /** Cells that lie under all layers. */
  backdrop?(state: State): Sheet | undefined;
  /** Hears of the mouse before the layers do, and returns whether it has taken the event. */
  readonly onMouse?: MouseListener;
}

export function isOnFloating(layers: readonly Layer[], point: Point): boolean {
  return layers.some(({ floats, area }) => floats && contains(area, point));
}
