import { causeOf } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { type Context, command, type KeyTable, optional } from '../commands/command.ts';
import { distanceOf } from '../state/cursor.ts';
import { type Field, fieldOf } from '../state/field.ts';
import { type Form, type FormRow, takesFocus } from '../state/form.ts';
import { type Cell, formLayout, formScroll } from '../state/form-layout.ts';
import type { CommandName } from '../state/invocation.ts';
import type { State } from '../state/state.ts';
import { openWindow, reviseWindow } from '../state/windows.ts';
import { commonCompletion } from './prompt.ts';

export function openForm(
  { store }: Context,
  form: Pick<Form, 'openedBy' | 'title' | 'rows' | 'submit'> & Partial<Form>,
): void {
  const blank = { kind: 'form', focus: 0, top: 0, listTop: 0, lines: [], room: 0 } as const;
  store.update((state) => openWindow(state, { ...blank, ...form }));
}

/** The topmost form, even under a question. */
export function formIn({ windows }: State, openedBy?: CommandName): Form | undefined {
  const form = windows.findLast((window) => window.kind === 'form');
  return form?.kind === 'form' && (!openedBy || form.openedBy === openedBy) ? form : undefined;
}

export function reviseForm(
  { store }: Context,
  change: (form: Form) => Partial<Form>,
  openedBy?: CommandName,
): void {
  const form = formIn(store.state, openedBy);
  if (!form) return;
  const revised = { ...form, ...change(form) };
  const scroll = formScroll(revised, formLayout(revised, store.state.size));
  store.update((state) => reviseWindow(state, form, { ...revised, ...scroll }));
}

/** Reads a row's value. If that is refused, the row gets the focus and the form says why. */
export function checked<Value>(context: Context, name: string, read: () => Value): Value {
  try {
    const value = read();
    return value instanceof Promise ? (value.catch(faultIn(context, name)) as Value) : value;
  } catch (error) {
    return faultIn(context, name)(error);
  }
}

/** For `catch`: shows the error at this row, and fails again. */
export function faultIn(context: Context, name: string): (error: unknown) => never {
  return (error) => {
    reviseForm(context, ({ rows }) => ({
      complaint: causeOf(error),
      focus: Math.max(
        0,
        rows.findIndex((row) => row.name === name),
      ),
    }));
    throw error;
  };
}

function changeFocused(context: Context, change: (row: FormRow) => FormRow): void {
  reviseForm(context, ({ rows, focus }) => ({
    rows: rows.map((row, index) => (index === focus ? change(row) : row)),
    complaint: undefined,
  }));
  noteChange(context);
}

function noteChange({ store, next }: Context): void {
  const { onChange } = formIn(store.state) ?? {};
  if (onChange) next([onChange]);
}

export function editForm(context: Context, change: (field: Field) => Field): void {
  changeFocused(context, (row) =>
    'field' in row ? { ...row, field: change(row.field), suggested: false } : row,
  );
}

export function focusedRow(state: State): FormRow | undefined {
  const form = formIn(state);
  return form?.rows[form.focus];
}

/** Puts a list's cursor on an item, or a choice on a value. */
function picked(row: FormRow, position: number): FormRow {
  if (row.kind === 'list') return { ...row, cursor: clamp(position, 0, row.items.length - 1) };
  return row.kind === 'choice'
    ? { ...row, chosen: Object.keys(row.labels)[position] ?? row.chosen }
    : row;
}

/** Moves by fields, or by lines within the column that has the focus. Only a single step wraps round. */
function moveFocus(context: Context, by: 'field' | 'line' | 'body-line', distance: number): void {
  reviseForm(context, (form) => {
    const { head, side, body, foot } = formLayout(form, context.store.state.size).lines;
    const hasFocus = (cells: readonly Cell[]): boolean =>
      cells.some(({ index }) => index === form.focus);
    const middle = side.some(hasFocus) || (side.length > 0 && head.some(hasFocus)) ? side : body;
    const lines = {
      field: form.rows.map((_, index) => [{ index, x: 0, width: 0 }]),
      line: [...head, ...middle, ...foot],
      'body-line': body.some(hasFocus) ? body : [],
    };
    const stops = lines[by]
      .map((cells) => cells.filter(({ index }) => takesFocus(form.rows[index])))
      .filter(({ length }) => length > 0);
    const at = stops.findIndex(hasFocus);
    const x = stops[at]?.find(({ index }) => index === form.focus)?.x ?? 0;
    const wanted = by === 'body-line' ? clamp(at + distance, 0, stops.length - 1) : at + distance;
    const cells = stops.at(wanted % stops.length) ?? [];
    return { focus: (cells.findLast((cell) => cell.x <= x) ?? cells[0])?.index ?? form.focus };
  });
  noteChange(context);
}

