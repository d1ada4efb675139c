// What the workers do for direct searches and their results.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { currentMounts } from '../base/mounts.ts';
import { abbreviateHome, childPath, type Path } from '../base/path.ts';
import type { Entries } from '../places/listing.ts';
import { EntryCollector } from '../places/listing-builder.ts';
import type { Order } from '../places/sort.ts';
import type { Call } from '../workers/protocol.ts';
import { locateOn, type Traits } from './catalog/traits.ts';
import type { Criteria } from './criteria.ts';
import { arrangeHits, mostHits } from './hits.ts';
import { usualVolumeName } from './scan.ts';
import type { Hit } from './visitors.ts';
import { walkFolders } from './walk.ts';

export interface Findings {
  /** For each query. */
  readonly hits: readonly Entries[];
  readonly unreadable: readonly string[];
}

const reportInterval = 80;

/** `prefix` is what the names of the hits begin with. */
async function search(
  { path: top, report }: Call<Findings>,
  { criteria, prefix }: { criteria: Criteria; prefix: string },
): Promise<void> {
  const fresh = (): EntryCollector[] => criteria.queries.map(() => new EntryCollector());
  let [collectors, reported, count] = [fresh(), performance.now(), 0];
  const unreadable: string[] = [];
  const { length } = childPath(top, '');
  const send = (): void => {
    if (unreadable.length > 0 || collectors.some((collector) => collector.length > 0)) {
      report({
        hits: collectors.map((collector) => collector.finish()),
        unreadable: unreadable.splice(0),
      });
    }
    [collectors, reported] = [fresh(), performance.now()];
  };
  for await (const step of walkFolders<Hit[]>(top, { search: criteria })) {
    const hits = step.found.flatMap(({ value }) => value);
    for (const [query, path, kind] of hits)
      collectors[query]?.add(prefix + path.slice(length), kind);
    for (const [path, cause] of step.unreadable)
      unreadable.push(`${abbreviateHome(path)}: ${cause}`);
    count += hits.length;
    if (count < mostHits && performance.now() - reported < reportInterval) continue;
    send();
    if (count >= mostHits) throw new Refusal(message('The search has stopped at 2,000,000 hits'));
    await nextTurn();
  }
  send();
}

export const finderOperations = {
  search,

  arrange: (
    { path }: Call,
    input: { entries: Entries; order: Order; checks: boolean },
  ): Promise<Entries> => arrangeHits(path, input.entries, input.order, input.checks),

  /** For each volume, where it is on this mount. */
  locate({ path }: Call, volumes: readonly Traits[]): (Path | undefined)[] {
    const mount = currentMounts().find((own) => own.path === path);
    return volumes.map((traits) => mount && locateOn(mount, traits));
  },

  volumeName: ({ path }: Call): string => usualVolumeName(path),
};

declare module '../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof finderOperations> {}
}
