// Expert mode: every field of a type, and its actions.

import { button } from '../../app/state/form-rows.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { liveActions, withAction } from '../../file-types/editing/edits.ts';
import { defaultTypeId, typeFields } from '../../file-types/entry.ts';
import type { Action, FileType } from '../../file-types/file-type.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import { checkTypeField } from '../../file-types/types-file.ts';
import { withKey } from '../../settings/merge-data.ts';
import { actionControls } from './action-fields.ts';
import { type Control, type FieldTable, tableControls } from './controls.ts';
import { draftRules, settledRules, withEdited } from './draft-types.ts';
import type { Preferences } from './state.ts';

type Name = keyof typeof typeFields;

const [spaced, half, off] = [{ spaced: true }, { half: true }, { half: true, usual: false }];

// biome-ignore format: a table reads better in rows
const tests: FieldTable<Name> = {
  name: [phrase('Name'), phrase('Shown in menus and by "topaz identify"')],
  parent: [phrase('Parent type'), phrase('The type whose actions, icon and colour it inherits, such as picture')],
  suffix: [phrase('Suffix'), phrase('The name ends in one of these: .jpg .jpeg'), spaced],
  pattern: [phrase('Pattern'), phrase('The whole name matches this AmigaDOS pattern: mod.#?')],
  bytes: [phrase('Bytes'), phrase('An offset, and hex or text, with .. or ? for any byte: 0,E310..01 | 8,"ILBM"')],
  mime: [phrase('MIME'), phrase('The content has one of these MIME types: image/jpeg video/*'), spaced],
  needs: [phrase('Needs'), phrase('How many of the tests must hold'), { half: true, usual: 'any' }],
  ignore_case: [phrase('Ignore case'), phrase('For text in Bytes, Search and Content; in names, case never counts'), off],
  search: [phrase('Search'), phrase('These stand anywhere in the first 2,048 bytes: "@database" | DEADBEEF')],
  content: [phrase('Content'), phrase('A pattern for the first bytes, anywhere or from an offset: *,ST-??: | 12,GIF8')],
  interpreter: [phrase('Script for'), phrase('The #! line names one of these: python perl'), spaced],
  is: [phrase('Is'), phrase('The file is of one of these types: ilbm | fileid:97')],
  subtype: [phrase('Subtype'), phrase('The file must also be of the parent type'), off],
  hint: [phrase('Name is a hint'), phrase('Suffix and Pattern count only until the content has been read'), off],
  aliases: [phrase('Aliases'), phrase('Other names by which types may refer to it: JPEG | fileid:97')],
};

// biome-ignore format: a table reads better in rows
const looks: FieldTable<Name> = {
  icon: [phrase('Icon'), phrase('One character'), half],
  nerd_icon: [phrase('Nerd icon'), phrase('One character of a Nerd Font'), half],
  color: [phrase('Colour'), phrase('A style for the name, such as: bold green, 166, #ff8800')],
  image: [phrase('Image'), phrase('The picture that an Amiga file gave it')],
};

const ofDefault: FieldTable<Name> = {
  menu_title: [
    phrase('Submenu'),
    phrase("The title under which other types offer Default's actions"),
  ],
};

function checkParent(list: TypeList, type: FileType, word: string): void {
  const named = list.named(word);
  const complaint = message('There is no type "{word}"', { word });
  if (named.length === 0)
    throw new Refusal(
      withSuggestion(
        complaint,
        word,
        list.types.map(({ id }) => id),
      ),
    );
  if (named.every((parent) => list.lineage(parent).includes(type)))
    throw new Refusal(message('{name} would be its own ancestor', { name: type.name }));
  if (type.shipped && !named.some(({ shipped, id }) => shipped || id === word))
    throw new Refusal(
      message('A shipped type needs the id of its parent: {id}', { id: named[0]?.id ?? '' }),
    );
}

function fieldControls(preferences: Preferences, type: FileType): Control[] {
  const table = { ...(type.id === defaultTypeId ? ofDefault : tests), ...looks };
  return tableControls<Name>(table, typeFields, type, (name, value) => {
    checkTypeField({ [name]: value });
    if (name === 'name' && !value) throw new Refusal(message('A type needs a name'));
    if (name === 'parent' && value) checkParent(draftRules(preferences).list, type, String(value));
    return withEdited(preferences, withKey(type, name, value) as FileType);
  }).map((control) =>
    control.name === 'name' ? { ...control, note: type.id, placeholder: type.name } : control,
  );
}

export function chosenAction(preferences: Preferences, type: FileType): Action | undefined {
  const actions = liveActions(type);
  return actions.find(({ id }) => id === preferences.action) ?? actions[0];
}

function actionsControls(preferences: Preferences, type: FileType): Control[] {
  const change = (label: string, help: string, how: string): Control =>
    button(label, help, ['change-action', how]);
  const add = change(message('Add'), message('A new action, in front of this one'), 'insert');
  const action = chosenAction(preferences, type);
  if (!action) return [add];
  const { list } = settledRules(preferences);
  const [, parent] = list.lineage(type);
  const inheritedAs = ({ id }: Action): Action | undefined =>
    parent && list.actionsOf(parent).find((own) => own.id === id);
  const actions = liveActions(type);
  const labels = actions.map((own, index) => {
    const label = (own.label === own.id && inheritedAs(own)?.label) || own.label;
    return [` ${own.id}`, `${index + 1}/${actions.length} ${message(label)}`];
  });
  return [
    {
      kind: 'choice',
      name: 'action',
      label: message('Action'),
      help: message(
        "Left and Right step through them. Enter on a file runs the first that works; the parent's follow",
      ),
      labels: Object.fromEntries(labels),
      chosen: ` ${action.id}`,
      navigates: true,
      write: (id) => ({ ...preferences, action: String(id).slice(1) }),
    },
    add,
    change(message('Copy'), message('Duplicate this action'), 'duplicate'),
    change(message('Remove'), message('Delete this action'), 'delete'),
    change(message('Earlier'), message('Move this action up in the menu'), 'up'),
    change(message('Later'), message('Move this action down in the menu'), 'down'),
    ...actionControls(
      action,
      (own) => withEdited(preferences, withAction(type, own)),
      inheritedAs(action),
    ),
  ];
}

export function expertControls(preferences: Preferences, type: FileType): Control[] {
  const { section } = preferences;
  const tabs: Control = {
    kind: 'choice',
    name: 'section',
    spread: true,
    label: '',
    help: message('Left and Right switch between the fields of the type and those of its actions'),
    labels: {
      tests: message('Type'),
      actions: message('Actions ({count})', { count: liveActions(type).length }),
    },
    chosen: section,
    navigates: true,
    write: (own) => ({ ...preferences, section: own as Preferences['section'] }),
  };
  return [
    tabs,
    ...(section === 'tests'
      ? fieldControls(preferences, type)
      : actionsControls(preferences, type)),
  ];
}
