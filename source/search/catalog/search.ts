import type { Query } from '../../base/patterns/query.ts';
import { acceptsKind, type Criteria, hasBounds, isWithinBounds, queriesOf } from '../criteria.ts';
import { blockLength, mayHold } from './block.ts';
import type { Names, Volume } from './volume.ts';

/** Searching the names as one text is much quicker than testing each. */
function holding(names: Names, needle: string, count: number): number[] {
  const found: number[] = [];
  const { text } = names;
  for (let index = 0, at = text.indexOf(needle); at >= 0 && index < count; index++) {
    const { starts } = names;
    while (index < count - 1 && (starts[index + 1] ?? 0) <= at) index++;
    found.push(index);
    at = text.indexOf(needle, starts[index + 1]);
  }
  return found;
}

function matchesIn(volume: Volume, block: number, query: Query, matchCase: boolean): number[] {
  const signature = volume.signatureOf(block);
  const needles = query.needles.filter((needle) => mayHold(signature, needle));
  if (needles.length === 0) return [];
  const folded = volume.foldedNamesOf(block);
  const lists = needles.map((needle) => holding(folded, needle, volume.lengthOf(block)));
  const [only] = lists;
  const candidates =
    only && lists.length === 1
      ? only
      : [...new Set(lists.flat())].sort((first, second) => first - second);
  if (matchCase)
    return candidates.filter((index) =>
      query.accepts(query.prepare(volume.namesOf(block).at(index))),
    );
  return query.isPattern
    ? candidates.filter((index) => query.accepts(folded.at(index)))
    : candidates;
}

/** Yields every few blocks, for the caller to hand on what has been found, or to stop. */
export function* searchVolume(
  volume: Volume,
  criteria: Criteria,
  onHit: (query: number, entry: number) => void,
): Generator<void> {
  const queries = queriesOf(criteria);
  const picky = Boolean(criteria.only ?? (criteria.withoutIcons || hasBounds(criteria)));
  const qualifies = (entry: number): boolean => {
    const record = volume.recordAt(entry);
    const unwanted = criteria.withoutIcons && record.isIcon;
    return !unwanted && acceptsKind(criteria, record.kind) && isWithinBounds(criteria, record);
  };
  for (let block = 0; block < volume.blocks; block++) {
    for (const [number, query] of queries.entries()) {
      for (const index of matchesIn(volume, block, query, criteria.matchCase ?? false)) {
        const entry = block * blockLength + index;
        if (!picky || qualifies(entry)) onHit(number, entry);
      }
    }
    if (block % 8 === 7) yield;
  }
}
