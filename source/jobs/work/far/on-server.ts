// Changes that move no data: deleting, renaming, making entries, and modes.
import { errorCode, Refusal } from '../../../base/errors.ts';
import { asMember, asServerPath, isOnServer } from '../../../base/far-path.ts';
import { message } from '../../../base/messages.ts';
import { isWithin, type Path, parentPath } from '../../../base/path.ts';
import { type Server, serverOf } from '../../../trees/sftp/server.ts';
import { type Item, readOnly, requireItem } from '../../../trees/tree.ts';
import type { AccessChange, ModeChange, Rename, Task } from '../../job.ts';
import { pathsOf } from '../../selection.ts';
import { intoItself } from '../put.ts';
import { outermost, refusalAt, type Workshop } from '../workshop.ts';
import { clearOnServer, ensureOnServer } from './destination.ts';
import { settleName } from './plan.ts';

function serverAt(path: Path, ...others: Path[]): Server {
  const all = [path, ...others];
  if (all.some((own) => asMember(own))) throw readOnly();
  if (
    !all.every((own) => isOnServer(own) && asServerPath(own)?.server === asServerPath(path)?.server)
  )
    throw new Refusal(message('These are not all on one server'));
  return serverOf(path);
}

/** Returns whether it is dealt with. A merge, or a move to another of the server's disks, is not. */
export async function moveOnServer(
  { control, changes }: Workshop,
  item: Item,
  wanted: Path,
): Promise<boolean> {
  const server = serverOf(wanted);
  let dealtWith = true;
  await control.attempt(item.path, async () => {
    dealtWith = !(await server.look(wanted));
    try {
      if (dealtWith) await server.rename(item.path, wanted);
      if (dealtWith) changes.noteOnServer(wanted, 'put');
    } catch (error) {
      if (errorCode(error) !== 'EREMOTE') throw error;
      dealtWith = false;
    }
  });
  return dealtWith;
}

async function renameOne({ control, changes }: Workshop, [from, wanted]: Rename): Promise<void> {
  const server = serverAt(from, wanted);
  if (isWithin(parentPath(wanted), from)) throw refusalAt(from, intoItself());
  await control.attempt(from, async () => {
    const item = await requireItem(server, from, false);
    await ensureOnServer(server, parentPath(wanted));
    const { to, replaced } = await settleName(control, server, item, wanted);
    if (replaced && [item.kind, replaced.kind].includes('folder'))
      throw new Refusal(message('A folder on a server is not replaced; delete it first'));
    await (replaced
      ? server.replace(from, to, changes.asideName(parentPath(to)))
      : server.rename(from, to));
    changes.noteOnServer(to, 'renamed');
  });
}

/** One whose new name is still held by another of them waits its turn; a cycle is broken by a temporary name. */
async function renameAll(workshop: Workshop, renames: readonly Rename[]): Promise<void> {
  const waiting = new Map(renames);
  while (waiting.size > 0) {
    const ready = [...waiting].filter(([, to]) => !waiting.has(to));
    for (const pair of ready) {
      await renameOne(workshop, pair);
      waiting.delete(pair[0]);
    }
    const [[from, to] = []] = ready.length === 0 ? waiting : [];
    if (!from || !to) continue;
    const aside = workshop.changes.asideName(parentPath(from));
    await serverAt(from).rename(from, aside);
    waiting.delete(from);
    waiting.set(aside, to);
  }
}

async function grant(
  workshop: Workshop,
  change: AccessChange,
  item: Item,
  bits: ModeChange | undefined,
): Promise<void> {
  const server = serverAt(item.path);
  const mode =
    bits && item.kind !== 'link' ? ((item.mode & ~bits.clear) | bits.set) & 0o7777 : undefined;
  const apply = async (): Promise<void> => {
    if (mode === undefined || mode === (item.mode & 0o7777)) return;
    await server.change(item.path, { mode });
    workshop.changes.noteOnServer(item.path, 'changed');
  };
  await workshop.control.attempt(item.path, async () => {
    // A folder is opened up before what is in it, and locked after.
    const opens = ((mode ?? 0) & 0o500) === 0o500;
    if (opens) await apply();
    for (const child of change.inside && item.kind === 'folder'
      ? await server.children(item.path)
      : []) {
      const set = change.inside?.[child.kind === 'folder' ? 'folders' : 'files'];
      await grant(workshop, change, child, set === undefined ? set : { set, clear: 0o7777 });
    }
    if (!opens) await apply();
  });
}

export async function changeOnServer(workshop: Workshop, task: Task): Promise<void> {
  const { control, changes } = workshop;
  if (task.kind === 'rename') return renameAll(workshop, task.renames);
  if (task.kind === 'create') {
    const server = serverAt(task.path);
    if (await server.look(task.path)) throw refusalAt(task.path, message('It exists already'));
    await ensureOnServer(server, task.isFolder ? task.path : parentPath(task.path));
    if (!task.isFolder) await server.write(task.path, [], { mode: 0o644 }, false);
    return changes.noteOnServer(task.path, 'put');
  }
  const paths = 'sources' in task ? [...pathsOf(outermost(task.sources))] : [];
  for (const path of paths) serverAt(path);
  if (task.kind !== 'delete' && task.kind !== 'revise')
    throw new Refusal(message('There is no trash on a server'));
  const count = (): unknown => {
    control.progress.files++;
    return control.breathe();
  };
  for (const path of paths) {
    await control.attempt(path, async () => {
      const server = serverOf(path);
      if (task.kind === 'delete')
        await clearOnServer(server, path, count).finally(() => changes.noteDeletion(path));
      else if (task.kind === 'revise' && task.access)
        await grant(
          workshop,
          task.access,
          await requireItem(server, path, false),
          task.access.mode,
        );
    });
  }
  if (task.kind === 'revise') changes.placed = undefined;
  if (task.kind === 'revise' && task.rename) await renameOne(workshop, task.rename);
}
