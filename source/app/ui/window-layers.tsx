import { keepWithin, type Rectangle } from '../../base/geometry.ts';
import { memoizeLast } from '../../base/memo.ts';
import { UsageWindow, usageOverhead } from '../../features/disk-usage/view.tsx';
import type { Lens } from '../../features/magnifier/lens.ts';
import type { Magnifier } from '../../features/magnifier/state.ts';
import { magnifierLayer } from '../../features/magnifier/view.tsx';
import { terminalArea } from '../../features/terminal-layer/area.ts';
import { TerminalView } from '../../features/terminal-layer/view.tsx';
import { ViewerView } from '../../features/viewer/view.tsx';
import { candidates } from '../../settings/keymap/chain.ts';
import { strokeLabel } from '../../settings/keymap/labels.ts';
import { boundItems } from '../commands/catalog.ts';
import { activeChain } from '../commands/chain.ts';
import type { Feature } from '../commands/command.ts';
import { barsArea, desktopArea, focusedPlacement } from '../state/layout.ts';
import { menuLayout } from '../state/menu-layout.ts';
import type { State } from '../state/state.ts';
import type { Menu, Picker, Prompt, Window } from '../state/windows.ts';
import { hasNoField, listHeight } from '../state/windows.ts';
import type { Brush } from './ink/surface.tsx';
import type { Layer } from './layer.ts';
import { ChooserView, listRows } from './windows/chooser.tsx';
import { FormView, formShape, shownForm } from './windows/form.tsx';
import { type KeyHints, KeyHintsView, keyHintsSize } from './windows/key-hints.tsx';
import { MenuView } from './windows/menu.tsx';
import { PromptBar } from './windows/prompt-bar.tsx';

/** What layers need beside the state. */
export interface Stage {
  readonly features: readonly Feature[];
  readonly run: Brush['run'];
  readonly lens: Lens;
}

type Placed = Omit<Layer, 'id'>;

function wholeScreen({ size }: State): Rectangle {
  return { x: 0, y: 0, ...size };
}

/** A menu pops up beside the cursor, or beside its row in the menu beneath, as a pane would. */
function menuArea(state: State, menu: Menu, index: number): Rectangle {
  const { width, height } = menuLayout(menu, state.size);
  const size = { width, height };
  const desktop = desktopArea(state);
  const within = size.height > desktop.height ? wholeScreen(state) : desktop;
  if (menu.text) {
    return keepWithin(
      { x: (within.width - size.width) >> 1, y: (within.height - size.height) >> 1, ...size },
      within,
    );
  }
  const beneath = state.windows[index - 1];
  const placement = focusedPlacement(state);
  const [parent, row] =
    beneath?.kind === 'menu'
      ? [menuArea(state, beneath, index - 1), menu.from ?? 0]
      : [placement?.area ?? within, placement ? placement.pane.cursor - placement.top : 0];
  if (placement?.grid && beneath?.kind !== 'menu') {
    const { columns, cell } = placement.grid;
    const x = parent.x + 1 + ((row % columns) + 1) * cell.width;
    return keepWithin(
      { x, y: parent.y + Math.floor(row / columns) * cell.height + 1, ...size },
      within,
    );
  }
  return keepWithin({ x: parent.x + parent.width, y: parent.y + row, ...size }, within);
}

function menuLayer(state: State, menu: Menu, index: number, { run }: Stage): Placed {
  const area = menuArea(state, menu, index);
  const content = <MenuView menu={menu} screen={state.size} height={area.height} run={run} />;
  return { area, content, background: 'pane', shadow: true };
}

function chooserLayer(state: State, window: Picker | Prompt, index: number): Placed {
  const { size } = state;
  const roomy = /^(help|palette|list|jobs)$/.test(window.purpose);
  const width = Math.min(roomy ? 112 : 72, size.width - (size.width > 40 ? 6 : 0));
  const height =
    listRows(state, window) +
    (window.hint ? 4 : 3) +
    (window.purpose === 'jobs' ? 1 : -Number(hasNoField(window)));
  const wanted = {
    x: (size.width - width) >> 1,
    y: Math.max(1, Math.floor(size.height / 12)),
    width,
    height,
  };
  const content = (
    <ChooserView
      index={index}
      hint={window.hint}
      listsJobs={window.purpose === 'jobs'}
      hasField={!hasNoField(window)}
    />
  );
  return {
    area: keepWithin(wanted, wholeScreen(state)),
    content,
    background: 'pane',
    shadow: true,
  };
}

function windowLayer(
  state: State,
  window: Exclude<Window, { kind: 'taskbar' }>,
  index: number,
  stage: Stage,
): Placed {
  if (window.kind === 'menu') return menuLayer(state, window, index, stage);
  if (window.kind === 'magnifier')
    return magnifierLayer(state, state.magnifier as Magnifier, stage.lens);
  if (window.kind === 'form') {
    const shown = shownForm(window, state);
    return {
      area: keepWithin(shown.layout.area, wholeScreen(state)),
      content: <FormView index={index} {...formShape(shown)} />,
      background: 'pane',
      shadow: true,
    };
  }
  if (window.kind === 'terminal') {
    const content = <TerminalView index={index} features={stage.features} />;
    return { area: terminalArea(state), content, background: 'pane', shadow: true };
  }
  if (window.kind === 'viewer') {
    const content = <ViewerView index={index} features={stage.features} />;
    return { area: wholeScreen(state), content, background: 'pane' };
  }
  if (window.purpose === 'usage') {
    const [width, height] = [
      Math.min(120, state.size.width - 2),
      listHeight(state) + usageOverhead,
    ];
    const wanted = { x: (state.size.width - width) >> 1, y: 1, width, height };
    const content = <UsageWindow index={index} width={width} />;
    return {
      area: keepWithin(wanted, wholeScreen(state)),
      content,
      background: 'pane',
      shadow: true,
    };
  }
  if (window.purpose !== 'filter' && window.purpose !== 'search')
    return chooserLayer(state, window, index);
  const { width, height } = state.size;
  const y = index > 0 ? height - 1 : barsArea(state).y;
  const area = keepWithin({ x: 0, y, width, height: 1 }, wholeScreen(state));
  return { area, content: <PromptBar index={index} />, background: 'pane' };
}

const hintsFor = memoizeLast(
  (
    features: Stage['features'],
    keymap: State['keymap'],
    windows: State['windows'],
    keys: State['pendingKeys'],
  ): KeyHints => ({
    title: keys.map(strokeLabel).join(' '),
    items: boundItems(features, candidates(activeChain({ keymap, windows }), keys), keys.length),
  }),
);

function hintsLayer(state: State, { features }: Stage): Layer {
  const hints = hintsFor(features, state.keymap, state.windows, state.pendingKeys);
  const { width, height } = keyHintsSize(hints);
  const wanted = {
    x: state.size.width - width - 3,
    y: desktopArea(state).height - height - 1,
    width,
    height,
  };
  const area = keepWithin(wanted, wholeScreen(state));
  const content = <KeyHintsView {...hints} rows={area.height - 2} />;
  return { id: 'hints', area, content, background: 'pane', shadow: true, hasText: true };
}

export function windowLayers(state: State, stage: Stage): Layer[] {
  const layers = state.windows.flatMap((window, index) =>
    window.kind === 'taskbar'
      ? []
      : {
          // A menu keeps its cursor in React, so each menu needs a root that is new.
          id: `window ${index} ${window.kind === 'menu' ? window.serial : window.kind}`,
          ...windowLayer(state, window, index, stage),
        },
  );
  return state.pendingKeys.length > 0 ? [...layers, hintsLayer(state, stage)] : layers;
}
