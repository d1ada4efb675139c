import { contains, type Point, type Rectangle } from '../../base/geometry.ts';
import { shallowEqual } from '../../base/memo.ts';
import { magnifiesShell, sceneOf } from '../../features/browser/view.tsx';
import { withMagnifier } from '../../features/magnifier/geometry.ts';
import { Lens } from '../../features/magnifier/lens.ts';
import type { Magnifier } from '../../features/magnifier/state.ts';
import { runningProgram } from '../../features/terminal-layer/programs.ts';
import { isMenu } from '../../places/address.ts';
import { Compositor, type Sheet } from '../../terminal/compositor.ts';
import { FrameEncoder } from '../../terminal/frame-encoder.ts';
import { removal } from '../../terminal/graphics.ts';
import type { MouseInput } from '../../terminal/input.ts';
import type { View } from '../commands/command.ts';
import type { Session } from '../session/session.ts';
import { focusedPlacement, layoutOf } from '../state/layout.ts';
import { viewerPage } from '../state/pages.ts';
import { pointedAt } from '../state/pointing.ts';
import { isReady, nameOfRow } from '../state/rows.ts';
import type { State } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import { topWindow } from '../state/windows.ts';
import { InkRoot } from './ink/ink-root.tsx';
import type { Layer } from './layer.ts';
import type { Stage } from './window-layers.tsx';
import { menuKeys } from './windows/menu.tsx';

/** How long a frame waits for a folder, so that a quick one appears whole and without flicker. */
const settleTime = { first: 120, later: 40 };

/** How long a drag rests on a folder before that opens. */
const restTime = 800;

function isSettled(state: State): boolean {
  // Once a question can be seen, it should take an answer.
  if (topWindow(state, 'menu')?.guard === 'all') return false;
  const focused = focusedPlacement(state);
  const name = focused && nameOfRow(focused.pane.rows, focused.pane.cursor);
  const described =
    name === undefined || state.folders.get(focused?.pane.address ?? 'start:')?.details.has(name);
  return Boolean(described) && layoutOf(state).panes.every(({ pane }) => isReady(state, pane));
}

function scrollingArea(state: State): Rectangle | undefined {
  if (topWindow(state, 'viewer'))
    return state.size.height > 2 ? { x: 0, y: 1, ...viewerPage(state) } : undefined;
  const area = focusedPlacement(state)?.area;
  return area && { x: area.x + 1, y: area.y + 1, width: area.width - 2, height: area.height - 2 };
}

/** A stray click must not cancel a job, or throw away what was typed into a form. */
function closesByClick(state: State): boolean {
  return (
    !runningProgram(state) &&
    !topWindow(state, 'form') &&
    !topWindow(state, 'menu')?.items.some(({ risky, otherKeys }) => risky || otherKeys)
  );
}

function opensStart(state: State, { x, y }: Point): boolean {
  const { settings, size, windows } = state;
  const free = windows.length === 0 && !isMenu(focusedPane(state).address);
  return settings.start_corner && free && x === 0 && y === size.height - 1;
}

function shellSheets(state: State): Sheet[] {
  const canvas = state.resident || magnifiesShell(state) ? state.shellScreen : undefined;
  if (!canvas) return [];
  const area = { x: 0, y: 0, width: canvas.width, height: canvas.height };
  return [
    { area, grid: canvas, canvases: [{ canvas, x: 0, y: 0 }], dimmed: !magnifiesShell(state) },
  ];
}

/** Draws the store: layers to cells, and cells to the fewest bytes. */
export class Screen implements View {
  private readonly session: Session;
  private readonly stage: Stage;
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
  /** Whether the left button went down on an entry, and is still down. */
  private grabbed = false;
  private resting: NodeJS.Timeout | undefined;
  private scheduled = false;
  private unsettledSince: number | undefined;

