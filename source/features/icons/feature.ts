import { type Context, command, type Feature, optional } from '../../app/commands/command.ts';
import { Errand } from '../../app/commands/dialog-flow.ts';
import { canChoose, inFolder } from '../../app/commands/targets.ts';
import { placeCursor } from '../../app/state/cursor.ts';
import { showsGrid } from '../../app/state/icons.ts';
import { focusedPlacement } from '../../app/state/layout.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { withNotice } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { currentFolder } from '../../app/windows/prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, integer, text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import { isPath } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import { factorRange } from '../../previews/pictures/view.ts';
import { changeSettings } from '../browser/display.ts';
import { openUsage } from '../disk-usage/feature.ts';
import { infoWindows, withInfoWindows } from '../information/window.ts';
import { withinRange } from '../magnifier/geometry.ts';
import { setZoom, withShown } from '../magnifier/viewing.ts';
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
  context.store.update((state) => withNotice(state, notice));
}

export const information: Feature = {
  name: 'information',
  title: phrase('Disk usage and icons'),
  priority: 0,
  commands: [
    command({
      name: 'disk-usage',
      alias: 'du',
      title: phrase('Show what takes the room in this folder'),
      parameters: { folder: optional(text) },
      opensField: false,
      async run(context, { folder }) {
        const { state } = context.store;
        const entry = isPath(focusedPane(state).address) ? undefined : cursorEntry(state);
        const here = entry && isFolderKind(entry.kind) ? entry.path : currentFolder(state);
        return openUsage(
          context,
          folder === undefined ? here : await resolveTyped(currentFolder(state), folder, context),
        );
      },
    }),
    command({
      name: 'info-windows',
      title: phrase('Bring back the information windows'),
      listed: ({ store }) => store.state.aside.length > 0,
      parameters: { number: optional(integer(1, 999)) },
      run({ store }, { number }) {
        if (store.state.aside.length === 0)
          throw new Refusal(message('No information window is open'));
        const front = store.state.aside[(number ?? 0) - 1];
        const forms = infoWindows(store.state).filter((form) => form !== front);
        store.update((state) => withInfoWindows(state, front ? [...forms, front] : forms));
      },
    }),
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
        if (how === 'to-magnifier') return setZoom(context, { x, y });
        if (!how) return scaleIcons(context, !icon_scaling);
        return withShown(context, ({ factors }) => scaleIcons(context, true, withinRange(factors)));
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
      run: (context) => Errand.run(context, writeIcons),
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
      run: (context, { axis }) => Errand.run(context, (errand) => alignIcons(errand, axis)),
    }),
    command({
      name: 'save-view',
      title: phrase("Save order, filter and view in this folder's icon"),
      applies: inFolder,
      run: (context) => Errand.run(context, saveView),
    }),
  ],
};

/** It joins the others while the icon view has the focus. */
export const iconGrid: Feature = {
  name: 'icon-grid',
  title: phrase('In the icon view'),
  priority: 125,
  inWindow: true,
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
