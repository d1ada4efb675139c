// Which tables of the user's file each type comes from, so that an edit can be written back there.
import { ConfigFile } from '../../settings/config-file.ts';
import type { Table } from '../../settings/toml.ts';
import type { ActionEntry, TypeEntry } from '../entry.ts';
import type { FileType } from '../file-type.ts';
import { withUserTypes } from '../merge.ts';
import { type Positions, readTypesFile } from '../types-file.ts';

/** A table that was read, and the type as it was before. */
export interface Source {
  readonly position: number;
  readonly entry: TypeEntry;
  readonly former: FileType | undefined;
}

export interface Origin {
  readonly shipped: readonly FileType[];
  readonly data: Table;
  /** With those that could not be read. */
  readonly tables: readonly Table[];
  /** In order, with Default last and no id twice. */
  readonly types: readonly FileType[];
  readonly sources: ReadonlyMap<string, readonly Source[]>;
  readonly positions: Positions;
}

export function freeId(wanted: string, isTaken: (id: string) => boolean): string {
  let id = wanted;
  for (let number = 2; isTaken(id); number++) id = `${wanted}-${number}`;
  return id;
}

export function positionOf(
  { positions }: Pick<Origin, 'positions'>,
  entry: TypeEntry | ActionEntry,
): number {
  return Number(positions.get(entry)?.at(-1));
}

export function originOf(shipped: readonly FileType[], data: Table): Origin {
  const positions: Positions = new Map();
  const entries = readTypesFile(ConfigFile.holding(data), positions);
  const chains = new Map<FileType | undefined, Source[]>();
  const merged = withUserTypes(shipped, entries, (entry, former, type) => {
    const source = { position: positionOf({ positions }, entry), entry, former };
    chains.set(type, [...(chains.get(former) ?? []), source]);
  });
  const tables: Table[] =
    entries.length > 0 || Array.isArray(data.type) ? [...(data.type as Table[])] : [];
  const sources = new Map<string, Source[]>();
  const inUse = new Set([...shipped, ...merged].map(({ id }) => id));
  const taken = new Set(merged.filter((type) => type.shipped).map(({ id }) => id));
  // Types that have only a name may come to share an id, which could not be moved apart.
  const types = merged.map((type) => {
    const chain = chains.get(type) ?? [];
    const id =
      !type.shipped && taken.has(type.id) ? freeId(type.id, (own) => inUse.has(own)) : type.id;
    taken.add(id);
    inUse.add(id);
    sources.set(id, chain);
    if (id === type.id) return type;
    for (const { position } of chain) tables[position] = { ...tables[position], id };
    return { ...type, id };
  });
  const last = ({ id }: FileType): number => Number(id === 'default');
  types.sort((first, second) => last(first) - last(second));
  return { shipped, data, tables, types, sources, positions };
}