  constructor(session: Session, stage: Omit<Stage, 'lens'>) {
    this.session = session;
    this.stage = { ...stage, lens: new Lens() };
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
    if (mouse.action === 'move') {
      if (opensStart(this.session.store.state, mouse)) this.stage.run(['start']);
      if (this.session.store.state.magnifier?.source === 'screen' && !this.isOnMagnifier(mouse))
        this.stage.run(['magnifier-pointer', String(mouse.x), String(mouse.y)]);
      return;
    }
    const begins = mouse.action === 'press' && !mouse.double;
    if (begins) this.clickSpent = false;
    if (this.clickSpent && !mouse.action.startsWith('wheel')) return;
    if (this.dragEntry(mouse)) return;
    this.compose();
    const window = this.layers.findLast(({ id }) => id.startsWith('window'));
    const layer = this.layers.findLast(({ area }) => contains(area, mouse));
    if (begins && layer?.id !== 'taskbar' && topWindow(this.session.store.state, 'taskbar'))
      this.stage.run(['taskbar-leave']);
    if (begins && !window && !layer && this.session.resident.isPopup) {
      this.stage.run(['shell']);
    } else if (!window || mouse.action === 'drag' || contains(window.area, mouse)) {
      this.compositor.deliver(mouse);
    } else if (begins && closesByClick(this.session.store.state)) {
      // A click beside a window closes it. A filter is kept, and the click goes to its rows.
      const filtering = topWindow(this.session.store.state, 'prompt')?.purpose === 'filter';
      this.stage.run([filtering ? 'accept' : 'close']);
      if (filtering || window.magnifies) this.compositor.deliver(mouse);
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

  private isOnMagnifier(point: Point): boolean {
    return this.layers.some(({ magnifies, area }) => magnifies && contains(area, point));
  }

  /** Returns whether the event belongs to the dragging of an entry. */
  private dragEntry(mouse: MouseInput): boolean {
    const { state } = this.session.store;
    if (mouse.action === 'press') {
      const free = mouse.button === 'left' && !mouse.double && state.windows.length === 0;
      this.grabbed =
        free && !this.isOnMagnifier(mouse) && pointedAt(state, mouse)?.entry !== undefined;
    }
    if (!this.grabbed || !/^(drag|release)$/.test(mouse.action)) return false;
    this.grabbed = mouse.action === 'drag';
    clearTimeout(this.resting);
    if (this.grabbed) this.resting = setTimeout(() => this.stage.run(['drag-open']), restTime);
    if (state.windows.length > 0) this.session.store.set({ drag: undefined });
    else this.stage.run(this.grabbed ? ['drag', String(mouse.x), String(mouse.y)] : ['drop']);
    return true;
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
    const patience = this.format ? settleTime.later : settleTime.first;
    if (this.unsettledSince === undefined) {
      this.unsettledSince = performance.now();
      setTimeout(() => this.schedule(), patience + 2);
    }
    return performance.now() - this.unsettledSince < patience;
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
    this.layers = sceneOf(state, this.stage);
    for (const [id, root] of this.roots) {
      if (this.layers.some((layer) => layer.id === id)) continue;
      root.release();
      this.roots.delete(id);
      this.spareRoots.push(root);
    }
    if (state.magnifier?.source === 'screen' && this.layers.some(({ magnifies }) => magnifies)) {
      this.stack(
        state,
        this.layers.filter(({ magnifies }) => !magnifies),
      );
      this.feedLens(state.magnifier);
    }
    this.stack(state, this.layers);
    this.compositor.uncoverGraphic();
  }

  private stack(state: State, layers: readonly Layer[]): void {
    const sheets = layers.map((layer) => {
      const root = this.roots.get(layer.id) ?? this.spareRoots.pop() ?? new InkRoot();
      this.roots.set(layer.id, root);
      root.update(layer, state.theme);
      return root.paint(layer, state, this.stage.run);
    });
    this.compositor.compose(state.theme.styles.desktop, [...shellSheets(state), ...sheets]);
  }

  /** Only the drawn screen knows where the cursor is. */
  private feedLens(magnifier: Magnifier): void {
    const { store } = this.session;
    const cursor = this.compositor.attention() ?? magnifier.cursor;
    if (!magnifier.frozen && !shallowEqual(cursor, magnifier.cursor))
      store.update((state) =>
        withMagnifier(state, { cursor, pointer: undefined, centre: undefined }),
      );
    this.stage.lens.look(this.compositor.grid, store.state, store.state.magnifier ?? magnifier);
  }
}
