// A page of the preferences is a list to choose from, and controls for what is chosen.

import type { Context } from '../../app/commands/command.ts';
import { fieldOf } from '../../app/state/field.ts';
import type { FormRow, ListItem } from '../../app/state/form.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { attempt } from '../../base/errors.ts';
import { message, type Phrase } from '../../base/messages.ts';
import { checkValue, flag, type ValueKind } from '../../base/value-kinds.ts';
import { isTable } from '../../settings/toml.ts';
import type { UserFile } from '../../settings/user-files.ts';
import type { Preferences } from './state.ts';

export type Control = FormRow & {
  /** Refuses a value that is wrong. */
  write?(value: string | boolean): Preferences;
  /** It puts other controls in view, so it must wait until these are right. */
  readonly navigates?: boolean;
};

export interface Entry extends ListItem {
  readonly key: string;
  /** Searched beside the label. */
  readonly words?: string;
}

export interface Page {
  readonly title: Phrase;
  readonly file: UserFile;
  readonly list?: {
    readonly share: number;
    readonly help: Phrase;
    readonly onEnter?: Invocation;
    readonly onDelete?: Invocation;
    /** Must be the same array for as long as nothing in it changes. */
    entries(context: Context, preferences: Preferences): readonly Entry[];
    /** Where choosing is itself the edit. */
    chosen?(preferences: Preferences): string;
    choose?(preferences: Preferences, key: string): Preferences;
  };
  controls(context: Context, preferences: Preferences): Control[];
  /** A page of the manual, and the text in it that `?` goes to. */
  topic(preferences: Preferences, control: string): readonly [page: string, text: string];
}

export interface FieldWords {
  readonly label: string;
  readonly help: string;
  /** The value that is not written. A switch without one has a third state. */
  readonly usual?: unknown;
  readonly half?: boolean | undefined;
  /** The items of its list hold no spaces, so these can part them. */
  readonly spaced?: boolean | undefined;
}

function textOf(value: unknown, spaced: boolean | undefined): string {
  if (isTable(value))
    return Object.entries(value)
      .map(([name, own]) => `${name}=${own}`)
      .join(', ');
  return [value ?? []].flat().join(spaced ? ' ' : ' | ');
}

function readText(kind: ValueKind<unknown>, { label, spaced }: FieldWords, text: string): unknown {
  const read = kind.fromText(text);
  if (!Array.isArray(read) || spaced) return checkValue(kind, label, read);
  // A bar in quotes is part of a byte test.
  const items = text.split(/\s\|(?:\s|$)(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((item) => item.trim());
  return (
    attempt(() => checkValue(kind, label, items.filter(Boolean))) ?? checkValue(kind, label, read)
  );
}

/** The control for a value of any kind. `write` gets nothing for the usual value or an empty field. */
export function fieldControl(
  name: string,
  kind: ValueKind<unknown>,
  words: FieldWords,
  value: unknown,
  write: (value: unknown) => Preferences,
): Control {
  const { label, help, usual, half, spaced } = words;
  const row = { name, label, help, half };
  const set = (own: unknown): Preferences => write(own === usual ? undefined : own);
  if (kind === flag && usual !== undefined)
    return { ...row, kind: 'switch', on: Boolean(value ?? usual), aligned: !half, write: set };
  if (kind === flag) {
    const labels = { '': message('either'), true: message('yes'), false: message('no') };
    return {
      ...row,
      kind: 'choice',
      labels,
      chosen: String(value ?? ''),
      write: (own) => write(own ? own === 'true' : undefined),
    };
  }
  if (kind.choices) {
    // Keys that look like numbers would be sorted to the front.
    const labels = Object.fromEntries(kind.choices.map((own) => [` ${own}`, message(own)]));
    return {
      ...row,
      kind: 'choice',
      labels,
      chosen: ` ${value ?? usual}`,
      write: (own) => set(String(own).trim()),
    };
  }
  return {
    ...row,
    kind: 'text',
    field: fieldOf(textOf(value, spaced)),
    write(typed) {
      const text = String(typed).trim();
      return write(text === '' ? undefined : readText(kind, words, text));
    },
  };
}

/** Label, help, and the rest of what `fieldControl` needs. */
export type FieldTable<Name extends string> = Partial<
  Record<Name, readonly [Phrase, Phrase, Omit<FieldWords, 'label' | 'help'>?]>
>;

export function tableControls<Name extends string>(
  table: FieldTable<Name>,
  kinds: Readonly<Record<Name, ValueKind<unknown>>>,
  values: Partial<Record<Name, unknown>>,
  write: (name: Name, value: unknown) => Preferences,
): Control[] {
  const entries = Object.entries(table) as [Name, NonNullable<FieldTable<Name>[Name]>][];
  return entries.map(([name, [label, help, more]]) =>
    fieldControl(
      name,
      kinds[name],
      { label: message(label), help: message(help), ...more },
      values[name],
      (value) => write(name, value),
    ),
  );
}
