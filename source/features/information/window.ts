// Keeps each information window's form in step with its sheet.

import type { Context } from '../../app/commands/command.ts';
import { features } from '../../app/feature.ts';
import { type Form, type FormRow, formValues, takesFocus } from '../../app/state/form.ts';
import { formLayout, formScroll } from '../../app/state/form-layout.ts';
import { button } from '../../app/state/form-rows.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import type { Window } from '../../app/state/windows.ts';
import { formIn } from '../../app/windows/form.ts';
import { Refusal } from '../../base/errors.ts';
import { formatOctal } from '../../base/format.ts';
import { message, plural } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { abbreviateHome, baseName, parentPath } from '../../base/path.ts';
import { bitPrefix, generalRows } from './general-page.ts';
import { figureOf, iconRows, linePrefix } from './icon-pages.ts';
import { choiceRow } from './rows.ts';
import { parseOctal, type Sheet, sheetOctal } from './state.ts';

export const isInfoWindow = (window: Window): window is Form =>
  window.kind === 'form' && window.sheet !== undefined;

export function allSheets({ windows, aside }: State): Sheet[] {
  return [...aside, ...windows.filter(isInfoWindow)].flatMap(({ sheet }) => sheet ?? []);
}

export function sheetIn({ store }: Context): Sheet {
  const sheet = formIn(store.state, 'info')?.sheet;
  if (!sheet) throw new Refusal(message('No information window is open'));
  return sheet;
}

function footRows(sheet: Sheet): FormRow[] {
  const { paths, subjects, counting, count } = sheet;
  const own = (label: string, help: string, ...run: Invocation): FormRow =>
    button(label, help, run, 'foot');
  const isFolder = paths.length === 1 && subjects[0].kind === 'folder';
  const counter =
    counting === 'running'
      ? own(message('Stop counting'), message('Alt-S does the same'), 'info-count')
      : own(
          count ? message('Count again') : message('Count'),
          message('Adds up all that is inside'),
          'info-count',
        );
  return [
    own(message('Save'), message('As a job, which u takes back'), 'info-save'),
    own(
      message('Close'),
      message('Ctrl-O puts the windows aside, Alt-N shows the next, Alt-Q closes all'),
      'info-close',
    ),
    ...(isFolder || paths.length > 1 ? [counter] : []),
    ...(isFolder ? features.flatMap(({ folderButton }) => folderButton?.(paths[0]) ?? []) : []),
    ...(paths.length > 1
      ? [
          own(
            message('Each by itself'),
            message('Opens a window for each entry'),
            'info-window',
            'each',
          ),
        ]
      : []),
  ];
}

function rowsOf(sheet: Sheet, state: State): FormRow[] {
  const pages = {
    general: message('General'),
    ...(sheet.slot && { icon: message('Icon') }),
    ...(sheet.icon && { tooltypes: message('Tooltypes'), image: message('Image') }),
  };
  const help = message('Left and Right turn the page; so does Alt with its number');
  const tabs = {
    ...choiceRow(sheet, 'page', '', pages, help),
    region: 'head',
    spread: true,
  } as FormRow;
  const body =
    sheet.values.page === 'general' ? generalRows(sheet, state.settings) : iconRows(sheet);
  return [tabs, ...body, ...footRows(sheet)];
}

/** A field keeps its caret, and the focus stays on its row unless one is `wanted`. */
function formFor(state: State, former: Form, sheet: Sheet, wanted?: string): Form {
  const fields = new Map(
    former.rows.flatMap((row) => ('field' in row ? [[row.name, row.field] as const] : [])),
  );
  const rows = rowsOf(sheet, state).map((row) => {
    const field = fields.get(row.name);
    return 'field' in row && field?.text === row.field.text ? { ...row, field } : row;
  });
  const name = wanted ?? former.rows[former.focus]?.name;
  const focus = Math.max(
    0,
    rows.findIndex((row) => row.name === name && takesFocus(row)),
  );
  const [path] = sheet.paths;
  const single = sheet.paths.length === 1;
  const form: Form = {
    ...former,
    title: single ? baseName(path) || path : plural(sheet.paths.length, '', '{count} entries'),
    subtitle: single ? abbreviateHome(parentPath(path)) : undefined,
    top: former.sheet?.values.page === sheet.values.page ? former.top : 0,
    figure: figureOf(sheet, state.settings),
    sheet,
    rows,
    focus,
  };
  return { ...form, ...formScroll(form, formLayout(form, state.size)) };
}

