// Searching and measuring in archives and on servers.

import { causeOf } from '../base/errors.ts';
import { baseName, type Path, resolvePath } from '../base/path.ts';
import {
  contentsOf,
  eachAtOnce,
  type FileSystem,
  type Item,
  requireItem,
  walkTree,
} from '../file-systems/file-system.ts';
import { fileSystemAt } from '../file-systems/registry.ts';
import { type Entries, nameAt } from '../places/listing.ts';
import type { Order } from '../places/sort.ts';
import type { Call } from '../workers/protocol.ts';
import { streamTest } from './contents.ts';
import { acceptsKind, type Criteria, isWithinBounds, queriesOf } from './criteria.ts';
import { sortedHits } from './hits.ts';
import type { Count } from './usage/operations.ts';
import type { Hit, Unreadable } from './visitors.ts';

export interface FarFindings {
  readonly hits: Hit[];
  readonly unreadable: Unreadable[];
  /** What each hit is, where it cannot be looked up afterwards. */
  readonly items?: ReadonlyMap<Path, Item>;
}

export async function* searchTree(top: Path, criteria: Criteria): AsyncGenerator<FarFindings> {
  const [tree, queries] = [await fileSystemAt(top), queriesOf(criteria)];
  const unreadable: Unreadable[] = [];
  const hitsOf = ({ path, kind }: Item): Hit[] =>
    queries.flatMap((query, index) =>
      query.accepts(query.prepare(baseName(path))) ? [[index, path, kind] as const] : [],
    );
  const findings = (items: readonly Item[]): FarFindings => ({
    hits: items.flatMap(hitsOf),
    unreadable: unreadable.splice(0),
    items: new Map(items.map((item) => [item.path, item])),
  });
  const qualifies = (item: Item): boolean =>
    acceptsKind(criteria, item.kind) &&
    isWithinBounds(criteria, item) &&
    !(criteria.withoutIcons && item.kind === 'file' && /\.info$/i.test(item.path)) &&
    hitsOf(item).length > 0;
  // Contents are read last, so that an archive is unpacked only once.
  const unread: Item[] = [];
  for await (const { children } of walkTree(tree, top, (...failure) => unreadable.push(failure))) {
    const items = children.filter(qualifies);
    if (criteria.content) for (const item of items) unread.push(item);
    yield findings(criteria.content ? [] : items);
  }
  const holdsText = streamTest(criteria.content ?? ' ', criteria.matchCase ?? false);
  for await (const [item, chunks] of contentsOf(tree, unread)) {
    const holds = await holdsText(chunks).catch(
      (error: unknown) => void unreadable.push([item.path, causeOf(error)]),
    );
    yield findings(holds ? [item] : []);
  }
  yield findings([]);
}

async function count({ report }: Call<Count>, paths: readonly Path[]): Promise<Count> {
  const sum = { disk: 0, size: 0, files: 0, folders: 0, unreadable: 0 };
  const add = ({ kind, size }: Item): void => {
    sum[kind === 'folder' ? 'folders' : 'files']++;
    if (kind !== 'folder') sum.disk = sum.size += size;
  };
  let reported = performance.now();
  for (const path of paths) {
    const tree = await fileSystemAt(path);
    const item = await requireItem(tree, path, false);
    add(item);
    for await (const { children } of item.kind === 'folder'
      ? walkTree(tree, path, () => sum.unreadable++)
      : []) {
      children.forEach(add);
      if (performance.now() - reported < 80) continue;
      report(sum);
      reported = performance.now();
    }
  }
  return sum;
}

async function arrange(
  { path }: Call,
  { entries, order }: { entries: Entries; order: Order },
): Promise<Entries> {
  const tree: FileSystem = await fileSystemAt(path);
  const measures: number[] = [];
  const measured =
    order.sort === 'size' || order.sort === 'date' ? Array.from({ length: entries.length }) : [];
  await eachAtOnce(measured, async (_, index) => {
    const item = await tree.look(resolvePath(path, nameAt(entries, index)));
    measures[index] = (order.sort === 'size' ? item?.size : item?.modified) ?? 0;
  });
  return sortedHits(entries, order, (index) => measures[index] ?? 0);
}

export const farFinderOperations = { count, arrange };
