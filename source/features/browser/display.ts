import { changeSettings } from '../../app/commands/change-settings.ts';
import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import { withNotice } from '../../app/state/state.ts';
import type { Item } from '../../app/state/windows.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { text } from '../../base/value-kinds.ts';
import {
  checkSetting,
  parseSetting,
  type Settings,
  settingName,
  settingsSchema,
} from '../../settings/schema.ts';
import { themeNames } from '../../settings/theme-file.ts';

function sortItems(settings: Settings): Item[] {
  const item = (keys: string, label: string, name: 'sort' | 'folders', value: string): Item => ({
    keys,
    label,
    checked: settings[name] === value,
    run: ['set', name, value],
  });
  return [
    item('n', message('Name'), 'sort', 'name'),
    item('s', message('Size, largest first'), 'sort', 'size'),
    item('d', message('Date, newest first'), 'sort', 'date'),
    item('e', message('Extension'), 'sort', 'extension'),
    item('t', message('Type'), 'sort', 'type'),
    {
      keys: 'r',
      label: message('Reversed'),
      checked: settings.sort_reverse,
      run: ['toggle', 'sort_reverse'],
    },
    item('f', message('Folders first'), 'folders', 'first'),
    item('a', message('Folders last'), 'folders', 'last'),
    item('m', message('Folders mixed in'), 'folders', 'mixed'),
  ];
}

export const display: KeyTable = {
  name: 'display',
  title: phrase('Order and appearance'),
  commands: [
    command({
      name: 'sort',
      title: phrase('Show the sort menu'),
      short: phrase('Sort'),
      parameters: { by: optional(settingsSchema.sort.kind) },
      variants: {
        name: phrase('Sort by name'),
        size: phrase('Sort by size'),
        date: phrase('Sort by date'),
        extension: phrase('Sort by extension'),
        type: phrase('Sort by type'),
      },
      run: (context, { by }) =>
        by
          ? changeSettings(context, { sort: by })
          : void openMenu(context, message('Sort by'), sortItems(context.store.state.settings), {
              topic: 'browsing',
            }),
    }),
    command({
      name: 'toggle',
      title: phrase('Switch a setting, or step through its choices'),
      parameters: { setting: text },
      variants: {
        show_hidden: phrase('Show or hide hidden files'),
        sort_reverse: phrase('Reverse the order'),
        folders: phrase('Folders first, last or mixed'),
        layout: phrase('Switch between cascade and columns'),
        hide_icons: phrase('Show or hide icon files beside their owners'),
        folder_views: phrase("Follow or ignore what a folder's icon says of its view"),
        preview: phrase('Show or hide the preview'),
        wrap: phrase('Wrap long lines in the viewer, or not'),
        selection: phrase('Try the next style of cursor row'),
      },
      run(context, { setting }) {
        const name = settingName(setting);
        const value = context.store.state.settings[name];
        const { choices } = settingsSchema[name].kind;
        if (!choices && typeof value !== 'boolean') {
          throw new Refusal(message('{name} is not a switch; use "set"', { name }));
        }
        const next = choices
          ? choices[(choices.indexOf(String(value)) + 1) % choices.length]
          : !value;
        changeSettings(context, checkSetting(name, next));
      },
    }),
    command({
      name: 'set',
      title: phrase('Set for this run'),
      parameters: { setting: text, value: optional(text) },
      run(context, { setting, value }) {
        if (value !== undefined)
          return changeSettings(context, parseSetting(setting, value.replace(/^"(.*)"$/, '$1')));
        const name = settingName(setting);
        context.store.update((state) =>
          withNotice(state, `${name} = ${JSON.stringify(state.settings[name])}`),
        );
      },
    }),
    command({
      name: 'theme',
      title: phrase('Pick a theme'),
      parameters: { name: optional(text) },
      run(context, { name }) {
        if (name !== undefined) return changeSettings(context, { theme: name });
        const { theme } = context.store.state.settings;
        const items = themeNames(context.configuration.folder).map(
          (label): Item => ({ label, checked: label === theme, run: ['theme', label] }),
        );
        openMenu(context, message('Theme'), items, { topic: 'themes' });
      },
    }),
  ],
};
