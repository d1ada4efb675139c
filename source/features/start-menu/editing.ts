// Changing Start in place.

import { escaped } from '../../actions/assigns.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify, type State } from '../../app/state/state.ts';
import { focusedPane, updateFocusedPane } from '../../app/state/tabs.ts';
import { askName } from '../../app/windows/name-prompt.ts';
import { confirm } from '../../app/windows/question.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import { textWidth } from '../../base/text-width.ts';
import { type Address, groupOf, isMenu, startAddress } from '../../places/address.ts';
import { callWorker } from '../../workers/client.ts';
import {
  addItem,
  type Changes,
  changeItem,
  orderItems,
  removeItems,
  type StartEdit,
} from './edits.ts';
import {
  familyOf,
  itemsIn,
  itemWith,
  kindOfItem,
  mainGroup,
  type StartItem,
  writtenPath,
} from './menu.ts';
import { applyEdits, saveStart } from './unsaved.ts';

const mostAdded = 50;

/** The id of the group that a place shows, if items can be put into it. */
export function groupHere(
  state: State,
  address: Address = focusedPane(state).address,
): string | undefined {
  if (address === startAddress) return mainGroup;
  const group = itemWith(state.start, groupOf(address));
  return group && kindOfItem(group) === 'group' ? group.id : undefined;
}

/** By its id or its label, in any case. */
export function groupNamed({ start }: State, word: string): string {
  const same = (own = ''): boolean => own.toLowerCase() === word.toLowerCase();
  const groups = start.items.filter((item) => kindOfItem(item) === 'group');
  const group = groups.find(({ id }) => same(id)) ?? groups.find(({ label }) => same(label));
  if (group || same(mainGroup)) return group?.id ?? mainGroup;
  // AmiStart's name for where programs go.
  if (same('root')) return groups.find(({ id }) => id === 'programs')?.id ?? mainGroup;
  throw new Refusal(message('Start has no group "{word}"', { word }));
}

export function groupTitle({ start }: State, id: string): string {
  return message(itemWith(start, id)?.label ?? 'Start');
}

export function itemAtCursor(state: State): StartItem {
  const item = itemWith(state.start, cursorEntry(state)?.menuEntry?.item);
  if (item) return item;
  throw new Refusal(message('This is not an item of Start'));
}

/** With `name`, the cursor goes to that row. A change that cannot be saved stays in force. */
export async function editStart(
  context: Context,
  edits: readonly StartEdit[],
  name?: string,
): Promise<void> {
  const { store } = context;
  const { address } = focusedPane(store.state);
  applyEdits(context, edits);
  if (isMenu(address)) context.reread(address);
  if (isMenu(address) && name)
    store.update((state) => updateFocusedPane(state, (pane) => ({ ...pane, cursorName: name })));
  if (store.state.settings.start_autosave) await saveStart(context);
}

export async function addItems(
  context: Context,
  group: string,
  items: readonly Changes[],
): Promise<void> {
  const name = String(items[0]?.label ?? '');
  const here = groupHere(context.store.state) === group;
  const edits = items.map((item) => addItem({ ...item, in: group }));
  await editStart(context, edits, here ? name : undefined);
  const values = { name, group: groupTitle(context.store.state, group) };
  const text = plural(
    items.length,
    'Added {name} to {group}',
    'Added {count} items to {group}',
    values,
  );
  notify(context.store, text);
}

/** An executable file becomes a program. */
export async function itemForPath(context: Context, path: Path): Promise<Changes> {
  const details = await callWorker('describe', path, undefined, context).catch(
    withContext(baseName(path)),
  );
  const isProgram = details?.kind === 'file' && details.mode & 0o111 && path.isWellFormed();
  const label = baseName(path).toWellFormed();
  return isProgram
    ? { label, run: escaped(path), pause: true }
    : { label, path: writtenPath(path) };
}

export async function addPaths(
  context: Context,
  group: string,
  paths: readonly Path[],
): Promise<void> {
  if (paths.length > mostAdded)
    throw new Refusal(message('At most {limit} can be added at once', { limit: mostAdded }));
  await addItems(
    context,
    group,
    await Promise.all(paths.map((path) => itemForPath(context, path))),
  );
}

/** Puts an item into a group, in the place of the item `instead`, or else last. */
export function moveItem(
  context: Context,
  item: StartItem,
  group: string,
  instead?: string,
): Promise<void> {
  const { start } = context.store.state;
  if (familyOf(start, item.id).includes(group))
    throw new Refusal(message('A group cannot lie in itself'));
  const ids = itemsIn(start, group).map(({ id }) => id);
  const position = instead ? ids.indexOf(instead) : ids.length;
  const order = ids.filter((id) => id !== item.id).toSpliced(position, 0, item.id);
  return editStart(context, [changeItem(item.id, { in: group }), orderItems(order)]);
}

/** An empty list has no rows to step over, so the neighbour is taken from the pane. */
export function stepItem(context: Context, step: 1 | -1): void | Promise<void> {
  const { state } = context.store;
  const item = itemAtCursor(state);
  const shown = [
    ...new Set(focusedPane(state).rows?.listing.menuEntries?.map((menuEntry) => menuEntry.item)),
  ];
  const neighbour = shown[shown.indexOf(item.id) + step];
  return neighbour ? moveItem(context, item, item.in, neighbour) : undefined;
}

export function checkIcon(icon: string): void {
  if (textWidth(icon) > 2) throw new Refusal(message('An icon is one character'));
}

export async function setField(
  flow: DialogFlow,
  field: 'label' | 'icon',
  given: string | undefined,
): Promise<void> {
  const { context } = flow;
  const item = itemAtCursor(context.store.state);
  if (!item.label) throw new Refusal(message('Topaz fills this list by itself; e edits it'));
  const words =
    field === 'label'
      ? { title: message('Rename {name}', { name: item.label }) }
      : { title: message('Icon'), hint: message('One character; none for the usual icon') };
  const typed =
    given ?? (await askName(flow, { ...words, name: item[field] ?? '', isFolder: true }));
  const value = typed?.trim().toWellFormed();
  if (value === undefined || (field === 'label' && !value)) return;
  if (field === 'icon') checkIcon(value);
  const edit = changeItem(item.id, { [field]: value || undefined });
  await editStart(context, [edit], field === 'label' ? value : undefined);
}

export async function removeItem(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const item = itemAtCursor(state);
  const ids = familyOf(state.start, item.id);
  const name = item.label ?? message('the whole list of {list}', { list: item.list ?? '' });
  const text = [
    message('Remove {name} from Start?', { name }),
    ...(ids.length > 1
      ? [plural(ids.length - 1, 'The item in it goes too.', 'The {count} items in it go too.')]
      : []),
    message('No file is touched. Undo does not bring it back.'),
  ];
  const words = { title: message('Remove'), yes: message('Remove'), no: message('Keep') };
  if (await confirm(flow, { ...words, text, risky: true }))
    await editStart(context, [removeItems(ids)]);
}
