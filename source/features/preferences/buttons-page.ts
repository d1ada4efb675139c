import { type Buttons, buttonIds } from '../../actions/buttons-file.ts';
import { button } from '../../app/state/form-rows.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, phrase } from '../../base/messages.ts';
import type { Action } from '../../file-types/file-type.ts';
import { actionControls } from './action-fields.ts';
import type { Entry, Page } from './controls.ts';
import type { Preferences } from './state.ts';

export const buttonEntries = memoizeLast((buttons: Buttons): Entry[] =>
  buttons.map((own, index) => ({
    key: buttonIds[index] ?? '',
    label: `${`F${index + 1}`.padEnd(4)}${own ? message(own.label) : message('(empty)')}`,
    words: `f${index + 1} ${own?.run ?? own?.command ?? ''}`,
  })),
);

export function withButton(
  preferences: Preferences,
  index: number,
  action: Action | undefined,
): Preferences {
  const id = buttonIds[index] ?? '';
  return { ...preferences, buttons: preferences.buttons.with(index, action && { ...action, id }) };
}

export const buttonsPage: Page = {
  title: phrase('Buttons'),
  file: 'buttons',
  list: {
    share: 0.32,
    help: phrase('Enter edits the button. Open and Save As load and save sets of buttons'),
    onDelete: ['change-button', 'clear'],
    entries: (_, { buttons }) => buttonEntries(buttons),
  },
  controls(_, preferences) {
    const id = preferences.chosen.buttons;
    if (id === undefined) return [];
    const index = buttonIds.indexOf(id);
    const write = (action: Action): Preferences =>
      withButton(
        preferences,
        index,
        action.label || Object.keys(action).length > 2 ? action : undefined,
      );
    return [
      ...actionControls(preferences.buttons[index] ?? { id, label: '' }, write),
      button(
        message('Copy'),
        message('Copy this button over another'),
        ['change-button', 'copy'],
        'side',
      ),
      button(
        message('Swap'),
        message('Swap this button with another'),
        ['change-button', 'swap'],
        'side',
      ),
      button(
        message('Clear'),
        message('Leave this button empty (Delete)'),
        ['change-button', 'clear'],
        'side',
      ),
    ];
  },
  topic: (_, control) =>
    /^(list|page|change-)/.test(control) ? ['buttons', '# The twelve'] : ['actions', '## Fields'],
};
