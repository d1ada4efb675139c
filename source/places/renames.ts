import { carryFlags, type Listing, nameAt } from './listing.ts';
import type { Described, Place } from './place.ts';

/** New names by old ones. */
export type Renames = ReadonlyMap<string, string>;

/** Beyond these, looking for renames would cost more than a frame. */
const mostEntries = 100_000;
const mostNewNames = 200;

function namesOnlyIn(listing: Listing, other: Listing): string[] {
  const shared = carryFlags(other, new Uint8Array(other.length).fill(1), listing);
  const names: string[] = [];
  for (
    let index = shared.indexOf(0);
    index >= 0 && names.length < mostNewNames;
    index = shared.indexOf(0, index + 1)
  ) {
    names.push(nameAt(listing, index));
  }
  return names;
}

/** Which of the entries whose details are `known` have merely changed their names. */
export async function findRenames(
  place: Place,
  { before, after, known }: { before: Listing; after: Listing; known: Described },
  signal: AbortSignal,
): Promise<Renames> {
  const renames = new Map<string, string>();
  if (Math.max(before.length, after.length) > mostEntries) return renames;
  const gone = namesOnlyIn(before, after).filter((name) => known.get(name)?.identity);
  if (gone.length === 0) return renames;
  const onProgress = (found: Described): void => {
    for (const [name, details] of found) {
      const former = gone.find((old) => known.get(old)?.identity === details?.identity);
      if (former !== undefined) renames.set(former, name);
    }
  };
  await place.describe(namesOnlyIn(after, before), { signal, onProgress });
  return renames;
}
