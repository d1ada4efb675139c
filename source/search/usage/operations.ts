// What the helper processes do to measure folders.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mountsToPass } from '../../base/mounts.ts';
import { childPath, type Path, parentPath } from '../../base/path.ts';
import { requireItem } from '../../file-systems/file-system.ts';
import type { Footprint } from '../../file-systems/local/system.ts';
import { type Named, namesOf } from '../../file-systems/local/walk.ts';
import { fileSystemAt, isNative } from '../../file-systems/registry.ts';
import type { EntryKind } from '../../places/listing.ts';
import type { Call } from '../../workers/protocol.ts';
import { measure, measureAll } from '../measure.ts';
import { footprintOf, namedOf, walkFolders } from '../walk.ts';
import { type Amount, Sum, type Tally, tallyOf } from './tally.ts';

export interface Count extends Amount {
  /** Folders that could not be read. */
  unreadable: number;
}

export interface UsageRow extends Amount {
  readonly name: string;
  readonly kind: EntryKind;
}

export interface Usage {
  readonly total: Count;
  /** The largest first. */
  readonly rows: readonly UsageRow[];
  /** How many smaller ones are not among them. */
  readonly omitted: number;
  readonly byExtension: ReadonlyMap<string, number>;
}

const reportInterval = 80;
const mostRows = 5000;

async function ownTally(path: Path, byType: boolean): Promise<Tally> {
  const item = await requireItem(await fileSystemAt(path), path, false);
  return tallyOf(
    parentPath(path),
    [namedOf(item)],
    [isNative(path) ? measure(path) : footprintOf(item)],
    byType,
  );
}

async function measureFolder(path: Path): Promise<[readonly Named[], (Footprint | undefined)[]]> {
  if (!isNative(path)) {
    const items = await (await fileSystemAt(path)).list(path);
    return [items.map(namedOf), items.map(footprintOf)];
  }
  const children = mountsToPass(false).has(path) ? [] : namesOf(path);
  return [children, measureAll(path, children)];
}

/** Adds up entries with all that is in them, and reports the count as it grows. */
class Counter {
  private readonly sum = new Sum();
  private readonly report: (count: Count) => void;
  private unreadable = 0;
  private reported = performance.now();

  constructor(report: (count: Count) => void) {
    this.report = report;
  }

  get count(): Count {
    return { ...this.sum.amount, unreadable: this.unreadable };
  }

  /** Gives `keep` each folder's tally, parents first, and each folder that cannot be read. */
  async add(top: Path, keep?: (path: Path, tally?: Tally) => void): Promise<void> {
    const own = await ownTally(top, false);
    this.sum.add(own);
    if (own.folders === 0 || mountsToPass(false).has(top)) return;
    for await (const { found, unreadable } of walkFolders<Tally>(top, {
      tally: keep ? 'by-extension' : 'total',
    })) {
      for (const { value } of found) {
        this.sum.add(value);
        keep?.(value.path, value);
      }
      for (const [path] of unreadable) keep?.(path);
      this.unreadable += unreadable.length;
      if (performance.now() - this.reported < reportInterval) continue;
      this.report(this.count);
      this.reported = performance.now();
      await nextTurn();
    }
  }

  noteUnreadable(): void {
    this.unreadable++;
  }
}

interface Branch {
  /** Nothing if it could not be read. */
  tally: Tally | undefined;
  folders: Path[];
}

/** The folders that have been measured, so that walking through them needs no new count. */
const tree = new Map<Path, Branch>();

function keep(path: Path, tally?: Tally): void {
  const siblings = path === parentPath(path) ? undefined : tree.get(parentPath(path))?.folders;
  siblings?.push(path);
  tree.set(path, { tally, folders: [] });
}

/** Returns the number of folders that could not be read. */
function addBranch(top: Path, sums: readonly Sum[]): number {
  let unreadable = 0;
  for (let waiting = [top], path = waiting.pop(); path; path = waiting.pop()) {
    const { tally, folders = [] } = tree.get(path) ?? {};
    if (tally) for (const sum of sums) sum.add(tally);
    else if (tree.has(path)) unreadable++;
    for (const folder of folders) waiting.push(folder);
  }
  return unreadable;
}

/** The folder itself is read anew each time, so what has been trashed from it drops out. */
async function usage({ path, report }: Call<Count>, afresh: boolean): Promise<Usage> {
  const counter = new Counter(report);
  if (afresh || !tree.get(path)?.tally) {
    tree.clear();
    await counter.add(path, keep);
  }
  const [children, footprints] = await measureFolder(path);
  const inner = children.flatMap(({ name, kind }) =>
    kind === 'folder' ? childPath(path, name) : [],
  );
  for (const folder of inner)
    if (!tree.has(folder)) await counter.add(folder, keep).catch(() => keep(folder));
  tree.set(path, { tally: tallyOf(path, children, footprints, true), folders: inner });

  const total = new Sum();
  total.add({ ...(await ownTally(path, true)), folders: 0 });
  let unreadable = 0;
  const rows = children.map((child, index): UsageRow => {
    const sums = [new Sum(), total] as const;
    const own = tallyOf(path, [child], [footprints[index]], true);
    for (const sum of sums) sum.add(own);
    if (child.kind === 'folder') unreadable += addBranch(childPath(path, child.name), sums);
    return { ...child, ...sums[0].amount };
  });
  rows.sort((first, second) => second.disk - first.disk || (first.name < second.name ? -1 : 1));
  return {
    total: { ...total.amount, unreadable },
    rows: rows.slice(0, mostRows),
    omitted: Math.max(0, rows.length - mostRows),
    byExtension: total.byExtension,
  };
}

export const usageOperations = {
  usage,

  /** No link is followed, not even one among the entries. */
  async count({ report }: Call<Count>, entries: readonly Path[]): Promise<Count> {
    const counter = new Counter(report);
    const chosen = new Set(entries);
    const isInside = (path: Path): boolean =>
      path !== parentPath(path) && (chosen.has(parentPath(path)) || isInside(parentPath(path)));
    for (const path of chosen)
      if (!isInside(path)) await counter.add(path).catch(() => counter.noteUnreadable());
    return counter.count;
  },
};

declare module '../../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof usageOperations> {}
}
