// New files and folders, and renaming one entry or many.

import { closeSync, openSync } from 'node:fs';
import { attempt, Refusal, withContext } from '../../base/errors.ts';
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
import { fileIdentityOf } from '../disk/file-identity.ts';
import type { Rename } from '../job.ts';
import type { Moving } from '../journal/format.ts';
import { checkRenames, isRespelling } from '../renames.ts';
import { intoItself } from './copier.ts';
import { sidecarIconOf, withIconRenames } from './icons.ts';
import { type JobContext, refusalAt, resolveFolder } from './job-context.ts';
import { moveEntry } from './transfer/native-transport.ts';

export function resolveEntry(job: JobContext, path: Path): Path {
  return childPath(resolveFolder(job, parentPath(path)), baseName(path));
}

export async function create(job: JobContext, wanted: Path, isFolder: boolean): Promise<void> {
  const { changes, probes } = job;
  const path = resolveEntry(job, wanted);
  if (attempt(() => statusOf(path))) throw refusalAt(wanted, message('It exists already'));
  const make = async (): Promise<void> => {
    await changes.ensureFolder(parentPath(path));
    if (await probes.substituteFor(path, isFolder))
      throw new Refusal(message('The destination does not take that name'));
    if (isFolder) return changes.makeFolder(path);
    await changes.stage(parentPath(path), async (staged) => {
      closeSync(openSync(native(staged), 'wx'));
      await changes.place({ step: 'make', to: path, likeness: fileIdentityOf(staged) }, staged, {});
    });
  };
  await make().catch(withContext(abbreviateHome(wanted)));
  changes.placed = path;
}

/** The first entry waits under a temporary name while the others move up. */
async function rotate(
  { changes, control, mover }: JobContext,
  cycle: readonly Rename[],
): Promise<void> {
  const [first, ...others] = cycle;
  if (!first) return;
  const [from, to] = first;
  await control.attempt(from, () => {
    if (cycle.some((pair) => mover.crosses(...pair))) {
      throw new Refusal(message('Entries on different disks cannot change places'));
    }
    const aside = changes.asideName(parentPath(from));
    const step = (subject: Path, source: Path, target: Path): Moving => ({
      step: 'move',
      from: source,
      to: target,
      likeness: fileIdentityOf(subject),
    });
    return changes.renameTogether([
      step(from, from, aside),
      ...others.map(([source, target]) => step(source, source, target)),
      step(from, aside, to),
    ]);
  });
  control.progress.files += cycle.length;
}

async function moveTo(job: JobContext, [from, to]: Rename, icon?: Path): Promise<void> {
  const prepare = (): Promise<void> => {
    // If the entry has gone with its folder, that folder must not be made anew.
    statusOf(from);
    return job.changes.ensureFolder(parentPath(to));
  };
  if (await job.control.attempt(from, prepare)) await moveEntry(job, from, to, icon);
}

async function renameAlone(job: JobContext, [from, to]: Rename): Promise<void> {
  if (isRespelling(from, to)) {
    for (const pair of withIconRenames(job, [[from, to]])) await rotate(job, [pair]);
    return;
  }
  if (isWithin(parentPath(to), from)) throw refusalAt(from, intoItself());
  await moveTo(job, [from, to], sidecarIconOf(from));
}

export async function rename(job: JobContext, wanted: readonly Rename[]): Promise<void> {
  const { control } = job;
  const named = wanted.map(
    ([from, to]): Rename => [resolveEntry(job, from), resolveEntry(job, to)],
  );
  const [only] = named;
  if (only && named.length === 1) return renameAlone(job, only);
  checkRenames(named);
  const renames = withIconRenames(job, named);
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
    if (isRespelling(from, to)) await rotate(job, [[from, to]]);
    else await moveTo(job, [from, to]);
  }
  for (const pair of byTarget.values()) await rotate(job, takeChain(pair));
}
