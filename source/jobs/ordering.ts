// Which jobs may run side by side.

import { currentMounts, mountOf } from '../base/mounts.ts';
import { baseName, childPath, isWithin, type Path, parentPath, rootPath } from '../base/path.ts';
import { asServerPath, outsideArchives } from '../base/virtual-path.ts';
import { isNative } from '../file-systems/registry.ts';
import { isReversal, type Task } from './job.ts';
import { countOf, pathsOf } from './selection.ts';

/** With more entries than this, their folders stand for them. */
const mostCompared = 50;

/** Whether it works through every file, rather than on names alone. Such jobs take turns. */
export function isLong(task: Task): boolean {
  if (task.kind !== 'move')
    return /^(copy|duplicate|delete|empty-trash|extract|pack|verify)$/.test(task.kind);
  const mountAt = (path: Path): unknown =>
    asServerPath(path)?.server ?? mountOf(path, currentMounts());
  return task.sources.some(({ folder }) => mountAt(folder) !== mountAt(task.destination));
}

/** Nothing if it cannot be known beforehand. */
export function pathsTouched(task: Task): Path[] | undefined {
  if (task.kind === 'recover' || task.kind === 'scan') return [];
  if (task.kind === 'create') return [task.path];
  if (task.kind === 'write-back') return [task.origin];
  if (task.kind === 'rename')
    return task.renames.length > mostCompared ? undefined : task.renames.flat();
  if (task.kind === 'verify') return task.touched;
  if (isReversal(task)) return undefined;
  const few = countOf(task.sources) <= mostCompared;
  const sources = few
    ? [...pathsOf(task.sources)]
    : [...new Set(task.sources.map(({ folder }) => folder))];
  if (task.kind === 'revise') {
    const rewritten = (task.rewrites ?? []).slice(0, mostCompared).map(({ path }) => path);
    return [...sources, ...rewritten, ...(task.rename ?? [])];
  }
  if (task.kind === 'extract')
    return [...sources, task.destination ?? parentPath(outsideArchives(sources[0] ?? rootPath))];
  if (task.kind === 'pack') return [...sources, task.destination];
  if (!('destination' in task)) return sources;
  const { destination, isFolder } = task;
  const targets =
    few && isFolder ? sources.map((path) => childPath(destination, baseName(path))) : [destination];
  return [...sources, ...targets];
}

export function overlap(first: Path[] | undefined, second: Path[] | undefined): boolean {
  if (!first || !second) return (first ?? second)?.length !== 0;
  const [ones = [], others = []] = [first, second].map((paths) => paths.map(outsideArchives));
  return ones.some((one) => others.some((other) => isWithin(one, other) || isWithin(other, one)));
}

/** The mount point above a local destination. */
export function mountOfDestination(task: Task): Path | undefined {
  const destination = 'destination' in task ? task.destination : undefined;
  return destination && isNative(destination)
    ? mountOf(destination, currentMounts())?.path
    : undefined;
}
