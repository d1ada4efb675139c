// Deleting, renaming, making entries and modes, where there is no journal to undo them.

import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, isWithin, type Path, parentPath } from '../../base/path.ts';
import {
  type Item,
  removeItems,
  requireItem,
  type WritableFileSystem,
} from '../../file-systems/file-system.ts';
import { fileSystemAt, writableAt } from '../../file-systems/registry.ts';
import type { AccessChange, ModeChange, Rename, Task } from '../job.ts';
import { pathsOf } from '../selection.ts';
import { requireAsAgreed } from './changes.ts';
import { freeNameBeside, settleName } from './conflicts.ts';
import { intoItself } from './copier.ts';
import { type JobContext, outermost, refusalAt } from './job-context.ts';
import { ensureOnServer } from './transfer/destination.ts';

async function serverAt(path: Path, other = path): Promise<WritableFileSystem> {
  const server = await writableAt(path);
  if (server === (await fileSystemAt(other))) return server;
  throw new Refusal(message('These are not all on one server'));
}

/** `shown` is the entry's own path, where it waits under a temporary name. Returns whether it was renamed. */
async function renameOne(job: JobContext, [from, wanted]: Rename, shown = from): Promise<boolean> {
  const { control, changes, probes } = job;
  const server = await serverAt(from, wanted);
  if (isWithin(parentPath(wanted), from)) throw refusalAt(from, intoItself());
  return control.attempt(shown, async () => {
    const item = await requireItem(server, from, false);
    await ensureOnServer(server, parentPath(wanted));
    // On a disk that ignores case, the new spelling seems taken until the old one is out of the way.
    if ((await server.stat(wanted)) && (await probes.listedPath(wanted)) === from)
      return withAside(job, from, (aside) => renameOne(job, [aside, wanted], from));
    const { to, replaced } = await settleName(job, item, wanted);
    if (replaced && [item.kind, replaced.kind].includes('folder'))
      throw new Refusal(message('A folder on a server is not replaced; delete it first'));
    if (replaced) requireAsAgreed(replaced, await server.stat(to));
    await (replaced
      ? server.replace(from, to, changes.asideName(parentPath(to)))
      : server.rename(from, to));
    changes.noteOnServer(to, 'renamed');
  });
}

/** Puts an entry under a temporary name. If the work leaves it there, it gets its own back, or the like. */
async function withAside(
  { changes, control }: JobContext,
  path: Path,
  work: (aside: Path) => Promise<unknown>,
): Promise<void> {
  const [server, aside] = [await serverAt(path), changes.asideName(parentPath(path))];
  const putBack = async (): Promise<void> => {
    const item = await server.stat(aside);
    if (!item) return;
    const name = (await server.stat(path)) && (await freeNameBeside(path, item.kind === 'folder'));
    await server.rename(aside, name ? childPath(parentPath(path), name) : path);
    if (name) control.fail(path, message('It is now named {name}', { name }));
  };
  try {
    await server.rename(path, aside);
    await work(aside);
  } finally {
    await putBack().catch(() =>
      control.fail(path, message('It is now named {name}', { name: baseName(aside) })),
    );
  }
}

/** One whose new name is still held by another of them waits its turn; a cycle is broken by a temporary name. */
async function renameAll(job: JobContext, renames: readonly Rename[]): Promise<void> {
  const waiting = new Map(renames);
  const renameReady = async (): Promise<void> => {
    for (let size = -1; size !== waiting.size; ) {
      size = waiting.size;
      for (const pair of [...waiting].filter(([, to]) => !waiting.has(to))) {
        await renameOne(job, pair);
        waiting.delete(pair[0]);
      }
    }
  };
  await renameReady();
  for (const [from, to] of waiting) {
    waiting.delete(from);
    await withAside(job, from, async (aside) => {
      await renameReady();
      await renameOne(job, [aside, to], from);
    });
  }
}

async function grant(
  job: JobContext,
  change: AccessChange,
  item: Item,
  bits: ModeChange | undefined,
): Promise<void> {
  const server = await serverAt(item.path);
  const mode =
    bits && item.kind !== 'link' ? ((item.mode & ~bits.clear) | bits.set) & 0o7777 : undefined;
  const apply = async (): Promise<void> => {
    if (mode === undefined || mode === (item.mode & 0o7777)) return;
    await server.change(item.path, { mode });
    job.changes.noteOnServer(item.path, 'changed');
  };
  await job.control.attempt(item.path, async () => {
    // A folder is opened up before what is in it, and locked after.
    const opens = ((mode ?? 0) & 0o500) === 0o500;
    if (opens) await apply();
    for (const child of change.inside && item.kind === 'folder'
      ? await server.list(item.path)
      : []) {
      const set = change.inside?.[child.kind === 'folder' ? 'folders' : 'files'];
      await grant(job, change, child, set === undefined ? set : { set, clear: 0o7777 });
    }
    if (!opens) await apply();
  });
}

export async function changeOnServer(job: JobContext, task: Task): Promise<void> {
  const { control, changes } = job;
  if (task.kind === 'rename') return renameAll(job, task.renames);
  if (task.kind === 'create') {
    const server = await serverAt(task.path);
    if (await server.stat(task.path)) throw refusalAt(task.path, message('It exists already'));
    await ensureOnServer(server, task.isFolder ? task.path : parentPath(task.path));
    if (!task.isFolder)
      await (await server.openForWriting(task.path, true)).fill([], { mode: 0o644 }, false);
    return changes.noteOnServer(task.path, 'put');
  }
  const paths = 'sources' in task ? [...pathsOf(outermost(task.sources))] : [];
  for (const path of paths) await serverAt(path);
  if (task.kind !== 'delete' && task.kind !== 'revise')
    throw new Refusal(message('There is no trash on a server'));
  const count = (): unknown => {
    control.progress.files++;
    return control.checkpoint();
  };
  for (const path of paths) {
    await control.attempt(path, async () => {
      const server = await serverAt(path);
      if (task.kind === 'delete')
        await removeItems(server, path, count).finally(() => changes.noteDeletion(path));
      else if (task.kind === 'revise' && task.access)
        await grant(job, task.access, await requireItem(server, path, false), task.access.mode);
    });
  }
  if (task.kind === 'revise') changes.placed = undefined;
  if (task.kind === 'revise' && task.rename) await renameOne(job, task.rename);
}
