import { buttonIds } from '../../actions/buttons-file.ts';
import {
  type Context,
  command,
  type KeyTable,
  optional,
  unlisted,
} from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { fieldOf } from '../../app/state/field.ts';
import type { Form } from '../../app/state/form.ts';
import { notify } from '../../app/state/state.ts';
import { focusedRow, formIn } from '../../app/windows/form.ts';
import { message, phrase } from '../../base/messages.ts';
import { checkValue, choice, integer, text } from '../../base/value-kinds.ts';
import { openManual } from '../help/index.ts';
import { changeButton } from './button-commands.ts';
import { isChanged } from './draft.ts';
import {
  follow,
  onward,
  openPreferences,
  preferencesIn,
  show,
  soundPreferences,
  turnTo,
} from './editor.ts';
import { fileFlows } from './files.ts';
import { finishes, putAside } from './finishing.ts';
import { editType, takePaste, typeFromSamples } from './from-files.ts';
import { keyCommands } from './key-commands.ts';
import { pages } from './pages.ts';
import { type PageName, pageNames } from './state.ts';
import { typeCommands } from './type-commands.ts';

function openAt(context: Context, page: PageName | undefined): void {
  if (page) turnTo(context, { ...openPreferences(context), page }, 'list');
  else show(context, openPreferences(context, false));
}

function openTopic(context: Context): Promise<void> {
  const preferences = preferencesIn(context);
  const { name = '' } = focusedRow(context.store.state) ?? {};
  const [page, topic] = name.startsWith('preferences-')
    ? ['preferences', '## Save, Use']
    : pages[preferences.page].topic(preferences, name);
  return openManual(context, page, topic);
}

const preferencesKeys: KeyTable = {
  name: 'preferences',
  title: phrase('Preferences'),
  popup: 'preferences',
  isShown: (state) => formIn(state, 'preferences') !== undefined,
  commands: [
    command({
      name: 'preferences',
      alias: 'prefs',
      title: phrase('Edit the preferences'),
      short: phrase('Prefs'),
      parameters: { page: optional(choice(...pageNames)) },
      variants: {
        types: phrase('Edit the file types'),
        buttons: phrase('Edit the buttons'),
        keys: phrase('Edit the keys'),
        settings: phrase('Edit the settings'),
        themes: phrase('Edit the look'),
      },
      run: (context, { page }) => openAt(context, page),
    }),
    command({
      name: 'edit-type',
      title: phrase("Edit this file's type"),
      parameters: { type: optional(text) },
      needsRows: true,
      run: (context, { type }) => editType(context, type),
    }),
    command({
      name: 'type-from-samples',
      title: phrase('Make a file type from the marked files'),
      needsRows: true,
      run: (context) => typeFromSamples(context),
    }),
    command({
      name: 'edit-button',
      title: phrase('Edit a button'),
      parameters: { number: integer(1, buttonIds.length) },
      run(context, { number }) {
        const opened = openPreferences(context);
        turnTo(
          context,
          { ...opened, page: 'buttons', chosen: { ...opened.chosen, buttons: `f${number}` } },
          'label',
        );
      },
    }),
  ],
};

