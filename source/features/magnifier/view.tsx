import type { ReactElement } from 'react';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { topWindow } from '../../app/state/windows.ts';
import { type Brush, Surface } from '../../app/ui/ink/surface.tsx';
import {
  type FeatureView,
  isOnFloating,
  type Placed,
  type Stage,
  windowAt,
} from '../../app/ui/layer.ts';
import { Frame, type FrameModel } from '../../app/ui/widgets/frame.tsx';
import { paintRemark } from '../../app/ui/widgets/list.ts';
import { paintNotice } from '../../app/ui/widgets/notice.ts';
import { describeShape } from '../../app/ui/widgets/picture.ts';
import { type Bitmap, onChequer } from '../../base/bitmap.ts';
import { clamp, type Point, type Rectangle } from '../../base/geometry.ts';
import { shallowEqual } from '../../base/memo.ts';
import { formatDecimal, message } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import type { Rendering } from '../../previews/pictures/render.ts';
import { factorRange, zoomOf } from '../../previews/pictures/view.ts';
import type { MouseHandler } from '../../terminal/canvas.ts';
import type { Compositor } from '../../terminal/compositor.ts';
import { drawBitmap } from '../../terminal/half-blocks.ts';
import { shellBackdrop } from '../shell/index.ts';
import { magnifierArea, withMagnifier } from './geometry.ts';
import { Lens } from './lens.ts';
import type { Magnifier } from './state.ts';

const focus: Invocation = ['magnify'];
const [least, range] = [factorRange.least, Math.log(factorRange.most / factorRange.least)];

function sliceOf(state: State, lens: Lens) {
  const { source, path, crosshair, active } = state.magnifier as Magnifier;
  const decoded = state.pictures.magnifier;
  const own = decoded && (decoded.path === path || !active) ? decoded : undefined;
  const rendering = source === 'screen' ? lens.rendering : own?.picture;
  const note = path ? (own?.error ?? message('Reading…')) : message('No file is here');
  return { rendering, note: rendering ? undefined : note, crosshair };
}

/** Gives each step of a drag as the distance from where it began. */
function dragging({ run }: Brush, onDrag: (distance: Point) => Invocation): MouseHandler {
  let from: Point = { x: 0, y: 0 };
  return ({ action, x, y }) => {
    if (action === 'press') from = { x, y };
    if (action !== 'release')
      run(action === 'press' ? focus : onDrag({ x: x - from.x, y: y - from.y }));
  };
}

/** Inverts a row and a column, but leaves the pixel that they point at as it is. */
function withCrosshair({ bitmap: source, offset, crosshair, factors }: Rendering): Bitmap {
  const bitmap = onChequer(source, 4);
  const { width, height, pixels } = bitmap;
  const [column, row] = [crosshair.x - offset.x, crosshair.y - offset.y];
  const mark = (x: number, y: number): void => {
    const at = 4 * (y * width + x);
    const brightness = (pixels[at] ?? 0) + 2 * (pixels[at + 1] ?? 0) + (pixels[at + 2] ?? 0);
    pixels.fill(brightness > 512 ? 0 : 255, at, at + 3);
  };
  for (let x = 0; x < width; x++) if (Math.abs(x - column) > 1 + factors.x / 200) mark(x, row);
  for (let y = 0; y < height; y++) if (Math.abs(y - row) > 1 + factors.y / 200) mark(column, y);
  return bitmap;
}

function paintView(brush: Brush, { rendering, note, crosshair }: ReturnType<typeof sliceOf>): void {
  const { canvas, theme, run } = brush;
  canvas.onWheel = (direction) => run(['magnifier-zoom', direction === 'up' ? 'in' : 'out']);
  canvas.onClick(() => run(focus));
  if (note) paintRemark(brush, note);
  if (!rendering) return;
  const { centre, factors, offset } = rendering;
  drawBitmap(
    canvas,
    crosshair ? withCrosshair(rendering) : rendering.bitmap,
    offset,
    theme.display,
    theme.light,
  );
  const dragged = ({ x, y }: Point): number[] => [
    centre.x - (100 * x) / factors.x,
    centre.y - (200 * y) / factors.y,
  ];
  canvas.onMouse(
    dragging(brush, (distance) => [
      'magnifier-centre',
      ...dragged(distance).map((own) => String(Math.round(own))),
    ]),
  );
}

/** The scale is logarithmic, so that 100% is in the middle. */
function paintSlider(
  { canvas, theme, run }: Brush,
  axis: 'x' | 'y',
  factor: number,
  x: number,
  width: number,
): void {
  const figure = `${factor < least ? formatDecimal(factor, 1) : Math.round(factor)}%`;
  const length = width - 9;
  if (length < 2) {
    canvas.text(x + 1, 0, `${axis.toUpperCase()} ${figure}`);
    return;
  }
  const knob = clamp(Math.round((Math.log(factor / least) / range) * (length - 1)), 0, length - 1);
  canvas.text(x + 1, 0, axis.toUpperCase());
  canvas.text(x + 3, 0, '─'.repeat(length), theme.styles.muted);
  canvas.text(x + 3 + knob, 0, '●', theme.styles.accent);
  canvas.text(x + 3 + length, 0, figure.padStart(6));
  canvas.onMouse(
    (mouse) => {
      const value = Math.round(least * Math.exp(range * clamp(mouse.x / (length - 1), 0, 1)));
      if (mouse.action !== 'release') run(focus, ['magnifier-factor', axis, String(value)]);
    },
    { x: x + 3, width: length },
  );
}

