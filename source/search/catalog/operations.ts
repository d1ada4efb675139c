// What the worker that keeps catalogs open does. Paths in a catalog begin with a volume's label.
import { writeAtomically } from '../../base/atomic-write.ts';
import { attempt, isMissing, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path } from '../../base/path.ts';
import { stampOf } from '../../file-systems/local/describe.ts';
import { catalogName } from '../../places/catalog-files.ts';
import type { Entries, Listing } from '../../places/listing.ts';
import { EntryCollector, reorder, withWidth } from '../../places/listing-builder.ts';
import type { Details } from '../../places/place.ts';
import { type Order, sortEntries } from '../../places/sort.ts';
import { follow } from '../../workers/follow.ts';
import type { Call } from '../../workers/protocol.ts';
import type { Criteria } from '../criteria.ts';
import { mostHits, sortedHits } from '../hits.ts';
import { type ExportFormat, exportCatalog } from './export.ts';
import { readCatalog, type VolumeFacts } from './file.ts';
import { entryNamed, folderAt, type Labelled, labelledVolumes } from './open-catalogs.ts';
import { searchVolume } from './search.ts';
import type { Volume } from './volume.ts';

export interface CatalogSearch {
  readonly files: readonly Path[];
  readonly criteria: Criteria;
}

/** The volumes that a listing has entries of, by their labels. */
export type Shelf = ReadonlyMap<string, VolumeFacts & { readonly file: Path }>;

function volumesIn(
  { remote }: Call,
  files: readonly Path[],
  onFault?: (cause: string) => void,
): Map<string, Labelled> {
  // A thread must hand a catalog on a server over to a helper process. A missing one is refused below.
  for (const file of remote ? [] : files) {
    try {
      follow(file);
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
  }
  return labelledVolumes(files, onFault);
}

function shelfOf(volumes: Iterable<[string, Labelled]>): Shelf {
  return new Map(
    Array.from(volumes, ([label, { file, volume }]) => [label, { ...volume.facts, file }]),
  );
}

function detailsAt(volume: Volume, steps: readonly string[]): Details | null {
  const name = steps.at(-1);
  const plain = { mode: 0, owner: '', readable: true, recorded: true };
  if (name === undefined) {
    return {
      ...plain,
      kind: 'folder',
      size: 0,
      total: volume.facts.bytes,
      modified: volume.facts.scanned,
    };
  }
  const folder = folderAt(volume, steps.slice(0, -1));
  const entry = entryNamed(volume, folder, name);
  if (entry === undefined) return null;
  const { kind, size, modified } = volume.recordAt(entry);
  const inner = folder.folders.get(name);
  return {
    ...plain,
    kind,
    size,
    modified,
    total: inner === undefined ? undefined : kind === 'file' ? size : volume.totalOf(inner),
  };
}

function listRecorded(
  call: Call,
  { inner, order }: { inner: string; order: Order },
): { listing: Listing; shelf: Shelf; stamp: string } {
  const stamp = attempt(() => stampOf(call.path)) ?? '';
  const volumes = labelledVolumes([call.path]);
  const [label = '', ...steps] = inner.split('/');
  const collector = new EntryCollector();
  const measures: number[] = [];
  const note = (size: number, time: number): unknown =>
    measures.push(order.sort === 'size' ? size : time);
  const { volume } = volumes.get(label) ?? {};
  if (volume) {
    const folder = folderAt(volume, steps);
    for (let [entry, end] = volume.entriesOf(folder.number); entry < end; entry++) {
      const [name, { kind, size, modified }] = [volume.nameAt(entry), volume.recordAt(entry)];
      const child = folder.folders.get(name);
      // An archive whose members were scanned is entered like a folder.
      collector.add(name, child === undefined ? kind : 'folder');
      note(child === undefined || kind === 'file' ? size : volume.totalOf(child), modified);
    }
  } else if (inner === '') {
    for (const [
      name,
      {
        volume: { facts },
      },
    ] of volumes) {
      collector.add(name, 'folder');
      note(facts.bytes, facts.scanned);
    }
  } else throw new Refusal(message('The catalog has no volume "{name}"', { name: label }));
  const entries = collector.finish();
  const listing = withWidth(
    reorder(
      entries,
      sortEntries(entries, order, (index) => measures[index] ?? 0),
    ),
    () => 0,
  );
  return {
    listing,
    stamp,
    shelf: shelfOf([...volumes].filter(([name]) => inner === '' || name === label)),
  };
}

function eachHit(
  call: Call,
  { files, criteria, onFault }: CatalogSearch & { onFault?: (cause: string) => void },
  onHit: (query: number, label: string, volume: Volume, entry: number) => void,
): Map<string, Labelled> {
  const volumes = volumesIn(call, files, onFault);
  for (const [label, { volume }] of volumes) {
    for (const _ of searchVolume(volume, criteria, (query, entry) =>
      onHit(query, label, volume, entry),
    ));
  }
  return volumes;
}

export const catalogOperations = {
  listRecorded,

  describeRecorded(
    call: Call,
    { files, paths }: { files: readonly Path[]; paths: readonly string[] },
  ): (Details | null)[] {
    const volumes = volumesIn(call, files);
    return paths.map((path) => {
      const [label = '', ...steps] = path.split('/');
      const { volume } = volumes.get(label) ?? {};
      return (volume && attempt(() => detailsAt(volume, steps))) ?? null;
    });
  },

  /** The number of hits for each query, and the first paths for one of them. */
  countHits(
    call: Call,
    search: CatalogSearch & { shown: number; most: number },
  ): { counts: number[]; first: string[]; faults: string[] } {
    const counts = search.criteria.queries.map(() => 0);
    const [first, faults]: [string[], string[]] = [[], []];
    eachHit(
      call,
      { ...search, onFault: (cause) => faults.push(cause) },
      (query, label, volume, entry) => {
        counts[query] = (counts[query] ?? 0) + 1;
        if (query === search.shown && first.length < search.most)
          first.push(`${label}/${volume.pathAt(entry)}`);
      },
    );
    return { counts, first, faults };
  },

  listHits(
    call: Call,
    search: CatalogSearch & { order: Order },
  ): { entries: Entries; shelf: Shelf } {
    const { order } = search;
    const [collector, labels] = [new EntryCollector(), new Set<string>()];
    const measures: number[] = [];
    const volumes = eachHit(call, search, (_, label, volume, entry) => {
      if (collector.length === mostHits) return;
      const { kind, size, modified } = volume.recordAt(entry);
      collector.add(`${label}/${volume.pathAt(entry)}`, kind);
      labels.add(label);
      if (order.sort === 'size' || order.sort === 'date')
        measures.push(order.sort === 'date' ? modified : kind === 'folder' ? 0 : size);
    });
    const entries = sortedHits(collector.finish(), order, (index) => measures[index] ?? 0);
    return { entries, shelf: shelfOf([...volumes].filter(([label]) => labels.has(label))) };
  },

  /** None for a catalog that is yet to be made. */
  volumeNames: (_: Call, file: Path): string[] =>
    readCatalog(file, true).map(({ facts }) => facts.name),

  async exportTo(
    call: Call,
    { file, name, format }: { file: Path; name: string; format: ExportFormat },
  ): Promise<void> {
    const volumes = Array.from(volumesIn(call, [file]).values(), ({ volume }) => volume);
    await writeAtomically(
      childPath(call.path, name),
      exportCatalog(catalogName(file), volumes, format),
      0o666,
    );
  },
};

declare module '../../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof catalogOperations> {}
}
