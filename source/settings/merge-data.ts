// Comparing and merging what configuration files hold.
import { isTable, type Table } from './toml.ts';

/** In whatever order of keys. A key without a value is as good as none. */
export function sameData(first: unknown, second: unknown): boolean {
  if (Object.is(first, second)) return true;
  if (Array.isArray(first) && Array.isArray(second))
    return first.length === second.length && first.every((own, at) => sameData(own, second[at]));
  if (!isTable(first) || !isTable(second))
    return first instanceof Date && `${first}` === `${second}`;
  return Object.keys({ ...first, ...second }).every((key) => sameData(first[key], second[key]));
}

export function isTableList(value: unknown): value is Table[] {
  return Array.isArray(value) && value.length > 0 && value.every(isTable);
}

/** A table with one key set, or taken away. */
export function withKey(table: Table, key: string, value: unknown): Table {
  const entries = new Map(Object.entries(table));
  if (value === undefined) entries.delete(key);
  else entries.set(key, value);
  return Object.fromEntries(entries);
}

/** Tables by what they are called; one that repeats a name is numbered. */
export function byName(tables: readonly Table[]): Map<string, Table> {
  const [named, counts] = [new Map<string, Table>(), new Map<string, number>()];
  for (const table of tables) {
    const name = String(table.id ?? table.name ?? table.label);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    named.set(count > 1 ? `${name} (${count})` : name, table);
  }
  return named;
}

/** A file's data as it was read, and as it has been edited since. */
export interface Edit {
  readonly base: Table;
  readonly mine: Table;
}

/** Carries an edit over to `theirs`, which is what the file holds now. `clashes` are the keys that both changed. */
export function mergeData(
  edit: Edit,
  theirs: Table,
  winner: 'mine' | 'theirs',
): { data: Table; clashes: string[] } {
  const clashes: string[] = [];

  function mergeEach(sides: ReadonlyMap<string, unknown>[], path: string[]): [string, unknown][] {
    const [base, mine, other] = sides;
    return [...new Set([...(other?.keys() ?? []), ...(mine?.keys() ?? [])])]
      .map((key): [string, unknown] => [
        key,
        merge(base?.get(key), mine?.get(key), other?.get(key), [...path, key]),
      ])
      .filter(([, value]) => value !== undefined);
  }

  function merge(base: unknown, mine: unknown, other: unknown, path: string[]): unknown {
    if (sameData(base, mine) || sameData(mine, other)) return other;
    if (sameData(base, other)) return mine;
    const sides = [base, mine, other];
    if (isTable(mine) && isTable(other)) {
      const maps = sides.map((side) => new Map(Object.entries(isTable(side) ? side : {})));
      return Object.fromEntries(mergeEach(maps, path));
    }
    if (sides.every((side) => side === undefined || isTableList(side))) {
      const maps = sides.map((side) => byName(isTableList(side) ? side : []));
      return mergeEach(maps, path).map(([, table]) => table);
    }
    clashes.push(path.join('.'));
    return winner === 'mine' ? mine : other;
  }

  return { data: merge(edit.base, edit.mine, theirs, []) as Table, clashes };
}
