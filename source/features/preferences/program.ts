// Easy mode: a type's program is an action of the user's in front of the shipped ones, which stay as they are.

import { programOf } from '../../actions/available.ts';
import { hasDisplay } from '../../actions/programs.ts';
import { fieldOf } from '../../app/state/field.ts';
import { button, remark } from '../../app/state/form-rows.ts';
import { message } from '../../base/messages.ts';
import { liveActions, newAction, shippedActions } from '../../file-types/editing/edits.ts';
import { chosenId } from '../../file-types/entry.ts';
import type { Action, FileType } from '../../file-types/file-type.ts';
import { withKey } from '../../settings/merge-data.ts';
import { checkLine } from './action-fields.ts';
import type { Control } from './controls.ts';
import { settledRules, withEdited } from './draft-types.ts';
import type { Preferences } from './state.ts';

function ownProgram({ origin }: Preferences, type: FileType): Action | undefined {
  const [first] = liveActions(type);
  const isOwn = first && !shippedActions(origin, type).some(({ id }) => id === first.id);
  return isOwn && (first.run || first.ask) && !first.command ? first : undefined;
}

/** What Enter runs without a program of the user's. */
function formerTool(
  preferences: Preferences,
  type: FileType,
  own: Action | undefined,
): Action | undefined {
  const { list, finder } = settledRules(preferences);
  const works = (action: Action): boolean =>
    action.id !== own?.id &&
    !action.executable &&
    !action.packed &&
    (!action.display || hasDisplay()) &&
    !finder.missingProgram(action);
  return list.actionsOf(type).find(works) ?? liveActions(list.fallback).find(works);
}

function labelFor({ run = '', ask }: Pick<Action, 'run' | 'ask'>): string {
  return ask ? message('Open with…') : (programOf(run) ?? run).replace(/^\S*\//, '');
}

/** Changes the program, makes it if there is none, and drops it once it does nothing new. */
export function withProgram(
  preferences: Preferences,
  type: FileType,
  field: 'run' | 'mode' | 'ask',
  value: unknown,
): Preferences {
  const own = ownProgram(preferences, type);
  const former = formerTool(preferences, type, own);
  const before = own ?? preferences.spare ?? newAction(type, { id: chosenId, label: '' });
  let action = withKey(before, field, value) as Action;
  // The question then offers the tool that it stands in for.
  if (field === 'ask' && value && !action.run && former?.run)
    action = { ...action, run: former.run, ...(former.mode && { mode: former.mode }) };
  const givenBack =
    field === 'ask' && !value && action.run === former?.run && action.mode === former?.mode;
  if (before.label === labelFor(before)) action = { ...action, label: labelFor(action) };
  const others = type.actions.filter((other) => other !== own);
  const needed = (action.run || action.ask) && !givenBack;
  const edited = withEdited(preferences, {
    ...type,
    actions: needed ? [action, ...others] : others,
  });
  return { ...edited, spare: needed || givenBack ? undefined : action };
}

export function programControls(preferences: Preferences, type: FileType): Control[] {
  const own = ownProgram(preferences, type);
  // It is shown only in an empty field, and looking for programs takes time.
  const former = own?.run ? undefined : formerTool(preferences, type, own);
  const missing =
    own &&
    preferences.settled.chosen === type.id &&
    settledRules(preferences).finder.missingProgram(own);
  const set = (field: 'run' | 'mode' | 'ask', value: unknown): Preferences =>
    withProgram(preferences, type, field, value);
  const now = former?.ask ? message('asks for one') : (former?.run ?? message(former?.label ?? ''));
  return [
    {
      kind: 'text',
      name: 'program',
      label: message('Program'),
      help: message(
        'What Enter opens such a file with. Tab completes; {f} is the file, else it comes last. Emptying it removes yours',
      ),
      field: fieldOf(own?.run),
      placeholder: former && message('now: {now}', { now }),
      completes: 'program',
      write(typed) {
        const run = String(typed).trim();
        checkLine(run);
        return set('run', run || undefined);
      },
    },
    {
      kind: 'choice',
      name: 'mode',
      label: message('Runs in'),
      help: message('A graphical program has its own window, and Topaz does not wait for it'),
      labels: {
        terminal: message('this terminal'),
        detach: message('its own window'),
        layer: message('a layer in Topaz'),
      },
      chosen: (own ?? preferences.spare)?.mode ?? 'terminal',
      note: own ? undefined : message('for a program of yours'),
      write: (mode) => set('mode', mode === 'terminal' ? undefined : mode),
    },
    {
      kind: 'switch',
      name: 'ask',
      label: message('Ask'),
      help: message(
        'Ask for the program each time. The present one is kept, and comes back when this is switched off',
      ),
      aligned: true,
      on: own?.ask ?? false,
      write: (on) => set('ask', on || undefined),
    },
    button(
      message('Choose a program…'),
      message('From those that are installed; or paste the path of one'),
      ['choose-program'],
    ),
    ...(missing ? [remark(message('{program} was not found', { program: missing }), 'error')] : []),
  ];
}
