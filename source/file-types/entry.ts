import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { withSuggestion } from '../base/suggest.ts';
import {
  checkValue,
  choice,
  flag,
  integer,
  listOf,
  text,
  type ValueKind,
  type ValueOf,
} from '../base/value-kinds.ts';

// The fields of `types.toml`, which docs/file-types.md explains. Importers produce the same.

const texts = listOf(text);

export const actionFields = {
  id: text,
  label: text,
  key: text,
  icon: text,
  run: text,
  command: text,
  ask: flag,
  mode: choice('terminal', 'layer', 'detach'),
  output: text,
  pause: flag,
  folder: text,
  nice: integer(-20, 19),
  confirm: flag,
  on: choice('files', 'folders', 'both'),
  pattern: text,
  executable: flag,
  packed: flag,
  must_exist: flag,
  dismissed: choice('cancel', 'empty'),
  display: flag,
  programs: texts,
  remove: flag,
  unset: texts,
  // Kept from Amiga files, where it has a meaning.
  stack: integer(0, 2 ** 31),
  priority: integer(-128, 128),
  unquoted: flag,
  image: text,
};

export const typeFields = {
  id: text,
  name: text,
  aliases: texts,
  parent: text,
  icon: text,
  nerd_icon: text,
  color: text,
  suffix: texts,
  pattern: text,
  hint: flag,
  bytes: texts,
  search: texts,
  content: texts,
  mime: texts,
  interpreter: texts,
  is: texts,
  subtype: flag,
  needs: choice('any', 'two', 'all'),
  ignore_case: flag,
  menu_title: text,
  before: text,
  after: text,
  remove: flag,
  unset: texts,
  order: texts,
  // Kept from Amiga files.
  image: text,
};

/** These say how an entry lies over others, and are no part of what it describes. */
export const structuralFields = ['id', 'before', 'after', 'remove', 'unset', 'order'];

type Fields<Kinds> = { readonly [Name in keyof Kinds]?: ValueOf<Kinds[Name]> };

export type ActionEntry = Fields<typeof actionFields>;
export type TypeEntry = Fields<typeof typeFields> & { readonly action?: readonly ActionEntry[] };

export const defaultTypeId = 'default';

/** The id of an entry that gives none. */
export function idFrom(name: string): string {
  return (
    name
      .toLowerCase()
      .replace(/[^\p{L}\d+#]+/gu, '-')
      .replace(/^-|-$/g, '') || name
  );
}

/** A list of one may be written without brackets. */
export function checkField(
  kinds: Readonly<Record<string, ValueKind<unknown>>>,
  name: string,
  value: unknown,
): unknown {
  const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
  if (kind)
    return checkValue(kind, name, kind === texts && typeof value === 'string' ? [value] : value);
  throw new Refusal(
    withSuggestion(message('There is no field "{name}"', { name }), name, Object.keys(kinds)),
  );
}

/** Of the action that the preferences' easy mode puts first. */
export const chosenId = 'chosen';
