import { textWidth } from '../base/text-width.ts';
import { type Field, fieldOf } from './field.ts';

interface Labelled {
  readonly name: string;
  readonly label: string;
  readonly help?: string | undefined;
  /** Two such rows share a line. */
  readonly half?: boolean;
  /** Shown at the right edge. */
  readonly note?: string | undefined;
  readonly hidden?: boolean;
}

export type FormRow = Labelled &
  (
    | {
        readonly kind: 'text';
        readonly field: Field;
        readonly completes?: boolean;
        /** It holds a path that was offered, which a new one may replace. */
        readonly suggested?: boolean | undefined;
      }
    | { readonly kind: 'heading' }
    | { readonly kind: 'switch'; readonly on: boolean }
    | {
        readonly kind: 'choice';
        readonly labels: Readonly<Record<string, string>>;
        readonly chosen: string;
      }
    | { readonly kind: 'button'; readonly run: readonly [name: string, ...values: string[]] }
  );

/** Its commands run with the form still open, and read their values from it. */
export interface Form {
  readonly kind: 'form';
  readonly purpose: 'finder' | 'scan' | 'button';
  readonly title: string;
  readonly rows: readonly FormRow[];
  readonly focus: number;
  readonly submit: readonly [name: string, ...values: string[]];
  readonly onChange?: string;
  /** Text under the rows, and the lines kept free for it. */
  readonly lines: readonly string[];
  readonly room: number;
  /** In place of the help, until the next change. */
  readonly complaint?: string | undefined;
}

export type FormValues = Readonly<Record<string, string | boolean>>;

export function formValues({ rows }: Pick<Form, 'rows'>): FormValues {
  const valueIn = (row: FormRow): string | boolean => {
    if (row.kind === 'text') return row.field.text;
    return row.kind === 'choice' ? row.chosen : row.kind === 'switch' && row.on;
  };
  return Object.fromEntries(rows.map((row) => [row.name, valueIn(row)]));
}

export function withValues(rows: readonly FormRow[], values: Partial<FormValues>): FormRow[] {
  return rows.map((row) => {
    const value = values[row.name];
    if (value === undefined || row.kind === 'button' || row.kind === 'heading') return row;
    if (row.kind === 'switch') return { ...row, on: Boolean(value) };
    return row.kind === 'text'
      ? { ...row, field: fieldOf(String(value)), suggested: row.completes }
      : { ...row, chosen: String(value) };
  });
}

export interface Cell {
  readonly index: number;
  readonly x: number;
  readonly width: number;
}

/** Where the rows stand. Buttons run on like words. */
export function formLines({ rows }: Form, width: number): Cell[][] {
  const lines: Cell[][] = [];
  for (const [index, row] of rows.entries()) {
    if (row.hidden) continue;
    const own =
      row.kind === 'button'
        ? Math.min(width, textWidth(row.label) + 3)
        : row.half
          ? width >> 1
          : width;
    const last = lines.at(-1)?.at(-1);
    const x = last ? last.x + last.width : width;
    const alike = last && (rows[last.index]?.kind === 'button') === (row.kind === 'button');
    if (alike && x + own <= width) lines.at(-1)?.push({ index, x, width: own });
    else lines.push([{ index, x: 0, width: own }]);
  }
  return lines;
}

/** Inside the frame. */
export function formWidth({ size }: { size: { width: number } }): number {
  return Math.max(1, Math.min(96, size.width - (size.width > 40 ? 6 : 2)));
}
