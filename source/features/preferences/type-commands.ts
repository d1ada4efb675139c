import { isInstalled, programsStartingWith } from '../../actions/programs.ts';
import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { notify } from '../../app/state/state.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { choice, text } from '../../base/value-kinds.ts';
import {
  copyOf,
  liveActions,
  movedTo,
  newAction,
  newType,
  withMovedType,
  withoutAction,
  withoutType,
} from '../../file-types/editing/edits.ts';
import type { TypeEntry } from '../../file-types/entry.ts';
import type { Action, FileType } from '../../file-types/file-type.ts';
import { chosenType, draftRules, withEdited } from './draft-types.ts';
import { preferencesIn, soundPreferences, turnTo, turnToName } from './editor.ts';
import { shownEntries } from './pages.ts';
import { withProgram } from './program.ts';
import type { Preferences } from './state.ts';
import { chosenAction } from './type-fields.ts';

const changes = choice('up', 'down', 'delete', 'insert', 'duplicate');
type Change = NonNullable<typeof changes.choices>[number];

function requireType(preferences: Preferences): FileType {
  const type = preferences.page === 'types' && chosenType(preferences);
  if (!type) throw new Refusal(message('No type is chosen'));
  return type;
}

export function withChosen(preferences: Preferences, id: string | undefined): Preferences {
  return {
    ...preferences,
    page: 'types',
    chosen: { ...preferences.chosen, types: id },
    action: undefined,
  };
}

/** In front of another type, or of all. */
export function withNewType(
  preferences: Preferences,
  entry: TypeEntry,
  before?: FileType,
): Preferences {
  const { origin, types } = preferences;
  const type = newType(origin, types, entry);
  const added = types.toSpliced(before ? types.indexOf(before) : 0, 0, type);
  return withChosen(
    {
      ...preferences,
      types: added,
      searches: { ...preferences.searches, types: undefined },
      section: 'tests',
    },
    type.id,
  );
}

function deleteType(context: Context): void {
  const preferences = preferencesIn(context);
  const type = requireType(preferences);
  const types = withoutType(preferences.types, type);
  const shown = shownEntries(context, preferences);
  const at = shown.findIndex(({ key }) => key === type.id);
  const { list } = draftRules(preferences);
  const orphans = list.types.filter(
    (other) => other.shipped && list.lineage(other)[1] === type,
  ).length;
  turnTo(context, withChosen({ ...preferences, types }, (shown[at + 1] ?? shown[at - 1])?.key));
  const name = message(type.name);
  const notice =
    orphans > 0
      ? plural(
          orphans,
          'Deleted {name}; one type loses its actions',
          'Deleted {name}; {count} types lose its actions',
          { name },
        )
      : message('Deleted {name}', { name });
  notify(context.store, notice);
}

function withTypeChange(context: Context, how: Change): Preferences {
  const preferences = soundPreferences(context);
  if (how === 'insert')
    return { ...withNewType(preferences, {}, chosenType(preferences)), expert: true };
  const type = requireType(preferences);
  if (how === 'duplicate') return { ...withNewType(preferences, copyOf(type), type), expert: true };
  // While the list is searched, a step passes the next type in view, however far away that is.
  const shown = shownEntries(context, preferences);
  const next = shown[shown.findIndex(({ key }) => key === type.id) + (how === 'up' ? -1 : 1)];
  const past = preferences.types.find(({ id }) => id === next?.key);
  return { ...preferences, types: withMovedType(preferences.types, type, past) };
}

/** Gives the type, and the action to show then. */
function withActionChange(preferences: Preferences, how: Change): [FileType, Action?] {
  const type = requireType(preferences);
  const action = chosenAction(preferences, type);
  const withNew = (entry: Parameters<typeof newAction>[1]): [FileType, Action] => {
    const added = newAction(type, entry);
    return [
      {
        ...type,
        actions: type.actions.toSpliced(action ? type.actions.indexOf(action) : 0, 0, added),
      },
      added,
    ];
  };
  if (how === 'insert') return withNew({ label: message('New action') });
  if (!action) throw new Refusal(message('It has no actions of its own'));
  if (how === 'delete') return [withoutAction(preferences.origin, type, action)];
  if (how === 'duplicate') {
    const whole = draftRules(preferences)
      .list.actionsOf(type)
      .find(({ id }) => id === action.id);
    const { id, key, label, ...fields } = whole ?? action;
    return withNew({ label: message('{name} (copy)', { name: label }), ...fields });
  }
  const live = liveActions(type);
  const past = live[live.indexOf(action) + (how === 'up' ? -1 : 1)];
  return [past ? { ...type, actions: movedTo(type.actions, action, past) } : type, action];
}

function showChange(context: Context, preferences: Preferences, how: Change, name: string): void {
  if (how === 'insert') turnToName(context, preferences, name);
  else turnTo(context, preferences, how === 'duplicate' ? name : undefined);
}

function changeAction(context: Context, how: Change): void {
  const preferences = how === 'delete' ? preferencesIn(context) : soundPreferences(context);
  const [type, action] = withActionChange(preferences, how);
  const edited = { ...withEdited(preferences, type), expert: true, action: action?.id };
  showChange(context, { ...edited, section: 'actions' }, how, 'label');
}

export function setProgram(context: Context, line: string): void {
  const preferences = soundPreferences(context);
  const edited = withProgram(preferences, requireType(preferences), 'run', line);
  turnTo(
    context,
    { ...edited, section: 'actions', action: undefined },
    preferences.expert ? 'run' : 'program',
  );
}

export const typeCommands: readonly Command[] = [
  command({
    name: 'change-type',
    title: phrase('Move, delete, insert or duplicate a type'),
    parameters: { how: changes },
    variants: {
      up: phrase('Move the type up'),
      down: phrase('Move the type down'),
      delete: phrase('Delete the type'),
      insert: phrase('Insert a type'),
      duplicate: phrase('Duplicate the type'),
    },
    run: (context, { how }) =>
      how === 'delete'
        ? deleteType(context)
        : showChange(context, withTypeChange(context, how), how, 'name'),
  }),
  command({
    name: 'change-action',
    title: phrase('Move, delete, insert or duplicate an action'),
    parameters: { how: changes },
    run: (context, { how }) => changeAction(context, how),
  }),
  command({
    name: 'choose-program',
    title: phrase("Choose the type's program"),
    parameters: { program: optional(text) },
    run(context, { program }) {
      if (program !== undefined) return setProgram(context, program);
      requireType(soundPreferences(context));
      const all = programsStartingWith('')
        .filter((name) => /^\w[\w.+-]*$/.test(name) && isInstalled(name))
        .map((label) => ({ label, run: ['choose-program', label] as const }));
      return openPicker(context, {
        title: message('Program'),
        hint: message('Type to search, Enter takes it'),
        all,
      });
    },
  }),
];
