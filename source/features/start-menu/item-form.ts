// The window in which an item of Start is made or edited.

import type { Context } from '../../app/commands/command.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import { fieldOf } from '../../app/state/field.ts';
import { type FormRow, formValues } from '../../app/state/form.ts';
import type { State } from '../../app/state/state.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { checked, formIn, openForm } from '../../app/windows/form.ts';
import { Refusal } from '../../base/errors.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { checkValue, flag, type ValueKind } from '../../base/value-kinds.ts';
import { addItems, checkIcon, editStart, groupTitle } from './editing.ts';
import { type Changes, changeItem } from './edits.ts';
import {
  type FieldName,
  familyOf,
  type ItemFields,
  type ItemKind,
  itemFields,
  itemWith,
  kindOfItem,
  mainGroup,
} from './menu.ts';
import { checkItemField } from './menu-file.ts';

type Fields = Partial<Record<FieldName, readonly [label: Phrase, help: Phrase]>>;

const commonFields: Fields = {
  label: [phrase('Label'), phrase('Its name in Start. Enter keeps the changes')],
  icon: [phrase('Icon'), phrase('One character; none for the usual icon')],
  in: [phrase('Group'), phrase('What is in Taskbar stands in the taskbar')],
};

/** For each kind its title, its letter in the menu, and its own fields. */
export const itemKinds: Record<ItemKind, readonly [Phrase, string, Fields]> = {
  run: [
    phrase('Program'),
    'p',
    {
      run: [
        phrase('Run'),
        phrase('A shell line. Dropped files go to {f} or {files}, else to its end'),
      ],
      mode: [
        phrase('Mode'),
        phrase('On the whole terminal, in a layer, or with a window of its own'),
      ],
      folder: [phrase('Folder'), phrase('Where it starts; empty for where you were')],
      pause: [phrase('Wait for a key'), phrase('Keeps its output on the screen')],
      confirm: [phrase('Ask first'), phrase('Shows the line before it runs')],
    },
  ],
  path: [
    phrase('File or folder'),
    'f',
    {
      path: [phrase('Path'), phrase('Tab completes')],
      filter: [phrase('Filter'), phrase('Only such files, in the folder and below: *.{jpg,png}')],
      only: [phrase('Only'), phrase('Leaves out the folders, or the files')],
      sort: [phrase('Sort by'), phrase('In place of the usual order')],
      folders: [phrase('Folders'), phrase('Where folders go in the list')],
      reverse: [phrase('Reversed'), phrase('Turns the order round')],
      icon_view: [phrase('Icon view'), phrase('Shows the folder as a grid of icons')],
    },
  ],
  group: [phrase('Group'), 'g', {}],
  command: [
    phrase('Command'),
    'c',
    { command: [phrase('Command'), phrase('As in the palette: exit, start-save, empty-trash')] },
  ],
  list: [
    phrase('List that Topaz fills'),
    's',
    { list: [phrase('List'), phrase('Without a label, its entries stand among the items')] },
  ],
  module: [
    phrase('Module'),
    'm',
    { module: [phrase('Module'), phrase('Its name in the modules folder')] },
  ],
  eject: [
    phrase('Drive to eject or load'),
    'e',
    {
      eject: [phrase('Drive'), phrase('A device such as /dev/sr0, or a mount point')],
      only_eject: [phrase('Only eject'), phrase('For a drive that cannot close its tray')],
    },
  ],
  tool: [
    phrase('Tool for the taskbar'),
    't',
    {
      tool: [phrase('Shows'), phrase('The time, free memory, free disk, or the output of a line')],
      run: [phrase('Run'), phrase('For output: a shell line, whose first line is shown')],
      every: [phrase('Every'), phrase('Seconds between runs; 5 if empty')],
    },
  ],
};

const fieldsOf = (kind: ItemKind): Fields => ({ ...commonFields, ...itemKinds[kind][2] });

function groupLabels(state: State, id: string): Record<string, string> {
  const within = id ? familyOf(state.start, id) : [];
  const groups = state.start.items.filter(
    (own) => kindOfItem(own) === 'group' && !within.includes(own.id),
  );
  const ids = [mainGroup, ...groups.map((group) => group.id)];
  return Object.fromEntries(ids.map((own) => [own, groupTitle(state, own)]));
}

function rowsFor(state: State, kind: ItemKind, item: ItemFields): FormRow[] {
  return Object.entries(fieldsOf(kind)).map(([name, [label, help]]): FormRow => {
    const row = { name, label: message(label), help: message(help) };
    const value = item[name as FieldName];
    const own: ValueKind<unknown> = itemFields[name as FieldName];
    if (own === flag) return { ...row, kind: 'switch', on: Boolean(value), half: true };
    if (name === 'in')
      return {
        ...row,
        kind: 'choice',
        labels: groupLabels(state, item.id ?? ''),
        chosen: String(value),
      };
    if (!own.choices) {
      const completes = /^(path|folder|eject)$/.test(name) ? 'path' : undefined;
      return { ...row, kind: 'text', field: fieldOf(String(value ?? '')), completes };
    }
    const words = [...(name === kind ? [] : ['']), ...own.choices];
    const labels = Object.fromEntries(words.map((word) => [word, word || message('as usual')]));
    return { ...row, kind: 'choice', labels, chosen: String(value ?? words[0]) };
  });
}

export function openItemForm(context: Context, kind: ItemKind, item: ItemFields): void {
  openForm(context, {
    openedBy: 'start-edit',
    title: message(itemKinds[kind][0]),
    rows: rowsFor(context.store.state, kind, item),
    submit: ['start-keep', kind, ...(item.id ? [item.id] : [])],
  });
}

function readField(name: FieldName, typed: string | boolean, needed: boolean): unknown {
  const kind: ValueKind<unknown> = itemFields[name];
  const text = typeof typed === 'string' ? typed.trim().toWellFormed() : typed;
  if (!text && needed) throw new Refusal(message('This field cannot be empty'));
  if (!text) return undefined;
  const value = checkValue(kind, name, text === true || kind.fromText(text));
  checkItemField({ [name]: value }, parseLine);
  if (name === 'icon') checkIcon(String(value));
  return value;
}

export function keepItem(context: Context, kind: ItemKind, id: string | undefined): Promise<void> {
  const { store } = context;
  const form = formIn(store.state, 'start-edit');
  if (!form) throw new Refusal(message('No item is being edited'));
  const values = formValues(form);
  const isNeeded = (name: string): boolean =>
    name === kind ||
    (name === 'label' && kind !== 'list') ||
    (name === 'run' && values.tool === 'output');
  const read = Object.entries(values).map(([name, typed]) => [
    name,
    checked(context, name, () => readField(name as FieldName, typed, isNeeded(name))),
  ]);
  const changes: Changes = Object.fromEntries(read);
  store.update(closeWindow);
  if (!id || !itemWith(store.state.start, id))
    return addItems(context, String(changes.in), [changes]);
  return editStart(context, [changeItem(id, changes)], changes.label as string | undefined);
}
