// Keeps each information window's form in step with its state.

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
import { abbreviateHome, baseName, type Path, parentPath } from '../../base/path.ts';
import { bitPrefix, generalRows } from './general-page.ts';
import { figureOf, iconRows, linePrefix } from './icon-pages.ts';
import { choiceRow } from './rows.ts';
import { type InfoState, infoOctal, parseOctal } from './state.ts';

export const isInfoWindow = (window: Window): window is Form =>
  window.kind === 'form' && window.info !== undefined;

export function allInfoStates({ windows, aside }: State): InfoState[] {
  return [...aside, ...windows.filter(isInfoWindow)].flatMap(({ info }) => info ?? []);
}

export function infoIn({ store }: Context): InfoState {
  const info = formIn(store.state, 'info')?.info;
  if (!info) throw new Refusal(message('No information window is open'));
  return info;
}

function footRows(info: InfoState): FormRow[] {
  const { paths, fileInfos, counting, count } = info;
  const own = (label: string, help: string, ...run: Invocation): FormRow =>
    button(label, help, run, 'foot');
  const isFolder = paths.length === 1 && fileInfos[0].kind === 'folder';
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

function rowsOf(info: InfoState, state: State): FormRow[] {
  const pages = {
    general: message('General'),
    ...(info.slot && { icon: message('Icon') }),
    ...(info.icon && { tooltypes: message('Tooltypes'), image: message('Image') }),
  };
  const help = message('Left and Right turn the page; so does Alt with its number');
  const tabs = {
    ...choiceRow(info, 'page', '', pages, help),
    region: 'head',
    spread: true,
  } as FormRow;
  const body = info.values.page === 'general' ? generalRows(info, state.settings) : iconRows(info);
  return [tabs, ...body, ...footRows(info)];
}

/** A field keeps its caret, and the focus stays on its row unless one is `wanted`. */
function formFor(state: State, former: Form, info: InfoState, wanted?: string): Form {
  const fields = new Map(
    former.rows.flatMap((row) => ('field' in row ? [[row.name, row.field] as const] : [])),
  );
  const rows = rowsOf(info, state).map((row) => {
    const field = fields.get(row.name);
    return 'field' in row && field?.text === row.field.text ? { ...row, field } : row;
  });
  const name = wanted ?? former.rows[former.focus]?.name;
  const focus = Math.max(
    0,
    rows.findIndex((row) => row.name === name && takesFocus(row)),
  );
  const [path] = info.paths;
  const single = info.paths.length === 1;
  const form: Form = {
    ...former,
    title: single ? baseName(path) || path : plural(info.paths.length, '', '{count} entries'),
    subtitle: single ? abbreviateHome(parentPath(path)) : undefined,
    top: former.info?.values.page === info.values.page ? former.top : 0,
    figure: figureOf(info, state.settings),
    info,
    rows,
    focus,
  };
  return { ...form, ...formScroll(form, formLayout(form, state.size)) };
}

/** Each stands a little off the one beneath, and says which of how many it is. */
export function withInfoWindows(state: State, forms: readonly Form[]): State {
  const ids = forms.map(({ info }) => info?.id ?? 0).sort((first, second) => first - second);
  const placed = forms.map((form, step): Form => {
    const values = { number: ids.indexOf(form.info?.id ?? 0) + 1, count: forms.length };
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

export function openInfo({ store }: Context, info: InfoState): void {
  const blank: Form = {
    kind: 'form',
    openedBy: 'info',
    extent: 'medium',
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
    withInfoWindows(state, [...infoWindows(state), formFor(state, blank, info)]),
  );
}

export function closeInfo({ store }: Context, id: number): void {
  store.update((state) =>
    withInfoWindows(
      state,
      infoWindows(state).filter(({ info }) => info?.id !== id),
    ),
  );
}

/** Also while its window is covered or aside. */
export function reviseInfo(
  { store }: Pick<Context, 'store'>,
  id: number,
  change: (info: InfoState) => Partial<InfoState>,
  focus?: string,
): void {
  store.update((state) => {
    const revised = <Own extends Window>(window: Own): Own | Form =>
      isInfoWindow(window) && window.info?.id === id
        ? formFor(state, window, { ...window.info, ...change(window.info) }, focus)
        : window;
    return { ...state, windows: state.windows.map(revised), aside: state.aside.map(revised) };
  });
}

/** What the modes for the inside are, for as long as nobody types others: files do not become runnable. */
function offeredInside(info: InfoState): { folders: string; files: string } {
  const touched = info.values.inside && (info.bits.set || info.bits.clear);
  const mode = touched ? parseOctal(infoOctal(info)) : undefined;
  return mode === undefined
    ? { folders: '', files: '' }
    : { folders: formatOctal(mode), files: formatOctal(mode & 0o666) };
}

function withValue(info: InfoState, name: string, value: string | boolean): InfoState {
  if (name.startsWith(linePrefix))
    return {
      ...info,
      toolTypes: info.toolTypes.with(Number(name.slice(linePrefix.length)), String(value)),
    };
  if (name.startsWith(bitPrefix)) {
    const bit = Number(name.slice(bitPrefix.length));
    const [set, clear] = [info.bits.set & ~bit, info.bits.clear & ~bit];
    const changed = {
      ...info,
      bits: value ? { set: set | bit, clear } : { set, clear: clear | bit },
    };
    return { ...changed, values: { ...info.values, octal: infoOctal(changed) } };
  }
  const values = { ...info.values, [name]: value };
  if (name !== 'octal') return { ...info, values };
  const mode = parseOctal(value);
  return {
    ...info,
    values,
    bits: mode === undefined ? { set: 0, clear: 0 } : { set: mode, clear: 0o7777 & ~mode },
  };
}

/** Takes over what has been typed or switched. */
export function takeChanges(context: Context): void {
  const form = formIn(context.store.state, 'info');
  const before = form?.info;
  if (!form || !before) return;
  const shown = formValues({ rows: rowsOf(before, context.store.state) });
  let info = before;
  for (const [name, value] of Object.entries(formValues(form)))
    if (value !== shown[name] && name in shown) info = withValue(info, name, value);
  const [offered, following] = [offeredInside(before), offeredInside(info)];
  for (const name of ['folders', 'files'] as const)
    if (info.values[name] === offered[name]) info = withValue(info, name, following[name]);
  const focused = form.rows[form.focus]?.name ?? '';
  const line = focused.startsWith(linePrefix)
    ? Number(focused.slice(linePrefix.length))
    : info.line;
  reviseInfo(context, before.id, () => ({ ...info, line }));
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** A button for the information window of a folder. */
    folderButton?(folder: Path): FormRow;
  }
}
