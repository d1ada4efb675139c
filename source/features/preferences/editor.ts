// Keeps the preferences and their form in step.

import type { Context } from '../../app/commands/command.ts';
import { fieldOf } from '../../app/state/field.ts';
import { type FormRow, formValues, takesFocus } from '../../app/state/form.ts';
import { typeOf } from '../../app/state/identity.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { formIn, openForm, reviseForm } from '../../app/windows/form.ts';
import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { describeProblem } from '../../settings/config-file.ts';
import { userFilePath } from '../../settings/user-files.ts';
import type { Control } from './controls.ts';
import { isChanged, loadPreferences } from './draft.ts';
import { bestMatch, controlsOf, pages, shownEntries, withChoice } from './pages.ts';
import { previewTheme } from './settings-page.ts';
import type { Preferences } from './state.ts';
import { examineTrial } from './trial.ts';

/** Longer than a held key takes to repeat. */
const settleTime = 60;
const untouched = { typed: {}, spare: undefined };

export function preferencesIn({ store }: Context): Preferences {
  if (store.state.preferences) return store.state.preferences;
  throw new Refusal(message('This works only in the preferences'));
}

function rowOf({ write, navigates, ...row }: Control): FormRow {
  const toggles = row.kind === 'switch' || (row.kind === 'choice' && !row.spread);
  return toggles ? { ...row, run: ['form-change', 'press'] } : (row as FormRow);
}

/** The focus goes to the control of that name; else it stays, or falls back to the first of the page's own. */
export function show(context: Context, given: Preferences, focus?: string): void {
  const { store, configuration } = context;
  const former = store.state.preferences;
  const preferences = withChoice(context, given);
  const { file } = pages[preferences.page];
  const rows = controlsOf(context, preferences).map(rowOf);
  const source = message('from {source}', { source: preferences.sources[file] });
  const words = {
    rows,
    title: isChanged(preferences) ? message('Preferences, changed') : message('Preferences'),
    subtitle: source,
    footer: message('Save writes {file}', {
      file: abbreviateHome(userFilePath(configuration.folder, file)),
    }),
    // The panes stay in view above it, to show the theme.
    extent: preferences.page === 'themes' ? 'low' : 'tall',
  } as const;
  const shown = formIn(store.state, 'preferences');
  const name = focus ?? shown?.rows[shown.focus]?.name;
  const at = rows.findIndex((row) => row.name === name && takesFocus(row));
  const placed = {
    ...words,
    focus: at >= 0 ? at : rows.findIndex((row) => row.region !== 'head' && takesFocus(row)),
  };
  store.set({ preferences, theme: previewTheme(context, preferences) });
  if (!shown)
    openForm(context, {
      ...placed,
      openedBy: 'preferences',
      submit: ['preferences-onward'],
      onChange: 'preferences-follow',
    });
  const turned = former?.page !== preferences.page;
  reviseForm(
    context,
    () => ({ ...placed, complaint: undefined, ...(turned && { top: 0, listTop: 0 }) }),
    'preferences',
  );
  settleSoon(context, preferences);
  if (preferences.trial.text !== former?.trial.text)
    void followTrial(context, preferences.trial.text);
}

/** For a result that comes later, by when the window may have been put aside. */
function update(
  context: Context,
  change: (preferences: Preferences) => Partial<Preferences>,
): void {
  const { preferences } = context.store.state;
  const changed = preferences && { ...preferences, ...change(preferences) };
  if (changed && formIn(context.store.state, 'preferences')) show(context, changed);
  else context.store.set({ preferences: changed });
}

async function followTrial(context: Context, text: string): Promise<void> {
  const trial = await examineTrial(context, text);
  update(context, (preferences) => (preferences.trial.text === text ? { trial } : {}));
}

let settling: NodeJS.Timeout | undefined;

function settleSoon(context: Context, { settled, types, chosen }: Preferences): void {
  clearTimeout(settling);
  if (settled.types === types && settled.chosen === chosen.types) return;
  settling = setTimeout(
    () => update(context, (own) => ({ settled: { types: own.types, chosen: own.chosen.types } })),
    settleTime,
  );
}

/** Shows other controls, with nothing of what was typed into the former ones. */
export function turnTo(context: Context, preferences: Preferences, focus?: string): void {
  show(context, { ...preferences, ...untouched }, focus);
}

