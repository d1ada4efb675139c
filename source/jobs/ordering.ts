// Which jobs may run side by side.
import { baseName, childPath, isWithin, type Path } from '../base/path.ts';
import { currentMounts, mountOf } from '../places/mounts.ts';
import { isReversal, type Task } from './job.ts';
import { countOf, pathsOf } from './selection.ts';

/** With more entries than this, their folders stand for them. */
const mostCompared = 50;

/** Whether it works through every file, rather than on names alone. Such jobs take turns. */
export function isLong(task: Task): boolean {
  if (task.kind !== 'move') return /^(copy|duplicate|delete|empty-trash)$/.test(task.kind);
  const mountAt = (path: Path): unknown => mountOf(path, currentMounts());
  return task.sources.some(({ folder }) => mountAt(folder) !== mountAt(task.destination));
}

/** Nothing if it cannot be known beforehand. */
export function pathsTouched(task: Task): Path[] | undefined {
  if (task.kind === 'recover' || task.kind === 'scan') return [];
  if (task.kind === 'create') return [task.path];
  if (task.kind === 'rename')
    return task.renames.length > mostCompared ? undefined : task.renames.flat();
  if (isReversal(task)) return undefined;
  const few = countOf(task.sources) <= mostCompared;
  const sources = few
    ? [...pathsOf(task.sources)]
    : [...new Set(task.sources.map(({ folder }) => folder))];
  if (task.kind === 'revise') {
    const rewritten = (task.rewrites ?? []).slice(0, mostCompared).map(({ path }) => path);
    return [...sources, ...rewritten, ...(task.rename ?? [])];
  }
  if (!('destination' in task)) return sources;
  const { destination, isFolder } = task;
  const targets =
    few && isFolder ? sources.map((path) => childPath(destination, baseName(path))) : [destination];
  return [...sources, ...targets];
}

export function overlap(first: Path[] | undefined, second: Path[] | undefined): boolean {
  if (!first || !second) return (first ?? second)?.length !== 0;
  return first.some((one) => second.some((other) => isWithin(one, other) || isWithin(other, one)));
}