const preferencesWindow: KeyTable = {
  name: 'preferences-window',
  title: phrase('In the preferences'),
  inWindow: true,
  commands: [
    command({
      name: 'preferences-finish',
      title: phrase('Save, use, test or cancel'),
      parameters: { how: choice('save', 'use', 'test', 'cancel') },
      variants: {
        save: phrase('Save'),
        use: phrase('Use until logout or reboot'),
        test: phrase('Test while the preferences are open'),
        cancel: phrase('Cancel'),
      },
      run: (context, { how }) => DialogFlow.run(context, finishes[how]),
    }),
    command({
      name: 'preferences-file',
      title: phrase('Load or write the page'),
      parameters: { how: choice('open', 'save-as', 'last-saved', 'reset'), path: optional(text) },
      variants: {
        open: phrase('Open a file'),
        'save-as': phrase('Save as'),
        'last-saved': phrase('Go back to what was last saved'),
        reset: phrase('Reset to the defaults'),
      },
      run: inFlow((flow, { how, path }) => fileFlows[how](flow, path)),
    }),
    command({
      name: 'preferences-page',
      title: phrase('Turn the page'),
      parameters: { where: choice('next', 'previous') },
      variants: { next: phrase('Next page'), previous: phrase('Previous page') },
      run(context, { where }) {
        const position =
          pageNames.indexOf(preferencesIn(context).page) + (where === 'next' ? 1 : -1);
        openAt(context, pageNames.at(position % pageNames.length));
      },
    }),
    command({
      name: 'preferences-expert',
      title: phrase('Switch between easy and expert mode'),
      run(context) {
        const sound = soundPreferences(context);
        turnTo(context, { ...sound, page: 'types', expert: !sound.expert });
      },
    }),
    command({
      name: 'preferences-aside',
      title: phrase('Put the window aside, to try things or mark samples'),
      run(context) {
        putAside(context);
        notify(
          context.store,
          message('The preferences are still open; the comma key brings them back'),
        );
      },
    }),
    command({
      name: 'preferences-manual',
      title: phrase('Show the manual at this topic'),
      run: openTopic,
    }),
    command({
      name: 'preferences-follow',
      title: phrase('Take in a change'),
      listed: unlisted,
      run: follow,
    }),
    command({
      name: 'preferences-onward',
      title: phrase('Go on to the next part'),
      listed: unlisted,
      run: onward,
    }),
    command({
      name: 'preferences-paste',
      title: phrase('Take a pasted path or text'),
      listed: unlisted,
      parameters: { pasted: text },
      run: (context, { pasted }) => takePaste(context, pasted),
    }),
    ...typeCommands,
    changeButton,
    ...keyCommands,
  ],
};

const preferencesChoice: KeyTable = {
  name: 'preferences-choice',
  title: phrase('In the preferences, outside text fields'),
  inWindow: true,
  commands: [
    command({
      name: 'preferences-delete',
      title: phrase("Delete the list's type, clear its button, or unbind its command"),
      run(context) {
        const run = pages[preferencesIn(context).page].list?.onDelete;
        if (run && focusedRow(context.store.state)?.kind === 'list') context.next(run);
      },
    }),
  ],
};

function editSettings(context: Context, word: string): void {
  const opened = openPreferences(context);
  const searches = { ...opened.searches, settings: fieldOf(word) };
  turnTo(context, { ...opened, page: 'settings', searches }, 'list');
}

async function askToClose(flow: DialogFlow): Promise<boolean> {
  show(flow.context, preferencesIn(flow.context));
  await finishes.cancel(flow);
  return !flow.context.store.state.preferences;
}

export const preferences: Feature = {
  keyTables: [preferencesKeys, preferencesWindow, preferencesChoice],
  windows: {
    preferences: {
      // A list is searched for names, in which a question mark has no use.
      keyTables: ({ rows, focus }: Form) =>
        [preferencesWindow.name, rows[focus]?.kind === 'text' ? [] : preferencesChoice.name].flat(),
      topic: 'preferences',
      onPaste: 'preferences-paste',
    },
  },
  state: { preferences: undefined },
  editSettings,
  editButton: (number) => ['edit-button', number],
  actionItem: ({ settings }) => ({
    label: message("Edit this file's type"),
    keys: 'T',
    icon: settings.icons === 'none' ? undefined : '≡',
    run: ['edit-type'],
  }),
  tasks: (state) =>
    state.preferences ? [{ label: message('Preferences'), run: ['preferences'] }] : [],
  beforeQuit: (state) =>
    state.preferences && isChanged(state.preferences) ? askToClose : undefined,
  subcommand: {
    name: 'prefs',
    opening: (page = 'types') => [['preferences', checkValue(choice(...pageNames), 'PAGE', page)]],
    isDone: (state) => !state.preferences,
  },
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    preferences:
      | 'bind-key'
      | 'change-action'
      | 'change-button'
      | 'change-type'
      | 'choose-program'
      | 'edit-button'
      | 'edit-type'
      | 'preferences'
      | 'preferences-aside'
      | 'preferences-delete'
      | 'preferences-expert'
      | 'preferences-file'
      | 'preferences-finish'
      | 'preferences-follow'
      | 'preferences-manual'
      | 'preferences-onward'
      | 'preferences-page'
      | 'preferences-paste'
      | 'type-from-samples'
      | 'unbind-key';
  }
}
