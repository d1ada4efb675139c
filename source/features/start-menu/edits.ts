// Changes to Start, as changes to what the user's file holds, so that they apply to any later state of it.

import { idFrom } from '../../file-types/entry.ts';
import { withKey } from '../../settings/merge-data.ts';
import { type Table, tablesIn } from '../../settings/toml.ts';
import { type FieldName, mainGroup } from './menu.ts';
import { idOf, shippedStart } from './menu-file.ts';

export type StartEdit = (data: Table) => Table;
/** A field without a value is taken away. */
export type Changes = { readonly [Name in FieldName]?: unknown };

const orderIn = ({ order }: Table): unknown[] => (Array.isArray(order) ? order : []);
const shippedItem = (id: string): Table | undefined =>
  shippedStart().item.find((item) => item.id === id) as Table | undefined;

function withList(data: Table, key: string, list: readonly unknown[]): Table {
  return withKey(data, key, list.length > 0 ? list : undefined);
}

function changed(table: Table, id: string, changes: Changes): Table {
  const usual: Table = { in: mainGroup, ...shippedItem(id) };
  const fields = Object.entries(changes).reduce((own, [name, value]) => {
    const wanted = value ?? (name in usual ? '' : undefined);
    return withKey(own, name, wanted === usual[name] ? undefined : wanted);
  }, table);
  return idOf(fields) === id ? fields : { id, ...fields };
}

/** Changes an item's table, or adds one. */
export function changeItem(id: string, changes: Changes): StartEdit {
  return (data) => {
    const tables = tablesIn(data.item);
    const at = tables.findIndex((table) => idOf(table) === id);
    const table = changed(tables[at] ?? { id }, id, changes);
    const kept = Object.keys(table).length > 1 || !shippedItem(id) ? [table] : [];
    return withList(data, 'item', at < 0 ? [...tables, ...kept] : tables.toSpliced(at, 1, ...kept));
  };
}

/** A label alone would mean the shipped item of that name. */
export function addItem(wanted: Changes): StartEdit {
  return (data) => {
    const used = [mainGroup, ...[...tablesIn(data.item), ...shippedStart().item].map(idOf)];
    const stem = idFrom(String(wanted.label ?? wanted.list));
    let id = stem;
    for (let number = 2; used.includes(id); number++) id = `${stem}-${number}`;
    return changeItem(id, wanted)(data);
  };
}

export function removeItems(ids: readonly string[]): StartEdit {
  return (data) => {
    const kept = tablesIn(data.item).filter((table) => !ids.includes(idOf(table)));
    const removals = ids.filter(shippedItem).map((id) => ({ id, remove: true }));
    const order = orderIn(data).filter((id) => !ids.includes(String(id)));
    return withList(withList(data, 'order', order), 'item', [...kept, ...removals]);
  };
}

export function orderItems(ids: readonly string[]): StartEdit {
  return (data) =>
    withList(data, 'order', [...orderIn(data).filter((id) => !ids.includes(String(id))), ...ids]);
}
