// Turns an edited list of types into the least change to the user's file that gives that list.
import { sameData, withKey } from '../../settings/merge-data.ts';
import type { Table } from '../../settings/toml.ts';
import { actionFields, idFrom, structuralFields, typeFields } from '../entry.ts';
import type { Action, FileType } from '../file-type.ts';
import { actionId, mergeActions, withoutDeed } from '../merge.ts';
import { withOrder } from './ordering.ts';
import { type Origin, originOf, positionOf, type Source } from './origin.ts';

const plainFields = (fields: object): string[] =>
  Object.keys(fields).filter((name) => !structuralFields.includes(name));
const [ofType, ofAction] = [plainFields(typeFields), [...plainFields(actionFields), 'remove']];

/** The `written` table, changed to make `wanted` of `base`. What is right stays as it was spelt. */
function overlay(written: Table, base: Table, wanted: Table, names: readonly string[]): Table {
  const table = names.reduce((own, name) => {
    if (sameData([written[name]].flat(), [wanted[name]].flat()) && name in written) return own;
    return withKey(own, name, sameData(base[name], wanted[name]) ? undefined : wanted[name]);
  }, written);
  const unset = names.filter((name) => base[name] !== undefined && wanted[name] === undefined);
  return withKey(table, 'unset', unset.length > 0 ? unset : undefined);
}

function actionTable(written: Table, base: Action | undefined, wanted: Action): Table {
  const { id, label, run, command, ask } = wanted;
  const idIsImplied = !base && id === idFrom(label) && label !== id && (run || command || ask);
  const start = idIsImplied ? written : { id, ...withKey(written, 'id', id) };
  const table = overlay(start, base ?? { label: id }, wanted, ofAction);
  return base && (table.run || table.command)
    ? overlay(start, withoutDeed(base), wanted, ofAction)
    : table;
}

function withActions(
  origin: Origin,
  table: Table,
  source: Source | undefined,
  base: readonly Action[],
  wanted: readonly Action[],
): Table {
  const entries = source?.entry.action ?? [];
  const known = new Map(base.map((action) => [action.id, action]));
  const added = mergeActions(base, entries).filter(({ id }) => !known.has(id));
  const idAt = new Map(
    entries.map((entry) => [
      positionOf(origin, entry),
      known.has(actionId(entry)) ? actionId(entry) : added.shift()?.id,
    ]),
  );
  const waiting = new Map([
    ...base.map((action): [string, Action] => [action.id, { ...action, remove: true }]),
    ...wanted.map((action): [string, Action] => [action.id, action]),
  ]);
  const order = { own: [] as string[], all: wanted.map(({ id }) => id) };
  const take = (id: string | undefined, written: Table): Table[] => {
    const action = waiting.get(id ?? '');
    if (!action) return [];
    waiting.delete(action.id);
    const own = actionTable(written, known.get(action.id), action);
    if (!known.has(action.id)) order.own.push(action.id);
    return known.has(action.id) && Object.keys(own).length === 1 ? [] : [own];
  };
  // What could not be read has no id, and stays.
  const kept = ((table.action ?? []) as Table[]).flatMap((written, position) =>
    idAt.has(position) ? take(idAt.get(position), written) : [written],
  );
  const tables = [...kept, ...[...waiting.keys()].flatMap((id) => take(id, {}))];
  const natural = [...order.own, ...known.keys()].filter((id) => order.all.includes(id));
  const ordered = withKey(table, 'order', sameData(natural, order.all) ? undefined : order.all);
  return withKey(ordered, 'action', tables.length > 0 ? tables : undefined);
}

/** `base` is the type without this table. */
function typeTable(
  origin: Origin,
  written: Table,
  source: Source | undefined,
  base: FileType | undefined,
  wanted: FileType,
): Table {
  const { id, name, actions } = wanted;
  const start =
    source && !base && id === idFrom(name) ? written : { id, ...withKey(written, 'id', id) };
  const table = overlay(start, base ?? (start.id ? { name: id } : {}), wanted, ofType);
  return withActions(origin, table, source, base?.actions ?? [], actions);
}

/** A type that was given an id of its own for editing has it written only if the edit needs it. */
function withoutNeedlessIds(origin: Origin, tables: Table[]): Table[] {
  const written = new Map(
    origin.tables.map((table, at) => [table, (origin.data.type as Table[])[at]]),
  );
  const plain = tables.map((table) => written.get(table) ?? table);
  const typesOf = (type: Table[]): readonly FileType[] => originOf(origin.shipped, { type }).types;
  return sameData(plain, tables) || !sameData(typesOf(plain), typesOf(tables)) ? tables : plain;
}

/** The data of a types.toml that gives `types`. Without an edit, it is the very data that was read. */
export function typesData(origin: Origin, types: readonly FileType[]): Table {
  if (sameData(origin.types, types)) return origin.data;
  const tables: (Table | undefined)[] = [...origin.tables];
  const before = new Map(origin.types.map((type) => [type.id, type]));
  for (const type of types) {
    const known = before.get(type.id);
    before.delete(type.id);
    if (sameData(known, type)) continue;
    const source = origin.sources.get(type.id)?.at(-1);
    const position = source?.position ?? tables.length;
    const table = typeTable(
      origin,
      tables[position] ?? {},
      source,
      source ? source.former : known,
      type,
    );
    tables[position] = type.shipped && Object.keys(table).length === 1 ? undefined : table;
  }
  for (const { id, shipped } of before.values()) {
    for (const { position } of origin.sources.get(id) ?? []) tables[position] = undefined;
    if (shipped) tables.push({ id, remove: true });
  }
  const unanchored = (table: Table): Table =>
    ['before', 'after'].reduce(
      (own, key) => (before.has(own[key] as string) ? withKey(own, key, undefined) : own),
      table,
    );
  const left = tables.filter((table) => table !== undefined).map(unanchored);
  const ordered = withoutNeedlessIds(origin, withOrder(origin, left, types));
  return withKey(origin.data, 'type', ordered.length > 0 ? ordered : undefined);
}
