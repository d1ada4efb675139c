// Zooming and panning.

import type { Context } from '../../app/commands/command.ts';
import type { State } from '../../app/state/state.ts';
import type { Point } from '../../base/geometry.ts';
import {
  type Factors,
  factorRange,
  factorsOf,
  type Placement,
  place,
  type View,
  zoomOf,
} from '../../previews/pictures/view.ts';
import { kindOfSource, magnifiedShape, magnifierView, withinRange } from './geometry.ts';
import { magnifierIn, revise } from './window.ts';

export const presets = [25, 50, 75, 100, 200, 300, 400, 600, 800, 1000];
const ladder = [1, 2, 3, 5, 7, 10, 15, 20, 33, 150, ...presets].sort(
  (first, second) => first - second,
);

export interface Shown extends Placement {
  readonly view: View;
  /** As the user sets them; `drawn` has the correction for oblong pixels too. */
  readonly fitting: Factors;
  readonly drawn: Factors;
}

function shownIn(state: State): Shown | undefined {
  const shape = state.magnifier && magnifiedShape(state, state.magnifier);
  if (!shape || !state.magnifier) return undefined;
  const view = magnifierView(state, state.magnifier);
  const { factors: drawn, ...placement } = place(shape, view);
  const fitting = zoomOf(shape, factorsOf(shape, { ...view, zoom: 'fit' }));
  return { ...placement, view, drawn, fitting, factors: zoomOf(shape, drawn) };
}

/** Keys typed ahead wait for the picture's size. */
export function withShown(context: Context, act: (shown: Shown) => void): void | Promise<void> {
  const { store } = context;
  const { path, active } = magnifierIn(context);
  const go = (): void => {
    const shown = shownIn(store.state);
    if (shown) act(shown);
  };
  const isRead = ({ pictures, magnifier }: State): boolean =>
    magnifier?.path !== path || pictures.magnifier?.path === path;
  return !path || !active || isRead(store.state) ? go() : store.until(isRead).then(go);
}

/** A picture that fits only below the least factor can go down to that. */
function leastFor(shown: Shown | undefined): number {
  return Math.min(factorRange.least, shown?.fitting.x ?? factorRange.least);
}

/** Where the factors are locked, the `leading` one sets both. */
export function setZoom(context: Context, wanted: Factors | 'fit', leading: 'x' | 'y' = 'x'): void {
  const magnifier = magnifierIn(context);
  const factors =
    wanted !== 'fit' &&
    withinRange(
      magnifier.locked ? { x: wanted[leading], y: wanted[leading] } : wanted,
      leastFor(shownIn(context.store.state)),
    );
  const zoom = { ...magnifier.zoom, [kindOfSource(magnifier)]: factors || 'fit' };
  revise(context, factors ? { zoom } : { zoom, centre: undefined });
}

/** Both by the same share, and only as far as both can go. */
function times(shown: Shown, wanted: number): Factors {
  const { x, y } = shown.factors;
  const share = Math.min(
    factorRange.most / Math.max(x, y),
    Math.max(wanted, leastFor(shown) / Math.min(x, y)),
  );
  return { x: x * share, y: y * share };
}

const rounded = (factor: number): number =>
  factor < 10
    ? Math.ceil(factor)
    : factor > 100
      ? 100 * Math.round(factor / 100)
      : 10 * Math.round(factor / 10);

function smaller(shown: Shown, wanted: number): Factors | 'fit' {
  const { factors, fitting } = shown;
  return wanted <= fitting.x && fitting.x < factorRange.least
    ? 'fit'
    : times(shown, wanted / factors.x);
}

export const zooms = {
  in(shown) {
    const { x } = shown.factors;
    return times(shown, (ladder.find((step) => step > x + 0.5) ?? x) / x);
  },
  out: (shown) => smaller(shown, ladder.findLast((step) => step < shown.factors.x - 0.5) ?? 0),
  double: (shown) => times(shown, 2),
  halve: (shown) => smaller(shown, shown.factors.x / 2),
  round: ({ factors: { x, y } }) => ({ x: rounded(x), y: rounded(y) }),
  fit: () => 'fit',
  wider: ({ factors: { x, y } }) => ({ x: x + 5, y }),
  narrower: ({ factors: { x, y } }) => ({ x: x - 5, y }),
  taller: ({ factors: { x, y } }) => ({ x, y: y + 5 }),
  flatter: ({ factors: { x, y } }) => ({ x, y: y - 5 }),
} satisfies Record<string, (shown: Shown) => Factors | 'fit'>;

/** By pixels of the picture, or by eighths of the window. */
export function pan(
  context: Context,
  { centre, drawn: factors, view }: Shown,
  by: Point,
  unit: 'pixel' | 'step',
): void {
  const length = (window: number, factor: number): number =>
    unit === 'pixel' ? 1 : Math.max(1, Math.round((window * 100) / (8 * factor)));
  const x = centre.x + by.x * length(view.window.width, factors.x);
  revise(context, { centre: { x, y: centre.y + by.y * length(view.window.height, factors.y) } });
}
