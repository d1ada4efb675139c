import { escaped } from '../../actions/assigns.ts';
import { isInstalled } from '../../actions/programs.ts';
import {
  type Context,
  command,
  type KeyTable,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { inFlow } from '../../app/commands/dialog-flow.ts';
import { folderHere, spendMarks } from '../../app/commands/targets.ts';
import type { Feature } from '../../app/feature.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { targetPaths } from '../../app/state/marks.ts';
import { goTo, requireAllowed } from '../../app/state/navigation.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { causeOf, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { goesUp, type Path } from '../../base/path.ts';
import { textWidth } from '../../base/text-width.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import {
  type Address,
  asModule,
  groupAddress,
  isMenu,
  moduleAddress,
  startAddress,
} from '../../places/address.ts';
import { loadBookmarks } from '../bookmarks/index.ts';
import { pasteOnStart } from './dropping.ts';
import {
  addItems,
  addPaths,
  groupHere,
  groupNamed,
  itemAtCursor,
  itemForPath,
  removeItem,
  setField,
  stepItem,
} from './editing.ts';
import { eject } from './eject.ts';
import { followIdleness, followMaterial } from './habits.ts';
import { itemKinds, keepItem, openItemForm } from './item-form.ts';
import {
  type ItemKind,
  kindOfItem,
  mainGroup,
  type StartMenu,
  taskbarGroup,
  writtenPath,
} from './menu.ts';
import { modulePlace, requireModule } from './module.ts';
import { closeMenus } from './navigation.ts';
import { startPlace } from './place.ts';
import { activate, runMenuEntry } from './running.ts';
import { taskbar, taskbarKeys } from './taskbar.ts';
import { showsTaskbar } from './tasks.ts';
import { followTools } from './tools.ts';
import { readStart, saveStart } from './unsaved.ts';

const itemKind = choice(...(Object.keys(itemKinds) as ItemKind[]));

function show({ store }: Context, address: Address): void {
  requireAllowed(store.state, address);
  loadBookmarks(store);
  store.update((state) => goTo(state, address));
}

/** The keys do not wait for it, since a disk may take long to write all that it still owes. */
async function ejectVolume(
  context: Context,
  how: Parameters<typeof eject>[1],
  typed: string | undefined,
): Promise<void> {
  const { store } = context;
  const entry = cursorEntry(store.state);
  const chosen = entry?.menuEntry?.of === 'volumes' ? entry.path : undefined;
  const target =
    typed === undefined ? chosen : await resolveTyped(currentFolder(store.state), typed, context);
  if (!target) throw new Refusal(message('Put the cursor on a volume in Start, or name a drive'));
  notify(store, message('Working on {target}…', { target }));
  const work = eject(target, how).then(
    (done) => notify(store, done),
    (error: unknown) => notify(store, causeOf(error), 'error'),
  );
  void work.then(() => context.refresh());
  return context.remote ? work : undefined;
}

async function addProgram(
  context: Context,
  given: Record<'group' | 'label' | 'icon' | 'file', string>,
): Promise<void> {
  const { label, icon, file } = given;
  const group = groupNamed(context.store.state, given.group);
  const here = currentFolder(context.store.state);
  const path = await resolveTyped(here, file, context);
  const isOnPath = !file.includes('/') && isInstalled(file);
  const item = isOnPath ? { run: escaped(file) } : await itemForPath(context, path);
  const image = goesUp(icon) ? await resolveTyped(here, icon, context) : (icon as Path);
  const look = textWidth(icon) > 2 ? { image: writtenPath(image) } : { icon: icon || undefined };
  await addItems(context, group, [{ ...item, ...look, label: label.toWellFormed() }]);
}

const startKeys: KeyTable = {
  name: 'start',
  title: phrase('Start'),
  popup: 'start',
  isShown: (state) => focusedPane(state).address === startAddress,
  hide: ['start-close'],
  commands: [
    command({
      name: 'start',
      title: phrase('Go to Start: your menu, bookmarks and volumes'),
      whileWaiting: 'leaves',
      run: (context) => show(context, startAddress),
    }),
    command({
      name: 'start-close',
      title: phrase('Leave Start for where you were'),
      listed: ({ store }) => isMenu(focusedPane(store.state).address),
      run: ({ store }) => store.update(closeMenus),
    }),
    command({
      name: 'start-add',
      title: phrase('Add the entry to Start'),
      parameters: { group: optional(text) },
      opensField: false,
      variants: { [taskbarGroup]: phrase('Pin the entry to the taskbar') },
      needsRows: true,
      async run(context, { group = mainGroup }) {
        const { state } = context.store;
        const paths = targetPaths(state);
        await addPaths(
          context,
          groupNamed(state, group),
          paths.length > 0 ? paths : [folderHere(state)],
        );
        spendMarks(context);
      },
    }),
    command({
      name: 'start-add-item',
      title: phrase('Add a program or a file to a group of Start'),
      listed: unlisted,
      parameters: { group: text, label: text, icon: text, file: text },
      run: addProgram,
    }),
    command({
      name: 'start-item',
      title: phrase('Open or run the item of Start with this id'),
      parameters: { id: text },
      run: inFlow((flow, { id }) => activate(flow, id)),
    }),
    command({
      name: 'start-save',
      title: phrase('Save Start'),
      async run(context) {
        await saveStart(context);
        notify(context.store, message('Start is saved'));
      },
    }),
    command({
      name: 'commodities',
      title: phrase('List the commodities'),
      run: (context) => show(context, groupAddress('commodities', message('Commodities'))),
    }),
    command({
      name: 'module',
      title: phrase('Go to a module'),
      parameters: { name: optional(text) },
      run(context, { name }) {
        if (name) requireModule(context.store.state.start.moduleFolders, name);
        show(context, name ? moduleAddress([name]) : groupAddress('modules', message('Modules')));
      },
    }),
    command({
      name: 'eject',
      title: phrase('Eject the volume'),
      parameters: { how: optional(choice('only', 'toggle', 'load')), drive: optional(text) },
      opensField: false,
      needsRows: true,
      usesFolder: (invocation) => invocation.length < 3,
      run: (context, { how = 'only', drive }) => ejectVolume(context, how, drive),
    }),
  ],
};

