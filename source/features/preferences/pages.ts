// All the controls of the preferences: those that every page has, round the page's own.

import type { Context } from '../../app/commands/command.ts';
import { fieldOf } from '../../app/state/field.ts';
import { button } from '../../app/state/form-rows.ts';
import { attempt } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message, plural } from '../../base/messages.ts';
import { compileQuery, foldName } from '../../base/patterns/query.ts';
import { userFilePath } from '../../settings/user-files.ts';
import { buttonsPage } from './buttons-page.ts';
import type { Control, Entry, Page } from './controls.ts';
import { keysPage } from './keys-page.ts';
import { settingsPage, themesPage } from './settings-page.ts';
import { type PageName, type Preferences, pageNames } from './state.ts';
import { typesPage } from './types-page.ts';

export const pages: Readonly<Record<PageName, Page>> = {
  types: typesPage,
  buttons: buttonsPage,
  keys: keysPage,
  settings: settingsPage,
  themes: themesPage,
};

/** Users of the filter begin with a slash. */
const queryOf = (typed: string): string => typed.trim().replace(/^\//, '');

const matching = memoizeLast((entries: readonly Entry[], query: string): readonly Entry[] => {
  if (query === '') return entries;
  const passes = attempt(() => compileQuery(query));
  return entries.filter(({ label, words = '' }) => passes?.(label) || passes?.(words));
});

/** The list as it is shown. The chosen entry stays in it, even if an edit has made it miss the search. */
export function shownEntries(context: Context, preferences: Preferences): readonly Entry[] {
  const { page, chosen, searches } = preferences;
  const all = pages[page].list?.entries(context, preferences) ?? [];
  const shown = matching(all, queryOf(searches[page]?.text ?? ''));
  const isChosen = ({ key }: Entry): boolean => key === chosen[page];
  if (shown === all || chosen[page] === undefined || shown.some(isChosen)) return shown;
  const kept = new Set(shown);
  return all.filter((entry) => kept.has(entry) || isChosen(entry));
}

/** The order of the list matters, so a search keeps it, and only puts the cursor on the best match. */
export function bestMatch(entries: readonly Entry[], query: string): Entry | undefined {
  const wanted = foldName(queryOf(query));
  const hasWord = ({ words = '' }: Entry): boolean =>
    foldName(words)
      .split(' ')
      .some((word) => word === wanted || word === `.${wanted}`);
  const begins = ({ label }: Entry): boolean => foldName(label).startsWith(wanted);
  return (wanted && (entries.find(hasWord) ?? entries.find(begins))) || entries[0];
}

function listControl(context: Context, preferences: Preferences): Control[] {
  const { page, searches, chosen } = preferences;
  const { list } = pages[page];
  if (!list) return [];
  const items = shownEntries(context, preferences);
  const cursor = items.findIndex(({ key }) => key === chosen[page]);
  return [
    {
      kind: 'list',
      name: 'list',
      region: 'side',
      label: '›',
      placeholder: message('search'),
      help: message(list.help),
      field: searches[page] ?? fieldOf(),
      items,
      cursor,
      note: items.length > 12 ? `${cursor + 1}/${items.length}` : undefined,
      share: list.share,
      run: list.onEnter,
    },
  ];
}

function headControls(preferences: Preferences): Control[] {
  const tabs: Control = {
    kind: 'choice',
    name: 'page',
    region: 'head',
    spread: true,
    label: '',
    help: message('Left and Right change the page; so do Alt-1 to Alt-5 from anywhere'),
    labels: Object.fromEntries(pageNames.map((name) => [name, message(pages[name].title)])),
    chosen: preferences.page,
    navigates: true,
    write: (page) => ({ ...preferences, page: page as PageName }),
  };
  const expert: Control = {
    kind: 'switch',
    name: 'expert',
    region: 'head',
    label: message('Expert'),
    help: message('Shows every field of a type and of its actions (Alt-E)'),
    on: preferences.expert,
    hidden: preferences.page !== 'types',
    navigates: true,
    write: (on) => ({ ...preferences, expert: Boolean(on) }),
  };
  return [tabs, expert];
}

/** Entries with a mistake are not loaded, and so cannot be edited here. */
function problemControls({ store, configuration }: Context, { page }: Preferences): Control[] {
  const path = userFilePath(configuration.folder, pages[page].file);
  const { length } = store.state.problems.filter(({ file }) => file === path);
  const label = plural(length, 'One problem in this file…', '{count} problems in this file…');
  const help = message(
    'What has a mistake is left out here, and stays in the file for you to mend',
  );
  return length > 0 ? [button(label, help, ['problems'], 'foot')] : [];
}

function footControls(narrow: boolean): Control[] {
  const finish = (label: string, help: string, how: string): Control =>
    button(label, help, ['preferences-finish', how], 'foot');
  const file = (label: string, help: string, how: string): Control =>
    button(label, help, ['preferences-file', how], 'foot');
  return [
    finish(message('Save'), message('Write the changes of all pages, and close (Ctrl-S)'), 'save'),
    finish(
      message('Use'),
      message('Apply them in every Topaz until logout or reboot, and close (Alt-U)'),
      'use',
    ),
    finish(
      message('Test'),
      message('Apply them here, for as long as the preferences are open (Alt-T)'),
      'test',
    ),
    finish(message('Cancel'), message('Close, and put back what was there (Esc)'), 'cancel'),
    file(
      message('Open…'),
      message('Load this page from a file; for types, also from IDer.prefs (Alt-O)'),
      'open',
    ),
    file(
      message('Save As…'),
      message('Write this page to another file; types also as IDer.prefs (Alt-A)'),
      'save-as',
    ),
    file(
      message('Last Saved'),
      message('Load this page from its file again (Alt-L)'),
      'last-saved',
    ),
    file(
      narrow ? message('Reset') : message('Reset to Defaults'),
      message(
        'Reset to Defaults: load those of this page, or what the setting reset_from names (Alt-R)',
      ),
      'reset',
    ),
  ];
}

/** Some entry is chosen whenever there is one. */
export function withChoice(context: Context, preferences: Preferences): Preferences {
  const { page, chosen } = preferences;
  const wanted = pages[page].list?.chosen?.(preferences) ?? chosen[page];
  const entries = shownEntries(context, { ...preferences, chosen: { [page]: wanted } });
  const key = (entries.find((entry) => entry.key === wanted) ?? entries[0])?.key;
  return key === chosen[page]
    ? preferences
    : { ...preferences, chosen: { ...chosen, [page]: key } };
}

/** On a low screen, the list and the fields need the room. */
function isDispensable({ region, kind, name }: Control): boolean {
  return region === 'foot'
    ? !name.startsWith('preferences-finish')
    : region === 'side' && kind === 'button';
}

const made = new WeakMap<Preferences, Control[]>();

export function controlsOf(context: Context, preferences: Preferences): Control[] {
  const controls =
    made.get(preferences) ??
    [
      ...headControls(preferences),
      ...listControl(context, preferences),
      ...pages[preferences.page].controls(context, preferences),
      ...footControls(context.store.state.size.width < 84),
      ...problemControls(context, preferences),
    ].map((control) => ({
      ...control,
      ...preferences.typed[control.name],
      ...(context.store.state.size.height < 20 && isDispensable(control) && { hidden: true }),
    }));
  made.set(preferences, controls);
  return controls;
}
