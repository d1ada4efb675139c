// Copying, moving, linking and duplicating.

import { attempt } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../base/path.ts';
import { freeName, statusIfAny, statusOf } from '../disk/entries.ts';
import type { Transfer } from '../job.ts';
import { countOf, pathsOf, type Selection } from '../selection.ts';
import { intoItself } from './copier.ts';
import { followerOf, withoutFollowers } from './icons.ts';
import { put } from './put.ts';
import { survey } from './survey.ts';
import { outermost, refusalAt, resolveFolder, resolveSources, type Workshop } from './workshop.ts';

/** The folder that the sources go into, and the new name of a single one. */
function destinationOf(
  workshop: Workshop,
  { destination, isFolder, sources }: Transfer,
): { folder: Path; name?: string } {
  const folder = resolveFolder(workshop, destination);
  const status = statusIfAny(folder);
  if (status?.isDirectory()) return { folder };
  if (!isFolder && countOf(sources) === 1) {
    return {
      folder: resolveFolder(workshop, parentPath(destination)),
      name: baseName(destination),
    };
  }
  if (status) throw refusalAt(destination, message('Not a folder'));
  return { folder };
}

/** A source that has gone since it was chosen is reported; there is nothing to ask about it. */
export function* stillThere({ control }: Workshop, sources: Selection): Generator<Path> {
  for (const path of pathsOf(sources)) {
    if (attempt(() => !statusIfAny(path))) control.fail(path, message('No such file or folder'));
    else yield path;
  }
}

export async function transfer(workshop: Workshop, task: Transfer): Promise<void> {
  const { control, carrier, changes, trash } = workshop;
  const { kind } = task;
  const resolved = resolveSources(workshop, task.sources);
  const sources = kind === 'move' ? outermost(resolved) : resolved;
  const { folder, name } = destinationOf(workshop, task);
  const links = kind === 'link' || kind === 'hard-link';
  for (const path of links ? [] : pathsOf(sources)) {
    if (isWithin(folder, path)) throw refusalAt(path, intoItself());
  }
  const prepare = (): Promise<void> =>
    changes.ensureFolder(folder).then(() => changes.guard.pin(folder));
  if (!(await control.attempt(folder, prepare))) return;

  control.progress.totalFiles = countOf(sources);
  const crosses = (from: Path): boolean | undefined =>
    attempt(() => carrier.crosses(childPath(from, '.'), childPath(folder, '.')));
  if (kind === 'copy' || (kind === 'move' && sources.some((group) => crosses(group.folder)))) {
    carrier.hardLinks.shared = await survey(control, pathsOf(sources), true);
  }
  for (const path of stillThere(workshop, links ? sources : withoutFollowers(sources))) {
    const origin = trash.originOf(path);
    // A trashed folder comes back whole or not at all, since one info file speaks for all of it.
    const merges = !links && !(origin && kind === 'move');
    const to = childPath(folder, name ?? baseName(origin ?? path));
    await put(workshop, { kind, merges }, path, to, links ? undefined : followerOf(path));
  }
}

export async function duplicate(workshop: Workshop, chosen: Selection): Promise<void> {
  const { control, carrier } = workshop;
  const sources = resolveSources(workshop, chosen);
  carrier.hardLinks.shared = await survey(control, pathsOf(sources), true);
  for (const path of stillThere(workshop, withoutFollowers(sources))) {
    await control.attempt(path, () => {
      const to = childPath(parentPath(path), freeName(path, statusOf(path).isDirectory()));
      return put(workshop, { kind: 'copy', merges: false }, path, to, followerOf(path));
    });
  }
}
