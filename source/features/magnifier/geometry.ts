// Where the magnifier stands, and what it shows.

import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { clamp, keepWithin, type Point, type Rectangle, type Size } from '../../base/geometry.ts';
import { childPath, type Path } from '../../base/path.ts';
import type { Shape } from '../../base/picture-source.ts';
import { isPath } from '../../places/address.ts';
import { type Factors, factorRange, type View } from '../../previews/pictures/view.ts';
import type { Magnifier } from './state.ts';

/** The screen's font, in pixels. */
export const glyphSize = { width: 8, height: 16 };

const smallest = { width: 20, height: 7 };

export function withinScreen(area: Rectangle, screen: Size): Rectangle {
  const [width, height] = [
    Math.max(smallest.width, area.width),
    Math.max(smallest.height, area.height),
  ];
  return keepWithin({ ...area, width, height }, { x: 0, y: 0, ...screen });
}

export function newMagnifier({ settings, size }: State, source: Magnifier['source']): Magnifier {
  const [across, down] = [
    (share: number) => Math.round((size.width * share) / 100),
    (share: number) => Math.round((size.height * share) / 100),
  ];
  const {
    magnifier_x: x,
    magnifier_y: y,
    magnifier_screen: factor,
    magnifier_locked: locked,
  } = settings;
  return {
    source,
    path: undefined,
    area: withinScreen(
      {
        x: across(settings.magnifier_left),
        y: down(settings.magnifier_top),
        width: across(settings.magnifier_width),
        height: down(settings.magnifier_height),
      },
      size,
    ),
    fullScreen: false,
    zoom: { picture: { upTo: { x, y: locked ? x : y } }, screen: { x: factor, y: factor } },
    centre: undefined,
    cursor: { x: 0, y: 0 },
    pointer: undefined,
    revision: 0,
    visible: true,
    active: true,
    frozen: false,
    movable: true,
    locked,
    crosshair: settings.magnifier_crosshair,
  };
}

export function withMagnifier(state: State, fields: Partial<Magnifier>): State {
  return state.magnifier ? { ...state, magnifier: { ...state.magnifier, ...fields } } : state;
}

export function magnifierArea({ size }: State, { area, fullScreen }: Magnifier): Rectangle {
  return fullScreen ? { x: 0, y: 0, ...size } : withinScreen(area, size);
}

export const kindOfSource = ({ source }: Magnifier): 'picture' | 'screen' =>
  source === 'screen' ? 'screen' : 'picture';

const middleOf = ({ x, y }: Point): Point => ({
  x: (x + 0.5) * glyphSize.width,
  y: (y + 0.5) * glyphSize.height,
});

export function magnifierView(state: State, magnifier: Magnifier): View {
  const { width, height } = magnifierArea(state, magnifier);
  const window = {
    width: Math.max(1, width - 2),
    height: 2 * Math.max(1, height - 2 - Number(state.settings.magnifier_sliders)),
  };
  const zoom = magnifier.zoom[kindOfSource(magnifier)];
  if (magnifier.source !== 'screen' || magnifier.centre || zoom === 'fit')
    return { window, zoom, centre: magnifier.centre };
  if (magnifier.pointer) return { window, zoom, centre: middleOf(magnifier.pointer) };
  // What there is to read lies to the right of the cursor's start.
  const { x, y } = middleOf(magnifier.cursor);
  const reach = 'x' in zoom ? (window.width * 50) / zoom.x - glyphSize.width : 0;
  return { window, zoom, centre: { x: x + Math.max(0, reach), y } };
}

export function screenShape({ width, height }: Size): Shape {
  return { width: width * glyphSize.width, height: height * glyphSize.height, aspect: 1 };
}

/** Nothing until the picture has been read. */
export function magnifiedShape(
  { size, pictures }: State,
  { source, path }: Magnifier,
): Shape | undefined {
  if (source === 'screen') return screenShape(size);
  return pictures.magnifier?.path === path ? pictures.magnifier?.picture?.shape : undefined;
}

export function sourcePath(state: State, { source }: Magnifier): Path | undefined {
  if (source === 'screen') return undefined;
  const { pane } =
    state.tabs.find(({ id }) => id === (source === 'cursor' ? state.activeTab : source)) ?? {};
  // A tab that has never been shown has no rows yet.
  const named =
    pane?.cursorName && isPath(pane.address) ? childPath(pane.address, pane.cursorName) : undefined;
  return pane?.rows ? cursorEntry(state, pane)?.path : named;
}

export function withinRange({ x, y }: Factors, least = factorRange.least): Factors {
  const bounded = (factor: number): number =>
    clamp(factor < factorRange.least ? factor : Math.round(factor), least, factorRange.most);
  return { x: bounded(x), y: bounded(y) };
}
