// New files and folders, and renaming one entry or many.

import { closeSync, openSync } from 'node:fs';
import { attempt, blame, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  isWithin,
  native,
  type Path,
  parentPath,
} from '../../base/path.ts';
import { statusOf } from '../disk/entries.ts';
import { likenessOf } from '../disk/likeness.ts';
import type { Rename } from '../job.ts';
import type { Moving } from '../journal/format.ts';
import { checkRenames, isRespelling } from '../renames.ts';
import { intoItself } from './copier.ts';
import { followerOf, withIconRenames } from './icons.ts';
import { put } from './put.ts';
import { refusalAt, resolveFolder, type Workshop } from './workshop.ts';

export function resolveEntry(workshop: Workshop, path: Path): Path {
  return childPath(resolveFolder(workshop, parentPath(path)), baseName(path));
}

export async function create(workshop: Workshop, wanted: Path, isFolder: boolean): Promise<void> {
  const { changes, probes } = workshop;
  const path = resolveEntry(workshop, wanted);
  if (attempt(() => statusOf(path))) throw refusalAt(wanted, message('It exists already'));
  const make = async (): Promise<void> => {
    await changes.ensureFolder(parentPath(path));
    if (await probes.substituteFor(path, isFolder))
      throw new Refusal(message('The destination does not take that name'));
    if (isFolder) return changes.makeFolder(path);
    await changes.stage(parentPath(path), async (staged) => {
      closeSync(openSync(native(staged), 'wx'));
      await changes.place({ step: 'make', to: path, likeness: likenessOf(staged) }, staged, {});
    });
  };
  await make().catch(blame(abbreviateHome(wanted)));
  changes.placed = path;
}

/** The first entry waits under a temporary name while the others move up. */
async function rotate(
  { changes, control, carrier }: Workshop,
  cycle: readonly Rename[],
): Promise<void> {
  const [first, ...others] = cycle;
  if (!first) return;
  const [from, to] = first;
  await control.attempt(from, () => {
    if (cycle.some((pair) => carrier.crosses(...pair))) {
      throw new Refusal(message('Entries on different disks cannot change places'));
    }
    const aside = changes.asideName(parentPath(from));
    const step = (subject: Path, source: Path, target: Path): Moving => ({
      step: 'move',
      from: source,
      to: target,
      likeness: likenessOf(subject),
    });
    return changes.renameTogether([
      step(from, from, aside),
      ...others.map(([source, target]) => step(source, source, target)),
      step(from, aside, to),
    ]);
  });
  control.progress.files += cycle.length;
}

async function moveTo(workshop: Workshop, [from, to]: Rename, icon?: Path): Promise<void> {
  const prepare = (): Promise<void> => {
    // If the entry has gone with its folder, that folder must not be made anew.
    statusOf(from);
    return workshop.changes.ensureFolder(parentPath(to));
  };
  if (await workshop.control.attempt(from, prepare))
    await put(workshop, { kind: 'move', merges: false }, from, to, icon);
}

async function renameAlone(workshop: Workshop, [from, to]: Rename): Promise<void> {
  if (isRespelling(from, to)) {
    for (const pair of withIconRenames(workshop, [[from, to]])) await rotate(workshop, [pair]);
    return;
  }
  if (isWithin(parentPath(to), from)) throw refusalAt(from, intoItself());
  await moveTo(workshop, [from, to], followerOf(from));
}

export async function rename(workshop: Workshop, wanted: readonly Rename[]): Promise<void> {
  const { control } = workshop;
  const named = wanted.map(
    ([from, to]): Rename => [resolveEntry(workshop, from), resolveEntry(workshop, to)],
  );
  const [only] = named;
  if (only && named.length === 1) return renameAlone(workshop, only);
  checkRenames(named);
  const renames = withIconRenames(workshop, named);
  control.progress.totalFiles = renames.length;

  const sources = new Set(renames.map(([from]) => from));
  const byTarget = new Map(renames.map((pair) => [pair[1], pair]));
  /** A rename, then the one that takes the name which it frees, and so on. */
  const takeChain = (start: Rename): Rename[] => {
    const chain: Rename[] = [];
    for (let pair = byTarget.get(start[1]); pair; pair = byTarget.get(pair[0])) {
      byTarget.delete(pair[1]);
      chain.push(pair);
    }
    return chain;
  };
  for (const [from, to] of renames.filter((pair) => !sources.has(pair[1])).flatMap(takeChain)) {
    if (isRespelling(from, to)) await rotate(workshop, [[from, to]]);
    else await moveTo(workshop, [from, to]);
  }
  for (const pair of byTarget.values()) await rotate(workshop, takeChain(pair));
}
