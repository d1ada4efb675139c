// Copying, moving, linking and duplicating.

import { attempt } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../base/path.ts';
import { freeName, statusIfAny, statusOf } from '../disk/entries.ts';
import type { Transfer } from '../job.ts';
import { countOf, pathsOf, type Selection } from '../selection.ts';
import { intoItself } from './copier.ts';
import { sidecarIconOf, withoutSidecarIcons } from './icons.ts';
import {
  type JobContext,
  outermost,
  refusalAt,
  resolveFolder,
  resolveSources,
} from './job-context.ts';
import { put } from './put.ts';
import { survey } from './survey.ts';

/** The folder that the sources go into, and the new name of a single one. */
function destinationOf(
  job: JobContext,
  { destination, isFolder, sources }: Transfer,
): { folder: Path; name?: string } {
  const folder = resolveFolder(job, destination);
  const status = statusIfAny(folder);
  if (status?.isDirectory()) return { folder };
  if (!isFolder && countOf(sources) === 1) {
    return {
      folder: resolveFolder(job, parentPath(destination)),
      name: baseName(destination),
    };
  }
  if (status) throw refusalAt(destination, message('Not a folder'));
  return { folder };
}

/** A source that has gone since it was chosen is reported; there is nothing to ask about it. */
export function* stillThere({ control }: JobContext, sources: Selection): Generator<Path> {
  for (const path of pathsOf(sources)) {
    if (attempt(() => !statusIfAny(path))) control.fail(path, message('No such file or folder'));
    else yield path;
  }
}

export async function transfer(job: JobContext, task: Transfer): Promise<void> {
  const { control, mover, changes, trash } = job;
  const { kind } = task;
  const resolved = resolveSources(job, task.sources);
  const sources = kind === 'move' ? outermost(resolved) : resolved;
  const { folder, name } = destinationOf(job, task);
  const links = kind === 'link' || kind === 'hard-link';
  for (const path of links ? [] : pathsOf(sources)) {
    if (isWithin(folder, path)) throw refusalAt(path, intoItself());
  }
  const prepare = (): Promise<void> =>
    changes.ensureFolder(folder).then(() => changes.guard.pin(folder));
  if (!(await control.attempt(folder, prepare))) return;

  control.progress.totalFiles = countOf(sources);
  const crosses = (from: Path): boolean | undefined =>
    attempt(() => mover.crosses(childPath(from, '.'), childPath(folder, '.')));
  if (kind === 'copy' || (kind === 'move' && sources.some((group) => crosses(group.folder)))) {
    mover.hardLinks.shared = await survey(control, pathsOf(sources), true);
  }
  for (const path of stillThere(job, links ? sources : withoutSidecarIcons(sources))) {
    const origin = trash.originOf(path);
    // A trashed folder comes back whole or not at all, since one info file speaks for all of it.
    const merges = !links && !(origin && kind === 'move');
    const to = childPath(folder, name ?? baseName(origin ?? path));
    await put(job, { kind, merges }, path, to, links ? undefined : sidecarIconOf(path));
  }
}

export async function duplicate(job: JobContext, chosen: Selection): Promise<void> {
  const { control, mover } = job;
  const sources = resolveSources(job, chosen);
  mover.hardLinks.shared = await survey(control, pathsOf(sources), true);
  for (const path of stillThere(job, withoutSidecarIcons(sources))) {
    await control.attempt(path, () => {
      const to = childPath(parentPath(path), freeName(path, statusOf(path).isDirectory()));
      return put(job, { kind: 'copy', merges: false }, path, to, sidecarIconOf(path));
    });
  }
}