function newItem(context: Context, kind: ItemKind | undefined): void {
  const group = groupHere(context.store.state);
  if (!group) throw new Refusal(message('Nothing can be put here'));
  if (kind) {
    openItemForm(context, kind, { in: kind === 'tool' ? taskbarGroup : group });
    return;
  }
  const items = Object.entries(itemKinds).map(([own, [title, keys]]) => ({
    label: message(title),
    keys,
    run: ['start-new', own] as const,
  }));
  openMenu(context, message('New item'), items, { topic: 'start' });
}

const startPane: KeyTable = {
  name: 'in-start',
  title: phrase('In Start'),
  priority: 125,
  inWindow: true,
  joins: (state) => isMenu(focusedPane(state).address),
  commands: [
    command({
      name: 'start-run',
      title: phrase("Run the item's first action, or the one with this label"),
      parameters: { label: optional(text) },
      needsRows: true,
      run: inFlow((flow, { label }) => runMenuEntry(flow, label)),
    }),
    command({
      name: 'start-new',
      title: phrase('Make an item'),
      parameters: { kind: optional(itemKind) },
      run: (context, { kind }) => newItem(context, kind),
    }),
    command({
      name: 'start-edit',
      title: phrase('Edit the item'),
      needsRows: true,
      opensField: true,
      run(context) {
        const item = itemAtCursor(context.store.state);
        openItemForm(context, kindOfItem(item), item);
      },
    }),
    command({
      name: 'start-keep',
      title: phrase('Keep the item as the window has it'),
      parameters: { kind: itemKind, id: optional(text) },
      run: (context, { kind, id }) => keepItem(context, kind, id),
    }),
    command({
      name: 'start-rename',
      title: phrase('Rename the item'),
      parameters: { label: optional(text) },
      needsRows: true,
      run: inFlow((flow, { label }) => setField(flow, 'label', label)),
    }),
    command({
      name: 'start-icon',
      title: phrase("Set the item's icon"),
      parameters: { icon: optional(text) },
      needsRows: true,
      run: inFlow((flow, { icon }) => setField(flow, 'icon', icon)),
    }),
    command({
      name: 'start-move',
      title: phrase('Move the item'),
      parameters: { where: choice('up', 'down') },
      variants: { up: phrase('Move the item up'), down: phrase('Move the item down') },
      needsRows: true,
      run: (context, { where }) => stepItem(context, where === 'up' ? -1 : 1),
    }),
    command({
      name: 'start-remove',
      title: phrase('Remove the item'),
      needsRows: true,
      run: inFlow(removeItem),
    }),
    command({
      name: 'start-paste',
      title: phrase('Paste on the item: open with it, copy into it, trash, or add'),
      parameters: { paths: optional(text) },
      opensField: false,
      needsRows: true,
      run: inFlow((flow, { paths }) => pasteOnStart(flow, paths)),
    }),
  ],
};

declare module '../../app/state/state.ts' {
  interface Configured {
    readonly start: StartMenu;
  }
  interface State {
    /** What each tool of the taskbar shows, by its id. */
    readonly tools: ReadonlyMap<string, string>;
  }
}

export const startMenu: Feature = {
  keyTables: [startKeys, startPane, taskbar, taskbarKeys],
  windows: {
    'start-edit': { topic: 'start' },
    taskbar: { keyTables: () => [taskbarKeys.name, 'window'], topic: 'start' },
  },
  state: { tools: new Map() },
  configure: (configuration, problems) => ({ start: readStart(configuration, problems) }),
  subscribers: (session, run) => [
    followMaterial(session),
    followIdleness(session, run),
    followTools(session.store),
  ],
  placeAt(address, state) {
    const known = state.folders.get(address)?.contents?.listing;
    const steps = asModule(address);
    if (steps) return modulePlace(address, steps, state.start.moduleFolders, known);
    return isMenu(address) ? startPlace(address, state, known) : undefined;
  },
  strip: ({ start }, address) => (address === startAddress ? start.title : undefined),
  bottomRows: (state) => Number(showsTaskbar(state)),
  followsPointer: ({ settings }) => settings.start_corner,
  unbound({ store: { state } }, input) {
    const inStart = state.windows.length === 0 && isMenu(focusedPane(state).address);
    return inStart && input.kind === 'paste' ? ['start-paste', input.text] : undefined;
  },
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    startMenu:
      | 'commodities'
      | 'eject'
      | 'module'
      | 'start'
      | 'start-add'
      | 'start-add-item'
      | 'start-close'
      | 'start-edit'
      | 'start-icon'
      | 'start-item'
      | 'start-keep'
      | 'start-move'
      | 'start-new'
      | 'start-paste'
      | 'start-remove'
      | 'start-rename'
      | 'start-run'
      | 'start-save'
      | 'taskbar'
      | 'taskbar-edit'
      | 'taskbar-leave'
      | 'taskbar-move'
      | 'taskbar-press';
  }
}
