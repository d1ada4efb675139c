// Jobs that read from an archive or a server, or write to one.
import { errorCode, Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../../base/path.ts';
import { asMember, isOnServer, isVirtual } from '../../../base/virtual-path.ts';
import { type Item, readOnly } from '../../../file-systems/file-system.ts';
import { disconnectSilent } from '../../../file-systems/sftp/server.ts';
import { statusOf } from '../../disk/entries.ts';
import type { Task, Transfer } from '../../job.ts';
import { countOf, pathsOf, type Selection } from '../../selection.ts';
import { freeNameBeside } from '../conflicts.ts';
import { intoItself } from '../copier.ts';
import { type JobContext, outermost, refusalAt } from '../job-context.ts';
import { extract, pack } from './archiving.ts';
import { deliver } from './deliver.ts';
import { destinationAt } from './destination.ts';
import { changeOnServer, moveOnServer } from './on-server.ts';
import { Plan } from './plan.ts';
import { type Source, sourcesOf } from './sources.ts';
import { writeBack } from './write-back.ts';

const watchInterval = 250;

/** A hit in a catalog names an archive as if it were a folder. */
function leadsThroughFile(folder: Path): boolean {
  try {
    return statusOf(folder).isFile();
  } catch (error) {
    return errorCode(error) === 'ENOTDIR';
  }
}

export function isFarTask(task: Task): boolean {
  if (task.kind === 'create') return isVirtual(task.path);
  if (task.kind === 'rename') return task.renames.flat().some(isVirtual);
  if ('destination' in task && isVirtual(task.destination ?? '')) return true;
  const isAway = ({ folder }: Selection[number]): boolean =>
    isVirtual(folder) || (task.kind === 'copy' && leadsThroughFile(folder));
  return 'sources' in task && task.sources.some(isAway);
}

async function transfer(job: JobContext, task: Transfer): Promise<void> {
  const { control } = job;
  const { kind, isFolder } = task;
  if (kind === 'link' || kind === 'hard-link')
    throw new Refusal(message('Links are made only between files of this machine'));
  const moves = kind === 'move';
  if (moves && task.sources.some(({ folder }) => asMember(folder))) throw readOnly();
  const destination = destinationAt(job, task.destination);
  let target: Item | undefined;
  const look = async (): Promise<void> => {
    target = await destination.fileSystem.stat(task.destination, true);
  };
  if (!(await control.attempt(task.destination, look))) return;
  const renames = target?.kind !== 'folder' && !isFolder && countOf(task.sources) === 1;
  if (target && target.kind !== 'folder' && !renames)
    throw refusalAt(task.destination, message('Not a folder'));
  for (const path of pathsOf(task.sources))
    if (isWithin(renames ? parentPath(task.destination) : task.destination, path))
      throw refusalAt(path, intoItself());
  const sources = await sourcesOf(job, moves ? outermost(task.sources) : task.sources);
  let folder = renames ? parentPath(task.destination) : task.destination;
  const prepare = async (): Promise<void> => {
    folder = await destination.prepare(folder);
  };
  if (!(await control.attempt(folder, prepare))) return;
  const targetOf = ({ path }: Item): Path =>
    childPath(folder, baseName(renames ? task.destination : path));
  const left: Source[] = [];
  for (const source of sources) {
    const isNear = moves && source.fileSystem === destination.fileSystem && isOnServer(folder);
    if (!isNear || !(await moveOnServer(job, source.item, targetOf(source.item))))
      left.push(source);
  }
  const plan = new Plan(job, destination);
  for (const fileSystem of new Set(left.map((source) => source.fileSystem))) {
    const items = left.filter((source) => source.fileSystem === fileSystem).map(({ item }) => item);
    if (renames && items[0]) await plan.add(fileSystem, items[0], targetOf(items[0]));
    else await plan.addAll(fileSystem, items, folder);
  }
  await deliver(job, plan, destination, folder, { moves });
}

async function duplicate(job: JobContext, selection: Selection): Promise<void> {
  for (const { fileSystem, item } of await sourcesOf(job, selection)) {
    const folder = parentPath(item.path);
    const destination = destinationAt(job, folder);
    const plan = new Plan(job, destination);
    await plan.add(
      fileSystem,
      item,
      childPath(folder, await freeNameBeside(item.path, item.kind === 'folder')),
    );
    await deliver(job, plan, destination, folder);
  }
}

function run(job: JobContext, task: Task): Promise<void> {
  if (task.kind === 'extract') return extract(job, task);
  if (task.kind === 'pack') return pack(job, task);
  if (task.kind === 'write-back') return writeBack(job, task);
  if (task.kind === 'duplicate') return duplicate(job, task.sources);
  return 'isFolder' in task && 'sources' in task ? transfer(job, task) : changeOnServer(job, task);
}

export async function runFar(job: JobContext, task: Task): Promise<void> {
  const { control } = job;
  if (job.within && 'destination' in task && isOnServer(task.destination ?? ''))
    throw new Refusal(message('It leads outside the root folder'));
  // A server that still answers is needed to clear what is unfinished.
  const watch = setInterval(() => control.stop && disconnectSilent(), watchInterval);
  try {
    await run(job, task);
  } finally {
    clearInterval(watch);
  }
}
