// Catalogs and lists of results, as places.

import { Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { offlinePath } from '../base/offline-path.ts';
import { type Path, resolvePath, rootPath } from '../base/path.ts';
import { isNative } from '../file-systems/registry.ts';
import { askVolumes } from '../file-systems/volumes.ts';
import { type CatalogPart, catalogAddress } from '../places/address.ts';
import type { Place } from '../places/place.ts';
import { callWorker } from '../workers/client.ts';
import type { CatalogSearch, Shelf } from './catalog/operations.ts';
import { callCatalogWorker } from './client.ts';
import { asPaths, joinEntries } from './hits.ts';
import type { Search } from './search.ts';

/** Up to this many hits are looked at again each time, to drop those that are gone. */
const mostChecked = 20_000;

/** Where each volume is now. Of two places, the one that it was scanned at is preferred. */
async function rootsOf(shelf: Shelf, signal: AbortSignal | undefined): Promise<Map<string, Path>> {
  const volumes = [...shelf.values()];
  const found = await askVolumes(
    async ({ path }, work) => [await callWorker('locate', path, volumes, work)],
    signal,
  );
  return new Map(
    Array.from(shelf, ([label, { root, name }], index) => {
      const places = found.flatMap((paths) => paths[index] ?? []);
      return [
        label,
        places.includes(root) || !isNative(root) ? root : (places[0] ?? offlinePath(name)),
      ];
    }),
  );
}

function describeRecorded(files: readonly Path[], prefix: string): Place['describe'] {
  return async (names, { onProgress }) => {
    const paths = names.map((name) => prefix + name);
    const found = await callCatalogWorker('describeRecorded', rootPath, { files, paths });
    onProgress?.(new Map(names.map((name, index) => [name, found[index] ?? null])));
  };
}

export function catalogPlace({ file, inner }: CatalogPart): Place {
  const prefix = inner && `${inner}/`;
  return {
    async list({ order }, { signal }) {
      // Cancelling would end the thread, and with it the open catalog.
      const { listing, shelf, stamp } = await callCatalogWorker('listRecorded', file, {
        inner,
        order,
      });
      const roots = await rootsOf(shelf, signal);
      const [label = '', ...steps] = inner.split('/');
      const root = roots.get(label);
      return {
        listing: {
          ...listing,
          roots: root ? new Map([['', resolvePath(root, ...steps)]]) : roots,
          folderPrefix: catalogAddress({ file, inner: prefix }),
        },
        partial: false,
        sources: new Map([[file, stamp]]),
      };
    },
    describe: describeRecorded([file], prefix),
  };
}

function recordedResults({ files, criteria }: CatalogSearch, list: number): Place {
  const own = { ...criteria, queries: criteria.queries.slice(list, list + 1) };
  return {
    async list({ order }, { signal }) {
      const { entries, shelf } = await callCatalogWorker(
        'listHits',
        rootPath,
        { files, criteria: own, order },
        { signal },
      );
      const homes = new Map(
        Array.from(shelf, ([label, { file, name }]) => [
          label,
          catalogAddress({ file, inner: name }),
        ]),
      );
      return {
        listing: { ...asPaths(entries), roots: await rootsOf(shelf, signal), homes },
        partial: false,
      };
    },
    describe: describeRecorded(files, ''),
  };
}

export function resultsPlace(search: Search | undefined, list: number): Place {
  if (!search) {
    const refuse = (): Promise<never> =>
      Promise.reject(new Refusal(message('These results are no longer kept')));
    return { list: refuse, describe: refuse };
  }
  const { source, running, stale } = search;
  if ('files' in source) return recordedResults(source, list);
  const { base, hits } = source;
  return {
    /** While hits stream in they keep the order in which they came, so that no row jumps. */
    async list({ order }, { signal }) {
      const found = joinEntries(hits[list] ?? []);
      const checks = stale || found.length <= mostChecked;
      const entries = running
        ? found
        : await callWorker('arrange', base, { entries: found, order, checks }, { signal });
      return { listing: { ...asPaths(entries), roots: new Map([['', base]]) }, partial: false };
    },
    async describe(names, { signal, onProgress }) {
      onProgress?.(await callWorker('describeChildren', base, names, { signal }));
    },
  };
}