function paintSliders(
  brush: Brush,
  { x, y, notice }: Partial<Point> & Pick<State, 'notice'>,
): void {
  const half = brush.canvas.width >> 1;
  if (notice) paintNotice(brush, notice);
  else if (x && y) {
    paintSlider(brush, 'x', x, 0, half);
    paintSlider(brush, 'y', y, half, half);
  }
}

function readout({ centre, color, exact }: Rendering): string {
  const digits = color
    .slice(0, color[3] === 255 ? 3 : 4)
    .map((channel) => channel.toString(16).padStart(2, '0'));
  return `${centre.x},${centre.y} ${exact ? '' : '~'}#${digits.join('')}`;
}

function frameOf(state: State, lens: Lens): FrameModel {
  const magnifier = state.magnifier as Magnifier;
  const { source, path, zoom } = magnifier;
  const { rendering, crosshair } = sliceOf(state, lens);
  const active = topWindow(state, 'magnifier') !== undefined;
  const tab = state.tabs.findIndex(({ id }) => id === source) + 1;
  const options = [
    rendering && source !== 'screen' && describeShape(rendering.shape),
    tab > 0 && message('tab {tab}', { tab }),
    zoom[source === 'screen' ? 'screen' : 'picture'] === 'fit' && message('fit'),
    magnifier.locked && message('locked'),
    magnifier.frozen && message('frozen'),
    !magnifier.active && message('inactive'),
    !magnifier.movable && message('fixed'),
  ];
  const hint = active ? message('? keys, Esc list, q close') : message('z takes the keys');
  return {
    title: source === 'screen' ? message('Screen') : path ? baseName(path) : message('Magnifier'),
    subtitle: options.filter(Boolean).join(', '),
    footer: crosshair && rendering ? readout(rendering) : hint,
    active,
  };
}

/** The top edge moves the window, and the bottom edge sizes it. */
function edgeHandler(
  brush: Brush,
  edge: 'top' | 'bottom',
  { x, y, width, height }: Rectangle,
): MouseHandler {
  const drag = dragging(brush, (by) => {
    const area =
      edge === 'top' ? [x + by.x, y + by.y, width, height] : [x, y, width + by.x, height + by.y];
    return ['magnifier-place', ...area.map(String)];
  });
  return (mouse) =>
    mouse.double && mouse.action === 'press' ? brush.run(['magnifier-full']) : drag(mouse);
}

function MagnifierView({
  lens,
  sliders,
  ...area
}: { lens: Lens; sliders: boolean } & Rectangle): ReactElement {
  const selectSliders = (state: State) => {
    const { rendering } = sliceOf(state, lens);
    const notice = state.magnifier?.fullScreen ? state.notice : undefined;
    return { ...(rendering && zoomOf(rendering.shape, rendering.factors)), notice };
  };
  return (
    <Frame
      select={(state) => frameOf(state, lens)}
      focus={[focus]}
      onEdge={(brush, edge) => edgeHandler(brush, edge, area)}
    >
      <Surface flexGrow={1} select={(state) => sliceOf(state, lens)} paint={paintView} />
      {sliders && <Surface height={1} select={selectSliders} paint={paintSliders} />}
    </Frame>
  );
}

/** Only the drawn screen knows where the cursor is. */
function feedLens(store: Store<State>, lens: Lens, magnifier: Magnifier, screen: Compositor): void {
  const cursor = screen.attention() ?? magnifier.cursor;
  if (!magnifier.frozen && !shallowEqual(cursor, magnifier.cursor))
    store.update((state) =>
      withMagnifier(state, { cursor, pointer: undefined, centre: undefined }),
    );
  lens.look(screen.grid, store.state, store.state.magnifier ?? magnifier);
}

export function createView({ session: { store }, run }: Stage): FeatureView {
  const lens = new Lens();
  const hasFocus = ({ windows }: State): boolean =>
    windows.some(({ kind }) => kind === 'magnifier');
  const layerOf = (state: State): Placed => {
    const magnifier = state.magnifier as Magnifier;
    const area = magnifierArea(state, magnifier);
    const content = (
      <MagnifierView lens={lens} sliders={state.settings.magnifier_sliders} {...area} />
    );
    const readScreen =
      magnifier.source === 'screen'
        ? (screen: Compositor) => feedLens(store, lens, magnifier, screen)
        : undefined;
    return { ...windowAt(state, area, content), floats: true, readScreen };
  };
  return {
    windows: { magnifier: layerOf },
    layers: (state) =>
      state.magnifier?.visible && !hasFocus(state) ? [{ id: 'magnifier', ...layerOf(state) }] : [],
    backdrop: (state) =>
      state.magnifier?.ofShell && hasFocus(state) ? shellBackdrop(state, false) : undefined,
    onMouse(mouse, { magnifier }, layers) {
      if (mouse.action === 'move' && magnifier?.source === 'screen' && !isOnFloating(layers, mouse))
        run(['magnifier-pointer', String(mouse.x), String(mouse.y)]);
      return false;
    },
  };
}
