// Jobs that read from an archive or a server, or write to one.
import { errorCode, Refusal } from '../../../base/errors.ts';
import { asMember, isFar, isOnServer } from '../../../base/far-path.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../../base/path.ts';
import { localTree } from '../../../trees/local-tree.ts';
import { digestOf } from '../../../trees/operations.ts';
import { disconnectAll, disconnectSilent, serverOf } from '../../../trees/sftp/server.ts';
import { type Item, readOnly, requireItem } from '../../../trees/tree.ts';
import { statusOf } from '../../disk/entries.ts';
import type { Task, Transfer, WriteBack } from '../../job.ts';
import { countOf, pathsOf, type Selection } from '../../selection.ts';
import { intoItself } from '../put.ts';
import { outermost, refusalAt, type Workshop } from '../workshop.ts';
import { extract, pack } from './archiving.ts';
import { deliver } from './deliver.ts';
import { destinationAt } from './destination.ts';
import { changeOnServer, moveOnServer } from './on-server.ts';
import { freeNameIn, Plan, settleName } from './plan.ts';
import { type Source, sourcesOf } from './sources.ts';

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
  if (task.kind === 'create') return isFar(task.path);
  if (task.kind === 'rename') return task.renames.flat().some(isFar);
  if ('destination' in task && isFar(task.destination ?? '')) return true;
  const isAway = ({ folder }: Selection[number]): boolean =>
    isFar(folder) || (task.kind === 'copy' && leadsThroughFile(folder));
  return 'sources' in task && task.sources.some(isAway);
}

async function transfer(workshop: Workshop, task: Transfer): Promise<void> {
  const { control } = workshop;
  const { kind, isFolder } = task;
  if (kind === 'link' || kind === 'hard-link')
    throw new Refusal(message('Links are made only between files of this machine'));
  const moves = kind === 'move';
  if (moves && task.sources.some(({ folder }) => asMember(folder))) throw readOnly();
  const destination = destinationAt(workshop, task.destination);
  let target: Item | undefined;
  const look = async (): Promise<void> => {
    target = await destination.tree.look(task.destination, true);
  };
  if (!(await control.attempt(task.destination, look))) return;
  const renames = target?.kind !== 'folder' && !isFolder && countOf(task.sources) === 1;
  if (target && target.kind !== 'folder' && !renames)
    throw refusalAt(task.destination, message('Not a folder'));
  for (const path of pathsOf(task.sources))
    if (isWithin(renames ? parentPath(task.destination) : task.destination, path))
      throw refusalAt(path, intoItself());
  const sources = await sourcesOf(workshop, moves ? outermost(task.sources) : task.sources);
  const folder = await destination.prepare(
    renames ? parentPath(task.destination) : task.destination,
  );
  const targetOf = ({ path }: Item): Path =>
    childPath(folder, baseName(renames ? task.destination : path));
  const left: Source[] = [];
  for (const source of sources) {
    const isNear = moves && source.tree === destination.tree && isOnServer(folder);
    if (!isNear || !(await moveOnServer(workshop, source.item, targetOf(source.item))))
      left.push(source);
  }
  const plan = new Plan(control, destination);
  for (const tree of new Set(left.map((source) => source.tree))) {
    const items = left.filter((source) => source.tree === tree).map(({ item }) => item);
    if (renames && items[0]) await plan.add(tree, items[0], targetOf(items[0]));
    else await plan.addAll(tree, items, folder);
  }
  await deliver(workshop, plan, destination, folder, { moves });
}

async function duplicate(workshop: Workshop, selection: Selection): Promise<void> {
  for (const { tree, item } of await sourcesOf(workshop, selection)) {
    const folder = parentPath(item.path);
    const destination = destinationAt(workshop, folder);
    const plan = new Plan(workshop.control, destination);
    await plan.add(
      tree,
      item,
      childPath(folder, await freeNameIn(tree, item.path, item.kind === 'folder')),
    );
    await deliver(workshop, plan, destination, folder);
  }
}

/** Asks only if the file on the server is no longer the one that was edited. */
async function writeBack(workshop: Workshop, { copy, origin, digest }: WriteBack): Promise<void> {
  const { control } = workshop;
  const [server, folder] = [serverOf(origin), parentPath(origin)];
  const destination = destinationAt(workshop, folder);
  const plan = new Plan(control, destination);
  await control.attempt(origin, async () => {
    const [edited, present] = [await requireItem(localTree, copy), await server.look(origin)];
    if (!present)
      await control.insist({
        kind: 'gone',
        path: origin,
        cause: message('It has been removed since you opened it'),
      });
    const { mode = edited.mode, user, group } = present ?? {};
    const isSame = present?.kind === 'file' && (await digestOf(server, present)) === digest;
    const { to, replaced } = isSame
      ? { to: origin, replaced: present }
      : await settleName(control, server, edited, origin, undefined, true);
    await plan.put(localTree, { ...edited, mode, user, group }, to, replaced);
  });
  await deliver(workshop, plan, destination, folder, { keepsOwner: true });
}

function run(workshop: Workshop, task: Task): Promise<void> {
  if (task.kind === 'extract') return extract(workshop, task);
  if (task.kind === 'pack') return pack(workshop, task);
  if (task.kind === 'write-back') return writeBack(workshop, task);
  if (task.kind === 'duplicate') return duplicate(workshop, task.sources);
  return 'isFolder' in task && 'sources' in task
    ? transfer(workshop, task)
    : changeOnServer(workshop, task);
}

export async function runFar(workshop: Workshop, task: Task): Promise<void> {
  const { control } = workshop;
  if (workshop.within && 'destination' in task && isOnServer(task.destination ?? ''))
    throw new Refusal(message('It leads outside the root folder'));
  // A server that still answers is needed to clear what is unfinished.
  const watch = setInterval(() => control.stop && disconnectSilent(), watchInterval);
  try {
    await run(workshop, task);
  } finally {
    clearInterval(watch);
    disconnectAll();
  }
}
