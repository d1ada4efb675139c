import { changeSettings } from '../../app/commands/change-settings.ts';
import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { inFlow } from '../../app/commands/dialog-flow.ts';
import { canChoose, inFolder } from '../../app/commands/targets.ts';
import { type Feature, firstAnswer } from '../../app/feature.ts';
import { placeCursor } from '../../app/state/cursor.ts';
import { showsGrid } from '../../app/state/icons.ts';
import { focusedPlacement } from '../../app/state/layout.ts';
import { notify } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { type Factors, factorRange } from '../../previews/pictures/view.ts';
import { Tiles } from './tiles.ts';
import { alignIcons, saveView, writeIcons } from './writing.ts';

const factor = integer(factorRange.least, factorRange.most);

function scaleIcons(
  context: Context,
  on: boolean,
  factors = { x: context.store.state.settings.icon_x, y: context.store.state.settings.icon_y },
): void {
  const [x, y] = [Math.round(factors.x), Math.round(factors.y)];
  changeSettings(context, { icon_scaling: on, icon_x: x, icon_y: y });
  const notice = on
    ? message('Icons at X {x}%, Y {y}%', { x, y })
    : message('Icons at their usual size');
  notify(context.store, notice);
}

const iconKeys: KeyTable = {
  name: 'information',
  title: phrase('Disk usage and icons'),
  commands: [
    command({
      name: 'icon-view',
      title: phrase('Switch between the list and the icon view'),
      applies: inFolder,
      run(context) {
        const { state } = context.store;
        const pane = focusedPane(state);
        if (!inFolder(state)) throw new Refusal(message('Only a folder has an icon view'));
        context.store.set({ ownLook: pane.address });
        changeSettings(context, { icon_view: !showsGrid(state, pane) });
      },
    }),
    command({
      name: 'icon-scaling',
      title: phrase('Switch the scaling of icons'),
      parameters: { how: optional(choice('from-magnifier', 'to-magnifier')) },
      variants: {
        'from-magnifier': phrase("Scale icons by the magnifier's factors"),
        'to-magnifier': phrase("Give the magnifier the icons' factors"),
      },
      run(context, { how }) {
        const { icon_scaling, icon_x: x, icon_y: y } = context.store.state.settings;
        if (!how) return scaleIcons(context, !icon_scaling);
        const zoom = firstAnswer((feature) => feature.zoom);
        if (how === 'to-magnifier') return zoom?.set(context, { x, y });
        return zoom?.read(context, (factors) => scaleIcons(context, true, factors));
      },
    }),
    command({
      name: 'icon-scale',
      title: phrase('Scale icons by these factors'),
      parameters: { x: factor, y: optional(factor) },
      run: (context, { x, y = x }) => scaleIcons(context, true, { x, y }),
    }),
    command({
      name: 'write-icon',
      title: phrase("Give the entry its type's icon as a file"),
      applies: canChoose,
      needsRows: true,
      run: inFlow(writeIcons),
    }),
    command({
      name: 'align-icons',
      title: phrase('Align the icons of the marked entries'),
      parameters: { axis: choice('x', 'y') },
      variants: {
        x: phrase('Align the marked icons on X'),
        y: phrase('Align the marked icons on Y'),
      },
      needsRows: true,
      run: inFlow((flow, { axis }) => alignIcons(flow, axis)),
    }),
    command({
      name: 'save-view',
      title: phrase("Save order, filter and view in this folder's icon"),
      applies: inFolder,
      run: inFlow(saveView),
    }),
  ],
};

const iconGrid: KeyTable = {
  name: 'icon-grid',
  title: phrase('In the icon view'),
  priority: 125,
  inWindow: true,
  joins: (state) => showsGrid(state, focusedPane(state)),
  commands: [
    command({
      name: 'step',
      title: phrase('Move to the icon beside this one'),
      parameters: { side: choice('left', 'right') },
      variants: {
        left: phrase('The icon to the left; from the first column, the parent folder'),
        right: phrase('The icon to the right'),
      },
      needsRows: true,
      run({ store, next }, { side }) {
        const { cursor } = focusedPane(store.state);
        const columns = focusedPlacement(store.state)?.grid?.columns ?? 1;
        if (side === 'left' && cursor % columns === 0) next(['parent']);
        else store.update((state) => placeCursor(state, cursor + (side === 'left' ? -1 : 1)));
      },
    }),
  ],
};

declare module '../../app/feature.ts' {
  interface Feature {
    /** Factors that can be exchanged with those of the icons. */
    readonly zoom?: {
      read(context: Context, use: (factors: Factors) => void): void | Promise<void>;
      set(context: Context, factors: Factors): void;
    };
  }
}

export const icons: Feature = {
  keyTables: [iconKeys, iconGrid],
  subscribers(session) {
    const tiles = new Tiles(session);
    return [() => tiles.follow()];
  },
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    icons:
      | 'align-icons'
      | 'icon-scale'
      | 'icon-scaling'
      | 'icon-view'
      | 'save-view'
      | 'step'
      | 'write-icon';
  }
}
