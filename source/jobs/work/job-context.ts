import { failureAt, Refusal, withContext } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, ancestorsOf, isWithin, type Path } from '../../base/path.ts';
import { realFolder } from '../disk/entries.ts';
import type { Trash } from '../disk/trash.ts';
import { pathsOf, type Selection } from '../selection.ts';
import type { Changes } from './changes.ts';
import type { Control } from './control.ts';
import type { Mover } from './mover.ts';
import type { Probes } from './probes.ts';

/** What every kind of job works with. */
export interface JobContext {
  readonly control: Control;
  readonly changes: Changes;
  readonly mover: Mover;
  readonly probes: Probes;
  readonly trash: Trash;
  /** Files that the user wants moved back though they have been replaced. */
  readonly accepted: Set<Path>;
  /** The root folder, with its links followed. */
  readonly within: Path | undefined;
}

export function refusalAt(path: Path, text: string): Refusal {
  return failureAt(abbreviateHome(path), new Refusal(text));
}

/** Follows the links in a folder's path, so that two spellings of one place compare equal. */
export function resolveFolder({ within }: JobContext, folder: Path): Path {
  let real = folder;
  try {
    real = realFolder(folder);
  } catch (error) {
    withContext(abbreviateHome(folder))(error);
  }
  if (within && !isWithin(real, within)) {
    throw refusalAt(folder, message('It leads outside the root folder'));
  }
  return real;
}

export function resolveSources(job: JobContext, sources: Selection): Selection {
  const resolve = memoizeLast((folder: Path) => resolveFolder(job, folder));
  return sources.map((group) => ({ ...group, folder: resolve(group.folder) }));
}

/** Leaves out what goes along anyway, because a folder above it is among the sources. */
export function outermost(sources: Selection): Selection {
  const above = new Set(sources.flatMap(({ folder }) => [folder, ...ancestorsOf(folder)]));
  const chosen = new Set<Path>();
  for (const path of pathsOf(sources)) if (above.has(path)) chosen.add(path);
  return sources.filter(
    ({ folder }) => ![folder, ...ancestorsOf(folder)].some((path) => chosen.has(path)),
  );
}
