// Moves are written as `before` and `after`, so that the tables of a file keep their order.
import type { Table } from '../../settings/toml.ts';
import { defaultTypeId } from '../entry.ts';
import type { FileType } from '../file-type.ts';
import { type Origin, originOf } from './origin.ts';

const idsOf = (types: readonly FileType[]): string[] =>
  types.map(({ id }) => id).filter((id) => id !== defaultTypeId);

/** The most ids that are in the wanted order already: a longest rising subsequence. */
function settled(present: readonly string[], wanted: readonly string[]): Set<string> {
  interface Run {
    readonly id: string;
    readonly rank: number;
    readonly previous: Run | undefined;
  }
  const ranks = new Map(wanted.map((id, rank) => [id, rank]));
  const ends: Run[] = [];
  for (const id of present) {
    const rank = ranks.get(id) ?? -1;
    const length = ends.findLastIndex((end) => end.rank < rank) + 1;
    if (rank >= 0) ends[length] = { id, rank, previous: ends[length - 1] };
  }
  const ids = new Set<string>();
  for (let run = ends.at(-1); run; run = run.previous) ids.add(run.id);
  return ids;
}

const onlyMoves = ({ id, before, after, ...rest }: Table): boolean =>
  id !== undefined && (before ?? after) !== undefined && Object.keys(rest).length === 0;

/** The tables, with entries at their end that put the types in this order. */
export function withOrder(
  origin: Origin,
  tables: readonly Table[],
  types: readonly FileType[],
): Table[] {
  const wanted = idsOf(types);
  const settledIn = (type: readonly Table[]): Set<string> =>
    settled(idsOf(originOf(origin.shipped, { type }).types), wanted);
  const first = settledIn(tables);
  if (first.size === wanted.length) return [...tables];
  // Earlier moves of the same types would only pile up.
  const kept = tables.filter((table) => !onlyMoves(table) || first.has(table.id as string));
  const fixed = kept.length < tables.length ? settledIn(kept) : first;
  const isNew = ({ id }: Table): boolean =>
    !origin.sources.get(id as string)?.length && wanted.includes(id as string);
  const taken = new Set<Table>();
  const moves = wanted.flatMap((id, index) => {
    if (fixed.has(id)) return [];
    const own = kept.findLast(
      (table) => table.id === id && isNew(table) && !origin.tables.includes(table),
    );
    if (own) taken.add(own);
    const place =
      index > 0
        ? { after: wanted[index - 1] }
        : { before: wanted.find((other) => fixed.has(other)) };
    return { id, ...place, ...own };
  });
  return [...kept.filter((table) => !taken.has(table)), ...moves];
}
