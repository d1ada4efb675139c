import type { Role } from '../../settings/theme-file.ts';
import { type Field, fieldOf } from './field.ts';
import type { Figure } from './figure.ts';
import type { CommandName, Invocation } from './invocation.ts';

/** A list stands at the side of the body, and only these two scroll. */
export type Region = 'head' | 'side' | 'body' | 'foot';

interface Labelled {
  readonly name: string;
  readonly label: string;
  readonly help?: string | undefined;
  readonly region?: Region | undefined;
  /** Two such rows share a line. */
  readonly half?: boolean | undefined;
  /** Or as many as fit with this many cells each; one that `leads` begins a line. */
  readonly span?: number;
  readonly leads?: boolean;
  /** Dimmed, since this user may not change it. */
  readonly disabled?: boolean | undefined;
  /** Shown at the right edge. */
  readonly note?: string | undefined;
  readonly hidden?: boolean;
  /** What is wrong with its value. */
  readonly fault?: string | undefined;
  /** What Enter runs here, in place of submitting the form. */
  readonly run?: Invocation | undefined;
}

interface Typed {
  readonly field: Field;
  /** Shown while the field is empty. */
  readonly placeholder?: string | undefined;
}

export interface ListItem {
  readonly label: string;
  /** At the right edge. */
  readonly keys?: string | undefined;
}

export type FormRow = Labelled &
  (
    | (Typed & {
        readonly kind: 'text';
        readonly completes?: 'path' | 'program' | undefined;
        /** It holds a path that was offered, which a new one may replace. */
        readonly suggested?: boolean | undefined;
      })
    | (Typed & {
        readonly kind: 'list';
        readonly items: readonly ListItem[];
        readonly cursor: number;
        /** Of the form's width. */
        readonly share: number;
      })
    | { readonly kind: 'heading' }
    /** With a fraction, a gauge stands before its value. */
    | { readonly kind: 'fact'; readonly value: string; readonly fraction?: number }
    | { readonly kind: 'remark'; readonly look?: Role | undefined }
    | {
        readonly kind: 'switch';
        readonly on: boolean;
        /** It stands for several things, which differ. */
        readonly mixed?: boolean;
        /** Its box stands where the values of the fields do. */
        readonly aligned?: boolean;
      }
    | {
        readonly kind: 'choice';
        readonly labels: Readonly<Record<string, string>>;
        readonly chosen: string;
        /** All values are shown, like tabs. */
        readonly spread?: boolean;
      }
    | { readonly kind: 'button'; readonly run: Invocation }
  );

export function takesFocus(row: FormRow | undefined): boolean {
  return (
    row !== undefined && !row.hidden && !row.disabled && !/^(heading|remark|fact)$/.test(row.kind)
  );
}

/** Its commands run with the form still open, and read their values from it. */
export interface Form {
  readonly kind: 'form';
  /** The command under which a feature lists it among its windows. */
  readonly openedBy: CommandName;
  readonly figure?: Figure | undefined;
  /** For one of several windows: how many steps it stands off the middle, or off the corner. */
  readonly placing?: { readonly centred: boolean; readonly step: number };
  readonly title: string;
  readonly subtitle?: string | undefined;
  readonly footer?: string | undefined;
  /** A fixed size, in place of one that fits the rows. */
  readonly extent?: 'tall' | 'low' | 'medium' | undefined;
  readonly rows: readonly FormRow[];
  readonly focus: number;
  readonly top: number;
  readonly listTop: number;
  readonly submit: Invocation;
  readonly onChange?: CommandName;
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
    if (value === undefined) return row;
    if (row.kind === 'switch') return { ...row, on: Boolean(value) };
    if (row.kind === 'choice') return { ...row, chosen: String(value) };
    return row.kind === 'text'
      ? { ...row, field: fieldOf(String(value)), suggested: row.completes === 'path' }
      : row;
  });
}
