// Copying, moving, linking and duplicating, between any file systems.
import { attempt, errorCode, Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../../base/path.ts';
import { type Item, readOnly, requireItem } from '../../../file-systems/file-system.ts';
import { localFileSystem } from '../../../file-systems/local/local-file-system.ts';
import { capabilitiesAt, fileSystemAt, isNative } from '../../../file-systems/registry.ts';
import { statusOf } from '../../disk/entries.ts';
import type { Transfer } from '../../job.ts';
import { countOf, pathsOf, type Selection } from '../../selection.ts';
import { freeNameBeside } from '../conflicts.ts';
import { intoItself } from '../copier.ts';
import { sidecarIconOf, withoutSidecarIcons } from '../icons.ts';
import {
  type JobContext,
  outermost,
  refusalAt,
  resolveFolder,
  resolveSources,
} from '../job-context.ts';
import { survey } from '../survey.ts';
import { BatchTransport } from './batch-transport.ts';
import { destinationAt } from './destination.ts';
import { nativeTransport } from './native-transport.ts';
import { Planner } from './planner.ts';
import { sourcesOf, stillThere } from './sources.ts';

/** A hit in a catalog names an archive as if it were a folder. */
function isLocalFolder(folder: Path): boolean {
  try {
    return isNative(folder) && !statusOf(folder).isFile();
  } catch (error) {
    return errorCode(error) !== 'ENOTDIR';
  }
}

/** The folder that the sources go into, and the new name of a single one. */
function targetOf(
  job: JobContext,
  { destination, isFolder, sources }: Transfer,
  found: Item | undefined,
): { folder: Path; name?: string } {
  const resolve = (folder: Path): Path => (isNative(folder) ? resolveFolder(job, folder) : folder);
  if (found?.kind === 'folder') return { folder: resolve(destination) };
  if (!isFolder && countOf(sources) === 1)
    return { folder: resolve(parentPath(destination)), name: baseName(destination) };
  if (found) throw refusalAt(destination, message('Not a folder'));
  return { folder: resolve(destination) };
}

async function sendLocally(
  job: JobContext,
  kind: Transfer['kind'],
  sources: Selection,
  folder: Path,
  name: string | undefined,
): Promise<void> {
  const { control, mover, trash } = job;
  const links = kind.endsWith('link');
  control.progress.totalFiles = countOf(sources);
  const crosses = (from: Path): boolean | undefined =>
    attempt(() => mover.crosses(childPath(from, '.'), childPath(folder, '.')));
  if (kind === 'copy' || (kind === 'move' && sources.some((group) => crosses(group.folder))))
    mover.hardLinks.shared = await survey(control, pathsOf(sources), true);
  const planner = new Planner(job, nativeTransport(job, kind), kind, folder);
  for (const source of stillThere(job, links ? sources : withoutSidecarIcons(sources))) {
    const origin = trash.originOf(source);
    await planner.add({
      fileSystem: localFileSystem,
      source,
      to: childPath(folder, name ?? baseName(origin ?? source)),
      icon: links ? undefined : sidecarIconOf(source),
      // A trashed folder comes back whole or not at all, since one info file speaks for all of it.
      isWhole: links || (origin !== undefined && kind === 'move'),
    });
    await planner.finish();
  }
}

export async function transfer(job: JobContext, task: Transfer): Promise<void> {
  const { control } = job;
  const { kind } = task;
  const [moves, links] = [kind === 'move', kind.endsWith('link')];
  const isLocal =
    isNative(task.destination) &&
    task.sources.every(({ folder }) => (kind === 'copy' ? isLocalFolder : isNative)(folder));
  if (links && !isLocal)
    throw new Refusal(message('Links are made only between files of this machine'));
  if (moves && task.sources.some(({ folder }) => !capabilitiesAt(folder).writable))
    throw readOnly();
  const destination = await destinationAt(job, task.destination);
  const resolved = isLocal ? resolveSources(job, task.sources) : task.sources;
  const sources = moves ? outermost(resolved) : resolved;

  let found: Item | undefined;
  const look = async (): Promise<void> => {
    found = await destination.fileSystem.stat(task.destination, true);
  };
  if (!(await control.attempt(task.destination, look))) return;
  const { folder, name } = targetOf(job, task, found);
  for (const path of links ? [] : pathsOf(sources))
    if (isWithin(folder, path)) throw refusalAt(path, intoItself());
  const items = isLocal ? [] : await sourcesOf(job, sources, true);
  if (!(await control.attempt(folder, () => destination.prepare(folder)))) return;
  if (isLocal) return sendLocally(job, kind, sources, folder, name);

  const planner = new Planner(
    job,
    new BatchTransport(job, destination, folder, { moves }),
    kind,
    folder,
  );
  const requests = items.map(({ fileSystem, item, icon }) => ({
    fileSystem,
    source: item,
    to: childPath(folder, name ?? baseName(item.path)),
    icon,
  }));
  await planner.addAll(requests, folder);
  await planner.finish();
}

export async function duplicate(job: JobContext, chosen: Selection): Promise<void> {
  const { control, mover } = job;
  const isLocal = chosen.every(({ folder }) => isNative(folder));
  const sources = isLocal ? resolveSources(job, chosen) : chosen;
  if (isLocal) mover.hardLinks.shared = await survey(control, pathsOf(sources), true);
  const entries: Iterable<Path | { item: Item; icon?: Item | undefined }> = isLocal
    ? stillThere(job, withoutSidecarIcons(sources))
    : await sourcesOf(job, sources, true);
  for (const entry of entries) {
    const [path, icon] =
      typeof entry === 'string' ? [entry, sidecarIconOf(entry)] : [entry.item.path, entry.icon];
    const folder = parentPath(path);
    const transport = isLocal
      ? nativeTransport(job, 'copy')
      : new BatchTransport(job, await destinationAt(job, folder), folder);
    await control.attempt(path, async () => {
      const fileSystem = await fileSystemAt(path);
      const source = await requireItem(fileSystem, path, false);
      const to = childPath(folder, await freeNameBeside(path, source.kind === 'folder'));
      const planner = new Planner(job, transport, 'copy', folder);
      await planner.add({ fileSystem, source, to, icon, isWhole: true });
      await planner.finish();
    });
  }
}
