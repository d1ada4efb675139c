// Searching folders as they are now.
import type { Path } from '../base/path.ts';
import type { Criteria } from './criteria.ts';
import { sweep } from './sweep.ts';
import type { Hit, Unreadable } from './visitors.ts';

/** One pass over a tree for all queries. It yields every few milliseconds, with or without hits. */
export function* searchFolder(
  top: Path,
  criteria: Criteria,
): Generator<{ hits: Hit[]; unreadable: Unreadable[] }> {
  for (const { found, unreadable } of sweep<Hit[]>(top, { search: criteria })) {
    yield { hits: found.flatMap(({ value }) => value), unreadable };
  }
}
