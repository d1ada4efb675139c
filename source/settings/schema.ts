import { Refusal } from '../base/errors.ts';
import { message, type Phrase, phrase } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';
import {
  checkValue,
  choice,
  flag,
  integer,
  listOf,
  tableOf,
  text,
  type ValueKind,
} from '../base/value-kinds.ts';

export interface Setting<Value> {
  readonly kind: ValueKind<Value>;
  readonly initial: Value;
  readonly help: Phrase;
}

function setting<Value>(
  kind: ValueKind<Value>,
  initial: NoInfer<Value>,
  help: Phrase,
): Setting<Value> {
  return { kind, initial, help };
}

const [percent, factor] = [integer(0, 100), integer(10, 1000)];

/** Drives validation, `set`, `config/settings.toml` and the reference page. */
export const settingsSchema = {
  show_hidden: setting(flag, false, phrase('Show names that start with a dot')),
  sort: setting(
    choice('name', 'size', 'date', 'extension', 'type'),
    'name',
    phrase('Order of entries; the largest and the newest come first'),
  ),
  sort_reverse: setting(flag, false, phrase('Turn the order round')),
  folders: setting(choice('first', 'last', 'mixed'), 'first', phrase('Where folders go in a list')),
  columns: setting(
    listOf(choice('size', 'date', 'mode', 'owner')),
    ['size'],
    phrase('Columns beside the names in the current pane'),
  ),
  layout: setting(
    choice('cascade', 'columns'),
    'cascade',
    phrase('Panes pop up beside their parent, or stand at full height'),
  ),
  max_rows: setting(integer(0, 1000), 0, phrase('Most rows in a popup pane; 0 is as many as fit')),
  ancestors: setting(integer(0, 64), 2, phrase('Least number of parent folders kept open')),
  scroll_margin: setting(
    integer(0, 100),
    2,
    phrase('Rows kept in view above and below the cursor'),
  ),
  root: setting(text, '', phrase('A folder that cannot be left; empty for none')),
  right_opens_file: setting(flag, false, phrase('Right opens a file at once, without its menu')),
  default_menu: setting(
    flag,
    true,
    phrase("End each action menu with Default's actions, as a submenu"),
  ),
  default_menu_title: setting(
    text,
    '',
    phrase('The title of that submenu; empty for the usual one'),
  ),
  close_menu: setting(flag, true, phrase('Close the action menu after a choice')),
  show_type: setting(
    flag,
    true,
    phrase("Name the recognised type in the menu's and the preview's title"),
  ),
  icons: setting(
    choice('menus', 'everywhere', 'nerd', 'none'),
    'menus',
    phrase('Where icons are shown; nerd shows those of a Nerd Font everywhere'),
  ),
  unpack: setting(flag, true, phrase('Know a packed file by what is inside it')),
  preview: setting(flag, true, phrase('Show the entry under the cursor beside the panes')),
  wrap: setting(flag, true, phrase('Break long lines in the viewer')),
  git: setting(flag, true, phrase('Mark changed files in Git repositories')),
  clock: setting(flag, true, phrase('Show the time in the top bar')),
  buttons: setting(flag, true, phrase('Show the function keys in the bottom bar')),
  language: setting(
    text,
    'auto',
    phrase('en, de, es, pt, sv, or a catalog of yours; auto follows the locale'),
  ),
  theme: setting(text, 'topaz', phrase('Name of a file in the themes folder, without .toml')),
  selection: setting(
    choice('theme', 'solid', 'inverse', 'tinted', 'outlined'),
    'theme',
    phrase('How the cursor row is drawn'),
  ),
  background: setting(
    choice('auto', 'dark', 'light'),
    'auto',
    phrase("The terminal's background, if it does not say"),
  ),
  colors: setting(
    choice('auto', 'none', '16', '256', '24-bit'),
    'auto',
    phrase('How many colours the terminal has; auto honours NO_COLOR'),
  ),
  ls_colors: setting(
    choice('auto', 'always', 'never'),
    'auto',
    phrase('Colour names by LS_COLORS; auto does unless the theme has its own background'),
  ),
  characters: setting(
    choice('auto', 'unicode', 'ascii'),
    'auto',
    phrase('What to draw with; auto takes Unicode in a UTF-8 locale'),
  ),
  key_preset: setting(
    choice('topaz', 'lf', 'ranger', 'mc'),
    'topaz',
    phrase("Another file manager's keys, laid over the default ones"),
  ),
  mouse: setting(flag, true, phrase('Take the mouse; hold Shift to select text meanwhile')),
  single_click: setting(flag, false, phrase('One click opens a folder, as a double click does')),
  bell: setting(flag, false, phrase("Ring the terminal's bell at an error")),
  escape_delay: setting(
    integer(0, 2000),
    50,
    phrase('Milliseconds to wait for the rest of a key after Esc; raise it on a slow link'),
  ),
  pictures: setting(
    choice('auto', 'blocks', 'kitty', 'iterm2', 'sixel'),
    'auto',
    phrase('How the preview and the viewer draw pictures; auto asks the terminal'),
  ),
  magnifier_left: setting(
    percent,
    45,
    phrase('Where the magnifier opens, in per cent of the screen'),
  ),
  magnifier_top: setting(percent, 5, phrase('The same, from the top')),
  magnifier_width: setting(percent, 55, phrase("The magnifier's width, in per cent of the screen")),
  magnifier_height: setting(percent, 70, phrase('Its height')),
  magnifier_x: setting(
    factor,
    200,
    phrase('The X factor for a picture that fits the magnifier at that size'),
  ),
  magnifier_y: setting(factor, 200, phrase('The Y factor for such a picture')),
  magnifier_screen: setting(
    factor,
    100,
    phrase('The factor for the screen; at 100 a letter is eight cells wide'),
  ),
  magnifier_locked: setting(flag, false, phrase('Open the magnifier with X and Y locked together')),
  magnifier_crosshair: setting(flag, false, phrase('Open it with the crosshair')),
  magnifier_sliders: setting(flag, true, phrase('Show sliders for the factors')),
  magnifier_keep_area: setting(
    flag,
    false,
    phrase('When the magnifier is resized, change its factors to show the same area'),
  ),
  magnifier_redraw: setting(
    choice('always', 'movement'),
    'always',
    phrase('Redraw the magnifier whenever its source has changed, or only on movement'),
  ),
  magnifier_rate: setting(
    integer(0, 50),
    10,
    phrase('How many times a second it looks for a change'),
  ),
  size_format: setting(
    choice('auto', 'bytes', 'k', 'm'),
    'auto',
    phrase('How the information window and disk usage write sizes; K is 1,024 bytes'),
  ),
  info_centred: setting(flag, true, phrase('Open information windows in the middle of the screen')),
  info_drop: setting(
    choice('ask', 'image', 'tooltypes', 'tool', 'information', 'nothing'),
    'ask',
    phrase('What an information window takes from a path that is pasted or dropped on it'),
  ),
  common_tools: setting(
    listOf(text),
    ['xdg-open', 'less', 'MultiView', 'Installer', 'IconX', 'WHDLoad'],
    phrase('The default tools that an icon can pick from'),
  ),
  icon_view: setting(flag, false, phrase('Show the current folder as a grid of icons')),
  icon_scaling: setting(flag, false, phrase('Draw icons at the two factors below')),
  icon_x: setting(factor, 150, phrase('The X factor for icons, in per cent')),
  icon_y: setting(factor, 150, phrase('The Y factor for icons')),
  icon_room: setting(flag, true, phrase('Make room for scaled icons in the icon view')),
  default_icons: setting(
    choice('off', 'folder', 'always'),
    'folder',
    phrase("Give a file without an icon its type's: never, where its folder allows, or always"),
  ),
  hide_icons: setting(flag, false, phrase('Hide each icon file that stands beside its owner')),
  icon_keep: setting(
    listOf(choice('position', 'stack', 'tool', 'tooltypes', 'window')),
    ['position', 'stack', 'tool', 'tooltypes', 'window'],
    phrase('What Write Icon keeps of an icon that it replaces'),
  ),
  folder_views: setting(flag, true, phrase("Sort and filter a folder as its icon's tooltypes say")),
  popup_at_start: setting(flag, false, phrase('Pop up as soon as "topaz shell" starts')),
  popup_closes: setting(flag, false, phrase('Put the popup away once a file has been opened')),
  popup_preview: setting(
    flag,
    false,
    phrase('Show the preview in the popup, which hides more of the shell'),
  ),
  start_timeout: setting(
    integer(0, 3600),
    0,
    phrase('Seconds without a key after which Start, or the popup, closes; 0 is never'),
  ),
  start_corner: setting(
    flag,
    false,
    phrase('Open Start when the pointer reaches the bottom left corner'),
  ),
  start_autosave: setting(flag, true, phrase('Save each change to Start at once')),
  taskbar: setting(flag, false, phrase('Show the taskbar')),
  expert: setting(flag, false, phrase('Open the preferences in expert mode')),
  reset_from: setting(
    text,
    '',
    phrase('What Reset to Defaults loads: a file of types, or a folder of configuration files'),
  ),
  scan_folders: setting(
    listOf(text),
    [],
    phrase('Folders that get a quick button in the scan window'),
  ),
  scan_drives: setting(
    listOf(text),
    ['/media', '/run/media', '/mnt'],
    phrase('What multiscan offers to watch: devices, mount points, or folders above those'),
  ),
  verify: setting(
    flag,
    false,
    phrase('Read each copy back and compare it, before a move removes its source'),
  ),
  archive_names: setting(
    text,
    'auto',
    phrase('The encoding of old names in archives, such as cp437 or shift_jis; auto guesses'),
  ),
  ssh: setting(text, 'ssh', phrase('The command that reaches servers, with any options of yours')),
  server_timeout: setting(
    integer(1, 3600),
    30,
    phrase('Seconds without an answer after which a server counts as lost'),
  ),
  assigns: setting(
    tableOf(text),
    {},
    phrase('The folders that Amiga volumes such as "Work:" stand for'),
  ),
};

export type SettingName = keyof typeof settingsSchema;
export type Settings = { readonly [Name in SettingName]: (typeof settingsSchema)[Name]['initial'] };

export const settingNames = Object.keys(settingsSchema) as SettingName[];

export const defaultSettings = Object.fromEntries(
  settingNames.map((name) => [name, settingsSchema[name].initial]),
) as Settings;

export function settingLabel(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

export function settingName(word: string): SettingName {
  const name = settingNames.find((known) => known === word);
  if (name) return name;
  const complaint = message('There is no setting "{name}"', { name: word });
  throw new Refusal(withSuggestion(complaint, word, settingNames));
}

export function checkSetting(word: string, value: unknown): Partial<Settings> {
  const name = settingName(word);
  return { [name]: checkValue<unknown>(settingsSchema[name].kind, name, value) };
}

/** A setting as typed after `--set` or `set`. */
export function parseSetting(word: string, typed: string): Partial<Settings> {
  return checkSetting(word, settingsSchema[settingName(word)].kind.fromText(typed));
}
