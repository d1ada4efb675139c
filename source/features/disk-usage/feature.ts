// Disk usage: a folder's entries by size, to walk through and to clear out.

import { setTimeout as sleep } from 'node:timers/promises';
import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { loadTypes } from '../../app/session/reconfigure.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { fieldOf } from '../../app/state/field.ts';
import { button } from '../../app/state/form-rows.ts';
import { openTabAt } from '../../app/state/navigation.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { closeWindow, openWindow, type Picker, reviseWindow } from '../../app/state/windows.ts';
import { causeOf, Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  type Path,
  parentPath,
  rootPath,
} from '../../base/path.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { isPath } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import { callUsageWorker } from '../../search/client.ts';
import type { Usage } from '../../search/usage/operations.ts';
import { folderExtension } from '../../search/usage/tally.ts';
import { confirmRemoval } from '../file-operations/index.ts';
import { withInfoAside } from '../information/index.ts';
import { startJob } from '../jobs/index.ts';
import type { Share, UsageView } from './state.ts';

const mostShares = 6;
/** Keys typed ahead wait this long for a folder's sizes. */
const timeoutMs = 250;

let measuring: AbortController | undefined;

function usageWindow({ windows }: State): Picker | undefined {
  return windows.findLast(
    (window): window is Picker => window.kind === 'picker' && window.usage !== undefined,
  );
}

function revise({ store }: Context, fields: Partial<Picker>): void {
  const window = usageWindow(store.state);
  if (window) store.update((state) => reviseWindow(state, window, fields));
}

/** By family, such as Picture: all pictures are one bar. */
function sharesOf(types: TypeList, { byExtension }: Usage): Share[] {
  const other = message('Other');
  const sums = new Map<string, number>();
  for (const [extension, bytes] of byExtension) {
    const lineage = types
      .lineage(types.byName(`name.${extension}`))
      .filter((type) => type.id !== 'data' && type !== types.fallback);
    const family = lineage.at(lineage.length > 2 && lineage.at(-1)?.id === 'text' ? -2 : -1);
    const label =
      extension === folderExtension ? message('Folders') : family ? message(family.name) : other;
    sums.set(label, (sums.get(label) ?? 0) + bytes);
  }
  const shares = Array.from(sums, ([label, bytes]) => ({ label, bytes }))
    .filter(({ label }) => label !== other)
    .sort((first, second) => second.bytes - first.bytes);
  const rest = shares
    .splice(mostShares - 1)
    .reduce((sum, { bytes }) => sum + bytes, sums.get(other) ?? 0);
  return [...shares, { label: other, bytes: rest }].filter(({ bytes }) => bytes > 0);
}

async function measure(
  context: Context,
  folder: Path,
  afresh: boolean,
  wanted: string | number,
): Promise<void> {
  const { store } = context;
  measuring?.abort();
  measuring = new AbortController();
  const { signal } = measuring;
  const show = (usage: UsageView): void =>
    revise(context, {
      usage,
      title: abbreviateHome(folder),
      all: [],
      items: [],
      cursor: 0,
      top: 0,
    });
  show({ folder });
  const work = {
    signal,
    within: store.state.root,
    onProgress: (count: UsageView['count']) => show({ folder, count }),
  };
  try {
    const found = await callUsageWorker('usage', folder, afresh, work);
    const items = found.rows.map(({ name }) => ({ label: name, run: ['usage', 'enter'] as const }));
    const row =
      typeof wanted === 'number' ? wanted : items.findIndex(({ label }) => label === wanted);
    const usage = { folder, found, shares: sharesOf(loadTypes(context), found) };
    revise(context, { usage, all: items, items, cursor: clamp(row, 0, items.length - 1) });
  } catch (error) {
    if (!signal.aborted) show({ folder, error: causeOf(error) });
  }
}

function turnTo(
  context: Context,
  folder: Path,
  afresh: boolean,
  cursor: string | number = 0,
): Promise<void> {
  return Promise.race([measure(context, folder, afresh, cursor), sleep(timeoutMs)]);
}

function openUsage(context: Context, folder: Path): Promise<void> {
  const { store } = context;
  const blank = { field: fieldOf(), all: [], items: [], cursor: 0, top: 0 };
  store.update((state) =>
    openWindow(state, {
      kind: 'picker',
      openedBy: 'disk-usage',
      keysOnly: true,
      title: '',
      usage: { folder },
      ...blank,
    }),
  );
  void store.until((state) => !usageWindow(state)).then(() => measuring?.abort());
  return turnTo(context, folder, true);
}

/** Information windows beneath would hide the entry, so they go aside. */
function showInFolder(state: State, path: Path): State {
  return openTabAt(withInfoAside(closeWindow(state)), path, false);
}

const acts = ['enter', 'parent', 'trash', 'delete', 'show', 'again', 'undo'] as const;

function act(context: Context, what: (typeof acts)[number]): void | Promise<void> {
  const { store } = context;
  const { usage, cursor = 0 } = usageWindow(store.state) ?? {};
  if (!usage) throw new Refusal(message('Disk usage is not open'));
  const { folder, found } = usage;
  const row = found?.rows[cursor];
  const renew = (): unknown =>
    usageWindow(store.state)?.usage?.folder === folder &&
    turnTo(context, folder, what === 'undo', cursor);
  if (what === 'undo')
    return DialogFlow.run(context, (flow) => startJob(flow, { kind: 'undo' }, renew));
  if (what === 'again') return turnTo(context, folder, true, row?.name);
  if (what === 'parent') {
    if (folder === (store.state.root ?? rootPath))
      throw new Refusal(message('This is the root folder'));
    return turnTo(context, parentPath(folder), false, baseName(folder));
  }
  if (!row) return undefined;
  const path = childPath(folder, row.name);
  if (what === 'enter') return row.kind === 'folder' ? turnTo(context, path, false) : undefined;
  if (what === 'show') return store.update((state) => showInFolder(state, path));
  return DialogFlow.run(context, (flow) =>
    confirmRemoval(flow, what, selectionOf([path]), false, renew),
  );
}

const usageList: KeyTable = {
  name: 'usage-list',
  title: phrase('In disk usage'),
  inWindow: true,
  commands: [
    command({
      name: 'usage',
      title: phrase('Act on the entry'),
      parameters: { what: choice(...acts) },
      variants: {
        enter: phrase('Walk into the folder'),
        parent: phrase('Go up'),
        trash: phrase('Move the entry to the trash'),
        delete: phrase('Delete it for good'),
        show: phrase('Show it in its folder'),
        again: phrase('Count again'),
        undo: phrase('Undo the last change to files'),
      },
      run: (context, { what }) => act(context, what),
    }),
  ],
};

const showUsage = command({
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
});

export const diskUsage: Feature = {
  keyTables: [usageList],
  commands: { information: [showUsage] },
  windows: {
    'disk-usage': { keyTables: () => [usageList.name], topic: 'information# Disk usage' },
  },
  folderButton: (folder) =>
    button(
      message('Disk usage'),
      message('What takes the room in it'),
      ['disk-usage', folder],
      'foot',
    ),
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    diskUsage: 'disk-usage' | 'usage';
  }
}
