// Opening and running what Start and the modules offer.

import { localTemplate } from '../../actions/assigns.ts';
import { runTemplate } from '../../actions/perform.ts';
import { parseTemplate } from '../../actions/template.ts';
import type { Context } from '../../app/commands/command.ts';
import { findCommand, parseLine } from '../../app/commands/command-line.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { localFolder } from '../../app/state/current-folder.ts';
import { goTo, requireAllowed } from '../../app/state/navigation.ts';
import { cursorEntry, type Entry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import type { Item } from '../../app/state/windows.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { withLetters } from '../../app/windows/menu-letters.ts';
import { confirm } from '../../app/windows/question.ts';
import { failureAt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { isFile } from '../../base/offline-path.ts';
import { type Path, parentPath } from '../../base/path.ts';
import { isNative } from '../../file-systems/registry.ts';
import type { Action } from '../../file-types/file-type.ts';
import { isPath } from '../../places/address.ts';
import { isFolderKind } from '../../places/listing.ts';
import { callWorker } from '../../workers/client.ts';
import { openFiles, screenHost } from '../files/index.ts';
import { groupHere } from './editing.ts';
import { itemWith, mainGroup, type StartItem } from './menu.ts';
import { closeMenus, openFromStart } from './navigation.ts';
import { rowOfItem } from './rows.ts';

/** A program starts where the user was before going to Start. */
function folderBehind(state: State): Path {
  const { pane, back } = activeTab(state);
  const folders = [...back, pane.address].filter(isPath);
  return folders.findLast((path) => isNative(path)) ?? localFolder(state);
}

async function runCommand(
  flow: DialogFlow,
  { command = '', label, confirm: asks }: Action,
): Promise<void> {
  const { store, next } = flow.context;
  const words = { title: label, text: [command], yes: message('Run'), no: message('Cancel') };
  if (asks && !(await confirm(flow, { ...words, risky: false }))) return;
  const invocation = parseLine(command);
  // Such a command is meant for the folder that Start was opened from.
  const { command: own } = findCommand(invocation[0]);
  if (own.usesFolder?.(invocation) ?? (own.needsRows || own.applies)) store.update(closeMenus);
  next(invocation);
}

/** `files` are those dropped on a program, or the path of a module's entry. */
export async function runAction(
  flow: DialogFlow,
  action: Action,
  files: readonly Path[],
  append = false,
): Promise<void> {
  if (!action.run) return runCommand(flow, action);
  const { store } = flow.context;
  const host = screenHost(flow);
  const template = parseTemplate(localTemplate(action.run, host.assigns), append);
  const folder = files[0] ? parentPath(files[0]) : folderBehind(store.state);
  const result = await runTemplate(host, action, template, files, folder);
  flow.context.refresh();
  if (result.kind === 'failed') throw failureAt(action.label, new Refusal(result.cause));
}

export async function runMenuEntry(flow: DialogFlow, wanted: string | undefined): Promise<void> {
  const { menuEntry, path, name = '' } = cursorEntry(flow.context.store.state) ?? {};
  const action = menuEntry?.actions?.find(
    ({ id, label }) => !wanted || [id, label].includes(wanted),
  );
  if (!action) throw new Refusal(message('{name} has no such action', { name }));
  await runAction(flow, action, path && isFile(path) ? [path] : []);
}

export function requireItem({ start }: State, id: string): StartItem {
  const item = itemWith(start, id);
  if (item) return item;
  throw new Refusal(message('Start has no item with the id "{id}"', { id }));
}

/** Does what Enter does on the item, from wherever the user is. */
export async function activate(flow: DialogFlow, id: string): Promise<void> {
  const { context } = flow;
  const { store } = context;
  const item = requireItem(store.state, id);
  const { target, path, name, view, actions: [action] = [] } = rowOfItem(item);
  const address = target ?? path;
  if (action) return runAction(flow, action, []);
  if (!address) return;
  requireAllowed(store.state, address);
  const details = isPath(address) && (await callWorker('describe', address, undefined, context));
  if (details && !isFolderKind(details.kind))
    return void (await openFiles(flow, [address as Path]));
  const group = item.in === mainGroup ? undefined : itemWith(store.state.start, item.in);
  const parent = (group && rowOfItem(group).target) ?? 'start:';
  store.update((state) =>
    view && !state.root ? openFromStart(state, parent, name, address) : goTo(state, address),
  );
}

function editingItems({ menuEntry }: Entry): Item[] {
  const moving: Item[] = [
    { label: message('Move up'), keys: 'K', run: ['start-move', 'up'] },
    { label: message('Move down'), keys: 'J', run: ['start-move', 'down'] },
  ];
  const naming: Item[] = [
    { label: message('Rename…'), keys: 'r', run: ['start-rename'] },
    { label: message('Set the icon…'), keys: 'I', run: ['start-icon'] },
  ];
  return [
    { label: message('Edit…'), keys: 'e', run: ['start-edit'] },
    ...(menuEntry?.of ? [] : naming),
    ...moving,
    { label: message('Remove from Start…'), keys: 'd', run: ['start-remove'] },
  ];
}

/** In place of the menu of a file type. */
export function showEntryMenu(context: Context): void {
  const { state } = context.store;
  const entry = cursorEntry(state);
  const { actions = [], item, of } = entry?.menuEntry ?? {};
  const items: Item[] = actions.map(({ id, label, key }) => ({
    label: item && !of ? message('Run') : label,
    keys: key,
    run: ['start-run', id],
  }));
  if (entry && actions.length === 0) items.push({ label: message('Open'), run: ['open'] });
  if (entry && isFile(entry.path) && entry.address === entry.path)
    items.push({ label: message('Actions of its type…'), keys: 't', run: ['actions', 'file'] });
  if (of === 'volumes') items.push({ label: message('Eject'), keys: 'x', run: ['eject'] });
  if (entry && item) items.push(...editingItems(entry));
  if (groupHere(state)) items.push({ label: message('New item…'), keys: 'a', run: ['start-new'] });
  if (items.length > 0) openMenu(context, entry?.name ?? message('Start'), withLetters(items));
}