/** Each stands a little off the one beneath, and says which of how many it is. */
export function withInfoWindows(state: State, forms: readonly Form[]): State {
  const ids = forms.map(({ sheet }) => sheet?.id ?? 0).sort((first, second) => first - second);
  const placed = forms.map((form, step): Form => {
    const values = { number: ids.indexOf(form.sheet?.id ?? 0) + 1, count: forms.length };
    const footer =
      forms.length > 1
        ? message('Information {number} of {count}', values)
        : message('Information');
    return {
      ...form,
      footer,
      placing: {
        centred: state.settings.info_centred,
        step: step - ((forms.length - 1) >> 1) * Number(state.settings.info_centred),
      },
    };
  });
  return {
    ...state,
    aside: [],
    windows: [...state.windows.filter((window) => !isInfoWindow(window)), ...placed],
  };
}

export function infoWindows({ aside, windows }: State): Form[] {
  return [...aside, ...windows.filter(isInfoWindow)];
}

export function withInfoAside(state: State): State {
  return {
    ...state,
    aside: infoWindows(state),
    windows: state.windows.filter((window) => !isInfoWindow(window)),
  };
}

export function openSheet({ store }: Context, sheet: Sheet): void {
  const blank: Form = {
    kind: 'form',
    openedBy: 'info',
    extent: 'sheet',
    title: '',
    rows: [],
    focus: 0,
    top: 0,
    listTop: 0,
    lines: [],
    room: 0,
    submit: ['info-save'],
    onChange: 'info-changed',
  };
  store.update((state) =>
    withInfoWindows(state, [...infoWindows(state), formFor(state, blank, sheet)]),
  );
}

export function closeSheet({ store }: Context, id: number): void {
  store.update((state) =>
    withInfoWindows(
      state,
      infoWindows(state).filter(({ sheet }) => sheet?.id !== id),
    ),
  );
}

/** Also while its window is covered or aside. */
export function reviseSheet(
  { store }: Pick<Context, 'store'>,
  id: number,
  change: (sheet: Sheet) => Partial<Sheet>,
  focus?: string,
): void {
  store.update((state) => {
    const revised = <Own extends Window>(window: Own): Own | Form =>
      isInfoWindow(window) && window.sheet?.id === id
        ? formFor(state, window, { ...window.sheet, ...change(window.sheet) }, focus)
        : window;
    return { ...state, windows: state.windows.map(revised), aside: state.aside.map(revised) };
  });
}

/** What the modes for the inside are, for as long as nobody types others: files do not become runnable. */
function offeredInside(sheet: Sheet): { folders: string; files: string } {
  const touched = sheet.values.inside && (sheet.bits.set || sheet.bits.clear);
  const mode = touched ? parseOctal(sheetOctal(sheet)) : undefined;
  return mode === undefined
    ? { folders: '', files: '' }
    : { folders: formatOctal(mode), files: formatOctal(mode & 0o666) };
}

function withValue(sheet: Sheet, name: string, value: string | boolean): Sheet {
  if (name.startsWith(linePrefix))
    return {
      ...sheet,
      toolTypes: sheet.toolTypes.with(Number(name.slice(linePrefix.length)), String(value)),
    };
  if (name.startsWith(bitPrefix)) {
    const bit = Number(name.slice(bitPrefix.length));
    const [set, clear] = [sheet.bits.set & ~bit, sheet.bits.clear & ~bit];
    const changed = {
      ...sheet,
      bits: value ? { set: set | bit, clear } : { set, clear: clear | bit },
    };
    return { ...changed, values: { ...sheet.values, octal: sheetOctal(changed) } };
  }
  const values = { ...sheet.values, [name]: value };
  if (name !== 'octal') return { ...sheet, values };
  const mode = parseOctal(value);
  return {
    ...sheet,
    values,
    bits: mode === undefined ? { set: 0, clear: 0 } : { set: mode, clear: 0o7777 & ~mode },
  };
}

/** Takes over what has been typed or switched. */
export function takeChanges(context: Context): void {
  const form = formIn(context.store.state, 'info');
  const before = form?.sheet;
  if (!form || !before) return;
  const shown = formValues({ rows: rowsOf(before, context.store.state) });
  let sheet = before;
  for (const [name, value] of Object.entries(formValues(form)))
    if (value !== shown[name] && name in shown) sheet = withValue(sheet, name, value);
  const [offered, following] = [offeredInside(before), offeredInside(sheet)];
  for (const name of ['folders', 'files'] as const)
    if (sheet.values[name] === offered[name]) sheet = withValue(sheet, name, following[name]);
  const focused = form.rows[form.focus]?.name ?? '';
  const line = focused.startsWith(linePrefix)
    ? Number(focused.slice(linePrefix.length))
    : sheet.line;
  reviseSheet(context, before.id, () => ({ ...sheet, line }));
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** A button for the information window of a folder. */
    folderButton?(folder: Path): FormRow;
  }
}
