import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { ValueKind } from '../base/value-kinds.ts';
import type { ConfigFile } from '../settings/config-file.ts';
import { parseStyle } from '../settings/style-words.ts';
import { isTable, type Table } from '../settings/toml.ts';
import { type ActionEntry, actionFields, checkField, type TypeEntry, typeFields } from './entry.ts';
import { compileTests, namePattern } from './file-type.ts';

export function tablesOf(name: string, value: unknown): Table[] {
  if (Array.isArray(value) && value.every(isTable)) return value;
  throw new Refusal(message('Each entry begins with [[{name}]]', { name }));
}

/** Nothing if a field is wrong: with one test or option missing, an entry would do the wrong thing. */
export function readFields<Entry extends object>(
  file: ConfigFile,
  at: readonly string[],
  table: Table,
  kinds: Readonly<Record<string, ValueKind<unknown>>>,
  check: (field: Entry) => void,
): Entry | undefined {
  const entry = {};
  for (const [name, value] of Object.entries(table)) {
    file.guard([...at, name], () => {
      const field = { [name]: checkField(kinds, name, value) };
      check(field as Entry);
      Object.assign(entry, field);
    });
  }
  return Object.keys(entry).length === Object.keys(table).length ? (entry as Entry) : undefined;
}

export function checkTypeField(field: TypeEntry): void {
  compileTests(field);
  parseStyle(field.color ?? '');
}

export function checkActionField({ pattern, run = '' }: ActionEntry): void {
  if (pattern) namePattern(pattern);
  if (/(?<![$\\])\{[sndpq];[^}]*$/.test(run))
    throw new Refusal(message('A question lacks its closing brace'));
}

export function readAction(file: ConfigFile, at: readonly string[], table: Table): ActionEntry[] {
  const action = readFields<ActionEntry>(file, at, table, actionFields, checkActionField);
  const actions: ActionEntry[] = [];
  file.guard(at, () => {
    if (!action) return;
    if (
      !action.id &&
      !(action.label && (action.run || action.command || action.ask || action.remove))
    ) {
      throw new Refusal(message('An action needs a label, and one of run, command and ask'));
    }
    actions.push(action);
  });
  return actions;
}

export type Positions = Map<TypeEntry | ActionEntry, readonly string[]>;

/** The entries of a file in Topaz's own format. `positions` gets the key of each, and of each action. */
export function readTypesFile(file: ConfigFile, positions: Positions = new Map()): TypeEntry[] {
  const entries: TypeEntry[] = [];
  for (const [key, value] of Object.entries(file.data)) {
    file.guard([key], () => {
      if (key !== 'type')
        throw new Refusal(message('Each entry begins with [[{name}]]', { name: 'type' }));
      for (const [index, { action: actions = [], ...table }] of tablesOf('type', value).entries()) {
        const at = ['type', String(index)];
        file.guard(at, () => {
          const entry = readFields<TypeEntry>(file, at, table, typeFields, checkTypeField);
          const action = tablesOf('type.action', actions).flatMap((one, number) => {
            const key = [...at, 'action', String(number)];
            const read = readAction(file, key, one);
            for (const own of read) positions.set(own, key);
            return read;
          });
          if (!entry) return;
          if (!entry.id && !entry.name) throw new Refusal(message('A type needs a name'));
          const whole = { ...entry, action };
          entries.push(whole);
          positions.set(whole, at);
        });
      }
    });
  }
  return entries;
}
