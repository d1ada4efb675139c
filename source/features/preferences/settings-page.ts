// The settings, made from their schema, and those of them that make up the look.

import type { Context } from '../../app/commands/command.ts';
import { type Configuration, themeSettings } from '../../app/session/configuration.ts';
import { fieldOf } from '../../app/state/field.ts';
import { remark } from '../../app/state/form-rows.ts';
import { attempt } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, phrase } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { compileQuery } from '../../base/patterns/query.ts';
import { sameData, withKey } from '../../settings/merge-data.ts';
import {
  checkSetting,
  defaultSettings,
  type SettingName,
  type Settings,
  settingLabel,
  settingNames,
  settingsSchema,
} from '../../settings/schema.ts';
import type { Theme } from '../../settings/theme.ts';
import { themeNames } from '../../settings/theme-file.ts';
import type { Table } from '../../settings/toml.ts';
import { type Control, fieldControl, type Page } from './controls.ts';
import type { Preferences } from './state.ts';

/** A value that cannot be read counts as the default, as it does in force. */
export function settingIn<Name extends SettingName>(data: Table, name: Name): Settings[Name] {
  const read = data[name] === undefined ? undefined : attempt(() => checkSetting(name, data[name]));
  return read?.[name] ?? defaultSettings[name];
}

/** A line that the user has written stays, even if it comes to say the default. */
function withSetting(preferences: Preferences, name: SettingName, value: unknown): Preferences {
  const { settings, saved } = preferences;
  const needless = sameData(value, defaultSettings[name]) && !(name in saved.settings);
  return { ...preferences, settings: withKey(settings, name, needless ? undefined : value) };
}

const labelOf = (name: string): string => message(settingLabel(name));

function settingControl(
  { configuration }: Context,
  preferences: Preferences,
  name: SettingName,
): Control {
  const { kind, initial, help } = settingsSchema[name];
  const value = settingIn(preferences.settings, name);
  const spaced = name === 'columns';
  const shown =
    typeof initial === 'object'
      ? Object.values(initial).join(spaced ? ' ' : ' | ')
      : String(initial);
  const words = {
    label: labelOf(name),
    help:
      typeof initial === 'boolean' || !shown
        ? message(help)
        : message('{help}. Default: {shown}', { help: message(help), shown }),
    usual: initial,
    spaced,
  };
  const control = fieldControl(name, kind, words, value, (own) => {
    const setting = checkSetting(
      name,
      own ?? (typeof initial === 'object' ? kind.fromText('') : initial),
    );
    configuration.check(setting);
    return withSetting(preferences, name, setting[name]);
  });
  return { ...control, note: sameData(value, initial) ? ' ' : '•' };
}

export const settingsPage: Page = {
  title: phrase('Settings'),
  file: 'settings',
  controls(context, preferences) {
    const field = preferences.searches.settings ?? fieldOf();
    const passes = attempt(() => compileQuery(field.text.trim()));
    const names = settingNames.filter((name) =>
      [name, labelOf(name), message(settingsSchema[name].help)].some((text) => passes?.(text)),
    );
    const search: Control = {
      kind: 'text',
      name: 'list',
      region: 'head',
      label: '›',
      placeholder: message('type to search'),
      help: message('Down goes to the settings. A dot marks those that differ from the default'),
      field,
      navigates: true,
      write: (text) => ({
        ...preferences,
        searches: { ...preferences.searches, settings: fieldOf(String(text)) },
      }),
    };
    const controls = names.map((name) => settingControl(context, preferences, name));
    return [
      search,
      ...(names.length > 0 ? controls : [remark(message('Nothing matches'), 'muted')]),
    ];
  },
  topic: (_, control) =>
    control in settingsSchema ? ['settings', `\`${control}\``] : ['preferences', '## Settings'],
};

const themeEntries = memoizeLast((folder: Path, _opened: unknown) =>
  themeNames(folder).map((key) => ({ key, label: key })),
);

export const themesPage: Page = {
  title: phrase('Themes'),
  file: 'settings',
  list: {
    share: 0.35,
    help: phrase('Up and Down show each theme at once'),
    entries: ({ configuration }, { opened }) => themeEntries(configuration.folder, opened),
    chosen: ({ settings }) => settingIn(settings, 'theme'),
    choose: (preferences, name) => withSetting(preferences, 'theme', name),
  },
  controls: (context, preferences) =>
    themeSettings.map((name) => settingControl(context, preferences, name)),
  topic: () => ['themes', '# Themes'],
};

const themeWith = memoizeLast((configuration: Configuration, _current: Theme, changes: string) =>
  configuration.themeFor({ ...configuration.current.settings, ...JSON.parse(changes) }),
);

/** The look follows the draft at once, without Test. */
export function previewTheme({ configuration }: Context, { settings, opened }: Preferences): Theme {
  const changes = (['theme', ...themeSettings] as const)
    .filter((name) => settings[name] !== opened.settings[name] || configuration.isTested(name))
    .map((name) => [name, settingIn(settings, name)]);
  const { theme } = configuration.current;
  return changes.length > 0
    ? themeWith(configuration, theme, JSON.stringify(Object.fromEntries(changes)))
    : theme;
}