const scrolls = ['down', 'up', 'page-down', 'page-up'] as const;

function scroll(context: Context, where: (typeof scrolls)[number]): void {
  const { state } = context.store;
  const form = formIn(state);
  if (!form) return;
  const { listHeight, bodyHeight } = formLayout(form, state.size);
  const row = focusedRow(state);
  if (row?.kind !== 'list') moveFocus(context, 'body-line', distanceOf(where, bodyHeight));
  else changeFocused(context, () => picked(row, row.cursor + distanceOf(where, listHeight)));
}

function change(context: Context, step: 1 | -1): void {
  changeFocused(context, (row) => {
    if (row.kind === 'switch') return { ...row, on: !row.on };
    if (row.kind !== 'choice') return row;
    const values = Object.keys(row.labels);
    return picked(row, (values.indexOf(row.chosen) + step + values.length) % values.length);
  });
}

/** Tab completes for as long as there is something to choose from. */
async function completeOrMoveOn(
  context: Context,
  typed: string,
  isProgram: boolean,
): Promise<void> {
  const { common, all } = await commonCompletion(context, typed, isProgram);
  if (common.length > typed.length) editForm(context, () => fieldOf(common));
  else if (all.length < 2 || all.includes(typed)) return moveFocus(context, 'field', 1);
  if (all.length < 2) return;
  const text = all
    .slice(0, 30)
    .map((own) => /[^/]*\/?$/.exec(own)?.[0])
    .join('  ');
  context.store.set({ notice: { text, level: 'information' } });
}

export const form: KeyTable = {
  name: 'form',
  title: phrase('In a form'),
  inWindow: true,
  commands: [
    command({
      name: 'form-move',
      title: phrase('Move in the form'),
      parameters: { where: choice('next', 'previous', 'down', 'up') },
      variants: {
        next: phrase('Complete the path, or go to the next field'),
        previous: phrase('Previous field'),
        down: phrase('Down'),
        up: phrase('Up'),
      },
      run(context, { where }) {
        const row = focusedRow(context.store.state);
        if (where === 'down' || where === 'up')
          return row?.kind === 'list'
            ? scroll(context, where)
            : moveFocus(context, 'line', distanceOf(where, 1));
        const completes = row?.kind === 'text' && where === 'next' && row.completes;
        if (completes && /[^/]$/.test(row.field.text))
          return completeOrMoveOn(context, row.field.text, completes === 'program');
        return moveFocus(context, 'field', where === 'next' ? 1 : -1);
      },
    }),
    command({
      name: 'form-scroll',
      title: phrase('Scroll the list or the fields'),
      parameters: { where: choice(...scrolls) },
      variants: { 'page-down': phrase('A page down'), 'page-up': phrase('A page up') },
      run: (context, { where }) => scroll(context, where),
    }),
    command({
      name: 'form-line',
      title: phrase('Go to a line of the fields'),
      parameters: { number: integer(1, 999) },
      run(context, { number }) {
        reviseForm(context, (form) => {
          const cells = formLayout(form, context.store.state.size)
            .lines.body.slice(0, number)
            .flat();
          return {
            focus: cells.findLast(({ index }) => takesFocus(form.rows[index]))?.index ?? form.focus,
          };
        });
      },
    }),
    command({
      name: 'form-field',
      title: phrase('Go to a field of the form, and to an item in it'),
      parameters: { number: integer(1, 999), item: optional(integer(1, Number.MAX_SAFE_INTEGER)) },
      run(context, { number, item }) {
        reviseForm(context, ({ rows }) => ({ focus: clamp(number - 1, 0, rows.length - 1) }));
        changeFocused(context, (row) => (item ? picked(row, item - 1) : row));
      },
    }),
    command({
      name: 'form-accept',
      title: phrase('Accept the form, or press the button'),
      run({ store, next }) {
        const run = focusedRow(store.state)?.run ?? formIn(store.state)?.submit;
        if (run) next(run);
      },
    }),
  ],
};

export const formChoice: KeyTable = {
  name: 'form-choice',
  title: phrase('On a switch, a choice or a button of a form'),
  inWindow: true,
  commands: [
    command({
      name: 'form-change',
      title: phrase('Change the value'),
      parameters: { how: choice('press', 'right', 'left') },
      variants: {
        press: phrase('Change the value, or press the button'),
        right: phrase('Next value or button'),
        left: phrase('Previous value or button'),
      },
      run(context, { how }) {
        const step = how === 'left' ? -1 : 1;
        const row = focusedRow(context.store.state);
        const amongOthers = row?.kind === 'button' || (row?.span && how !== 'press');
        if (!amongOthers) change(context, step);
        else if (how === 'press') context.next(['form-accept']);
        else moveFocus(context, 'field', step);
      },
    }),
  ],
};
