import { contains, type Rectangle } from '../../base/geometry.ts';
import { shallowEqual } from '../../base/memo.ts';
import { Compositor } from '../../terminal/compositor.ts';
import { FrameEncoder } from '../../terminal/frame-encoder.ts';
import { removal } from '../../terminal/graphics.ts';
import type { MouseInput } from '../../terminal/input.ts';
import type { View } from '../commands/command.ts';
import { windowType } from '../feature.ts';
import type { Session } from '../session/session.ts';
import type { Run } from '../state/invocation.ts';
import { focusedPlacement, layoutOf } from '../state/layout.ts';
import { isReady, nameOfRow } from '../state/rows.ts';
import type { State } from '../state/state.ts';
import { topWindow } from '../state/windows.ts';
import { InkRoot } from './ink/ink-root.tsx';
import type { FeatureView, Layer, Stage } from './layer.ts';
import { sceneOf } from './scene.tsx';
import { menuKeys } from './windows/menu.tsx';

/** How long a frame waits for a folder, so that a quick one appears whole and without flicker. */
const settleTime = { first: 120, later: 40 };

function isSettled(state: State): boolean {
  // Once a question can be seen, it should take an answer.
  if (topWindow(state, 'menu')?.guard === 'all') return false;
  const focused = focusedPlacement(state);
  const name = focused && nameOfRow(focused.pane.rows, focused.pane.cursor);
  const described =
    name === undefined || (focused && state.folders.get(focused.pane.address)?.details.has(name));
  return Boolean(described) && layoutOf(state).panes.every(({ pane }) => isReady(state, pane));
}

function scrollingArea(state: State): Rectangle | undefined {
  const own = windowType(state.windows.at(-1)).scrollingArea;
  if (own) return own(state);
  const area = focusedPlacement(state)?.area;
  return area && { x: area.x + 1, y: area.y + 1, width: area.width - 2, height: area.height - 2 };
}

/** Draws the store: layers to cells, and cells to the fewest bytes. */
export class Screen implements View {
  private readonly session: Session;
  private readonly run: Run;
  private readonly views: readonly FeatureView[];
  private readonly roots = new Map<string, InkRoot>();
  private readonly spareRoots: InkRoot[] = [];
  private layers: readonly Layer[] = [];
  private compositor: Compositor;
  private encoder: FrameEncoder | undefined;
  /** The size and kind of display that the encoder was made for. */
  private format: unknown;
  private composed: State | undefined;
  /** Whether the latest click has closed a window; its drag or second click then goes nowhere. */
  private clickSpent = false;
  private scheduled = false;
  private unsettledSince: number | undefined;

  constructor({ session, run }: Stage, views: readonly FeatureView[]) {
    this.session = session;
    this.run = run;
    this.views = views;
    this.compositor = new Compositor(session.store.state.size);
    session.store.subscribe(() => this.schedule());
    session.terminal.output.onDrain(() => this.schedule());
    session.terminal.on('reset', () => {
      this.encoder = undefined;
      this.schedule();
    });
    this.draw();
    // Ink warms up while a large folder is being read, rather than after.
    this.compose();
  }

  point(mouse: MouseInput): void {
    const begins = mouse.action === 'press' && !mouse.double;
    if (begins) this.clickSpent = false;
    if (this.clickSpent && !/^(wheel|move)/.test(mouse.action)) return;
    if (mouse.action === 'press') this.compose();
    const { state } = this.session.store;
    const taken = this.views.map(({ onMouse }) => onMouse?.(mouse, state, this.layers));
    if (taken.includes(true) || mouse.action === 'move') return;
    this.compose();
    const window = this.layers.findLast(({ id }) => id.startsWith('window'));
    const top = this.session.store.state.windows.at(-1);
    if (!window || mouse.action === 'drag' || contains(window.area, mouse)) {
      this.compositor.deliver(mouse);
    } else if (begins && top && !windowType(top).resistsClick?.(state, top)) {
      // A click beside a window closes it. A filter is kept, and the click goes to its rows.
      const filtering = top.kind === 'prompt' && top.filters;
      this.run([filtering ? 'accept' : 'close']);
      if (filtering || window.floats) this.compositor.deliver(mouse);
      else this.clickSpent = true;
    }
  }

  pressInMenu(key: keyof typeof menuKeys): void {
    if (!topWindow(this.session.store.state, 'menu')) return;
    this.compose();
    const layer = this.layers.findLast(({ id }) => id.startsWith('window'));
    this.roots.get(layer?.id ?? '')?.press(menuKeys[key]);
    this.composed = undefined;
    this.schedule();
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.draw();
    });
  }

  /** Whether to hold this frame back; a timer then tries again. */
  private shouldWait(state: State): boolean {
    if (isSettled(state)) {
      this.unsettledSince = undefined;
      return false;
    }
    const timeoutMs = this.format ? settleTime.later : settleTime.first;
    if (this.unsettledSince === undefined) {
      this.unsettledSince = performance.now();
      setTimeout(() => this.schedule(), timeoutMs + 2);
    }
    return performance.now() - this.unsettledSince < timeoutMs;
  }

  private draw(): void {
    const { terminal, store } = this.session;
    const { state } = store;
    // A hidden popup is kept ready, so that its hotkey has only the bytes left to make.
    if (state.hidden && isSettled(state)) this.rehearse(state);
    // A terminal that is behind gets the latest frame when it has caught up, and none in between.
    if (!terminal.active || terminal.output.congested || this.shouldWait(state)) return;
    const format = { ...state.size, ...state.theme.display };
    if (!shallowEqual(format, this.format)) this.encoder = undefined;
    const fresh = !this.encoder;
    this.encoder ??= new FrameEncoder(state.theme.display);
    this.format = format;
    this.compose();
    const { grid, caret, graphic } = this.compositor;
    const frame = this.encoder.encode({ grid, caret, graphic, scrolling: scrollingArea(state) });
    if (fresh) terminal.output.write(terminal.cleanUp);
    terminal.output.write(frame);
    terminal.cleanUp = removal(graphic?.graphic);
  }

  /** Code that has never run is slow, so the first frame is also encoded once for nothing. */
  private rehearse({ theme }: State): void {
    this.compose();
    if (!this.format) new FrameEncoder(theme.display).encode(this.compositor);
    this.format ??= {};
  }

  private compose(): void {
    const { state } = this.session.store;
    if (state === this.composed) return;
    this.composed = state;
    const { width, height } = this.compositor.grid;
    if (!shallowEqual({ width, height }, state.size)) this.compositor = new Compositor(state.size);
    this.layers = sceneOf(state, this.views);
    for (const [id, root] of this.roots) {
      if (this.layers.some((layer) => layer.id === id)) continue;
      root.release();
      this.roots.delete(id);
      this.spareRoots.push(root);
    }
    for (const layer of this.layers) {
      if (!layer.readScreen) continue;
      this.stack(
        state,
        this.layers.filter((other) => other !== layer),
      );
      layer.readScreen(this.compositor);
    }
    this.stack(state, this.layers);
    this.compositor.uncoverGraphic();
  }

  private stack(state: State, layers: readonly Layer[]): void {
    const sheets = layers.map((layer) => {
      const root = this.roots.get(layer.id) ?? this.spareRoots.pop() ?? new InkRoot();
      this.roots.set(layer.id, root);
      root.update(layer, state.theme);
      return root.paint(layer, state, this.run);
    });
    const backdrops = this.views.flatMap(({ backdrop }) => backdrop?.(state) ?? []);
    this.compositor.compose(state.theme.styles.desktop, [...backdrops, ...sheets]);
  }
}
