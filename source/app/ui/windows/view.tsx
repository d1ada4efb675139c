import { keepWithin, type Rectangle } from '../../../base/geometry.ts';
import type { Form } from '../../state/form.ts';
import type { Run } from '../../state/invocation.ts';
import { barsArea, desktopArea, focusedPlacement, wholeScreen } from '../../state/layout.ts';
import { menuLayout } from '../../state/menu-layout.ts';
import type { State } from '../../state/state.ts';
import type { Menu, Prompt } from '../../state/windows.ts';
import { type FeatureView, type Placed, type Stage, windowAt } from '../layer.ts';
import { chooserLayer } from './chooser.tsx';
import { FormView, formShape, shownForm } from './form.tsx';
import { MenuView } from './menu.tsx';
import { PromptBar } from './prompt-bar.tsx';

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

function menuLayer(state: State, menu: Menu, index: number, run: Run): Placed {
  const area = menuArea(state, menu, index);
  const content = <MenuView menu={menu} screen={state.size} height={area.height} run={run} />;
  return { area, content, background: 'pane', shadow: true, hasText: menu.text !== undefined };
}

function promptLayer(state: State, prompt: Prompt, index: number): Placed {
  if (!prompt.inBar) return chooserLayer(state, prompt, index);
  const { width, height } = state.size;
  const y = index > 0 ? height - 1 : barsArea(state).y;
  const area = keepWithin({ x: 0, y, width, height: 1 }, wholeScreen(state));
  return { area, content: <PromptBar index={index} />, background: 'pane' };
}

function formLayer(state: State, form: Form, index: number): Placed {
  const shown = shownForm(form, state);
  return windowAt(state, shown.layout.area, <FormView index={index} {...formShape(shown)} />);
}

export function createView({ run }: Stage): FeatureView {
  return {
    windows: {
      menu: (state, menu: Menu, index) => menuLayer(state, menu, index, run),
      prompt: promptLayer,
      picker: chooserLayer,
      form: formLayer,
    },
  };
}