/** For what has just been made: its field is empty, and its name stays until another is typed. */
export function turnToName(context: Context, preferences: Preferences, name: string): void {
  show(context, { ...preferences, ...untouched, typed: { [name]: { field: fieldOf() } } }, name);
}

/** The preferences, if no field is wrong. Else that field gets the focus. */
export function soundPreferences(context: Context): Preferences {
  const preferences = preferencesIn(context);
  const faulty = controlsOf(context, preferences).find(({ fault }) => fault);
  if (!faulty) return preferences;
  show(context, preferences, faulty.name);
  throw new Refusal(message('First put this right. {fault}', { fault: faulty.fault ?? '' }));
}

/** Those that are open already, perhaps put aside; else new ones, with the cursor's file to try. */
export function openPreferences(context: Context, forTurning = true): Preferences {
  const { store } = context;
  if (store.state.preferences)
    return forTurning ? soundPreferences(context) : store.state.preferences;
  const preferences = loadPreferences(context);
  const [problem] = context.configuration.current.problems;
  if (problem && preferences.damaged.length > 0) {
    const text = message('{problem}. What cannot be read stays in the file', {
      problem: describeProblem(problem, abbreviateHome),
    });
    notify(store, text, 'error');
  }
  const entry = cursorEntry(store.state);
  if (entry?.kind !== 'file') return preferences;
  const chosen = { types: typeOf(store.state, entry.path, entry.name)?.id };
  return { ...preferences, chosen, trial: { text: abbreviateHome(entry.path) } };
}

type List = FormRow & { kind: 'list' };

function withListChange(context: Context, row: List, before: List): Preferences {
  const { page, searches, chosen } = preferencesIn(context);
  const searched = { searches: { ...searches, [page]: row.field } };
  const retyped = row.field.text !== before.field.text;
  if (!retyped && row.cursor === before.cursor) return { ...preferencesIn(context), ...searched };
  const preferences = {
    ...soundPreferences(context),
    ...searched,
    ...untouched,
    action: undefined,
  };
  const entries = shownEntries(context, retyped ? { ...preferences, chosen: {} } : preferences);
  // Emptying the search shows the chosen entry among its neighbours.
  const best = (): string | undefined =>
    row.field.text === '' ? chosen[page] : bestMatch(entries, row.field.text)?.key;
  const key = retyped ? best() : entries[row.cursor]?.key;
  const moved = { ...preferences, chosen: { ...chosen, [page]: key } };
  return (key !== undefined && pages[page].list?.choose?.(moved, key)) || moved;
}

function withRowChange(context: Context, row: FormRow, control: Control): Preferences {
  const preferences = preferencesIn(context);
  const [value = '', former] = [row, control].map((own) => formValues({ rows: [own] })[row.name]);
  const faulty = Object.entries(preferences.typed).filter(
    ([name, { fault }]) => fault && name !== row.name,
  );
  const typed = (fault?: string): Preferences['typed'] => ({
    ...Object.fromEntries(faulty),
    ...(row.kind === 'text' && { [row.name]: { field: row.field, ...(fault && { fault }) } }),
  });
  if (value === former) return { ...preferences, typed: typed(preferences.typed[row.name]?.fault) };
  if (control.navigates) soundPreferences(context);
  try {
    return {
      ...(control.write?.(value) ?? preferences),
      ...(control.navigates && untouched),
      typed: typed(),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...preferences, typed: typed(causeOf(error)) };
  }
}

/** Takes into the draft whatever has changed in the focused row. */
export function follow(context: Context): void {
  const { rows = [], focus = 0 } = formIn(context.store.state, 'preferences') ?? {};
  const [row, control] = [rows[focus], controlsOf(context, preferencesIn(context))[focus]];
  if (row?.kind === 'list' && control?.kind === 'list')
    show(context, withListChange(context, row, control));
  else if (row && control?.write) show(context, withRowChange(context, row, control));
}

/** Enter leads from the top to the list, from there to the fields, and from those to Save. */
export function onward(context: Context): void {
  const { rows = [], focus = 0 } = formIn(context.store.state, 'preferences') ?? {};
  const { region = 'body' } = rows[focus] ?? {};
  const next =
    region === 'body' || region === 'foot'
      ? rows.find((row) => row.region === 'foot' && row.kind === 'button')
      : rows.find(
          (row) =>
            takesFocus(row) &&
            (row.region === undefined || (region === 'head' && row.kind === 'list')),
        );
  show(context, region === 'body' ? soundPreferences(context) : preferencesIn(context), next?.name);
}
