import { causeOf } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { type Field, fieldOf } from '../../state/field.ts';
import { type Form, type FormRow, formLines, formWidth } from '../../state/form.ts';
import type { State } from '../../state/state.ts';
import { openWindow, reviseWindow } from '../../state/windows.ts';
import { type Context, command, type Feature } from '../command.ts';
import { commonCompletion } from './prompt.ts';

export function openForm(
  { store }: Context,
  form: Omit<Form, 'kind' | 'focus' | 'lines' | 'room'> & Partial<Form>,
): void {
  store.update((state) =>
    openWindow(state, { kind: 'form', focus: 0, lines: [], room: 0, ...form }),
  );
}

/** The topmost form, even under a question. */
export function formIn({ windows }: State, purpose?: Form['purpose']): Form | undefined {
  const form = windows.findLast((window) => window.kind === 'form');
  return form?.kind === 'form' && (!purpose || form.purpose === purpose) ? form : undefined;
}

export function reviseForm(
  { store }: Context,
  change: (form: Form) => Partial<Form>,
  purpose?: Form['purpose'],
): void {
  const form = formIn(store.state, purpose);
  if (form) store.update((state) => reviseWindow(state, form, change(form)));
}

/** Reads a row's value. If that is refused, the row gets the focus and the form says why. */
export function checked<Value>(context: Context, name: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    reviseForm(context, ({ rows }) => ({
      complaint: causeOf(error),
      focus: Math.max(
        0,
        rows.findIndex((row) => row.name === name),
      ),
    }));
    throw error;
  }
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
    row.kind === 'text' ? { ...row, field: change(row.field), suggested: false } : row,
  );
}

function moveFocus(context: Context, where: 'next' | 'previous' | 'down' | 'up'): void {
  const step = where === 'next' || where === 'down' ? 1 : -1;
  reviseForm(context, (form) => {
    const lines = formLines(form, formWidth(context.store.state)).filter(
      ([cell]) => form.rows[cell?.index ?? 0]?.kind !== 'heading',
    );
    const stops = where === 'down' || where === 'up' ? lines : lines.flat().map((cell) => [cell]);
    const at = stops.findIndex((cells) => cells.some(({ index }) => index === form.focus));
    const x = stops[at]?.find(({ index }) => index === form.focus)?.x ?? 0;
    const cells = stops.at((at + step) % stops.length) ?? [];
    return { focus: (cells.findLast((cell) => cell.x <= x) ?? cells[0])?.index ?? 0 };
  });
  noteChange(context);
}

function change(context: Context, step: 1 | -1): void {
  changeFocused(context, (row) => {
    if (row.kind === 'switch') return { ...row, on: !row.on };
    if (row.kind !== 'choice') return row;
    const values = Object.keys(row.labels);
    return {
      ...row,
      chosen: values.at((values.indexOf(row.chosen) + step) % values.length) ?? row.chosen,
    };
  });
}

function focusedRow(state: State): FormRow | undefined {
  const form = formIn(state);
  return form?.rows[form.focus];
}

export const form: Feature = {
  name: 'form',
  title: phrase('In a form'),
  priority: 127,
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
        const typed =
          row?.kind === 'text' && row.completes && where === 'next' ? row.field.text : '';
        if (typed === '' || typed.endsWith('/')) return moveFocus(context, where);
        return commonCompletion(context, typed).then((text) =>
          text.length > typed.length
            ? editForm(context, () => fieldOf(text))
            : moveFocus(context, where),
        );
      },
    }),
    command({
      name: 'form-field',
      title: phrase('Go to a field of the form'),
      parameters: { number: integer(1, 999) },
      run(context, { number }) {
        reviseForm(context, ({ rows }) => ({ focus: clamp(number - 1, 0, rows.length - 1) }));
        noteChange(context);
      },
    }),
    command({
      name: 'form-accept',
      title: phrase('Accept the form, or press the button'),
      run({ store, next }) {
        const row = focusedRow(store.state);
        const run = row?.kind === 'button' ? row.run : formIn(store.state)?.submit;
        if (run) next(run);
      },
    }),
  ],
};

export const formChoice: Feature = {
  name: 'form-choice',
  title: phrase('On a switch, a choice or a button of a form'),
  priority: 127,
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
        if (focusedRow(context.store.state)?.kind !== 'button')
          change(context, how === 'left' ? -1 : 1);
        else if (how === 'press') context.next(['form-accept']);
        else moveFocus(context, how === 'left' ? 'previous' : 'next');
      },
    }),
  ],
};
