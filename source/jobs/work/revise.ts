// Modes, owners and comments, and small files that are written anew.

import { closeSync, fsyncSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { shallowEqual } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { native, type Path, parentPath } from '../../base/path.ts';
import { localItem } from '../../file-systems/local/local-file-system.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import { accessOf, letsOwnerIn, setIdBits } from '../disk/access.ts';
import { alreadyExists, type Status, statusIfAny, statusOf } from '../disk/entries.ts';
import { fileIdentityOf } from '../disk/file-identity.ts';
import { readAttributes, writeAttributes, writeMode, writeOwner } from '../disk/metadata.ts';
import type { AccessChange, AttributeChange, ModeChange, Rewrite } from '../job.ts';
import type { Access } from '../journal/format.ts';
import { countOf, pathsOf } from '../selection.ts';
import { binForReplaced } from './conflicts.ts';
import { trashEntry } from './disposal.ts';
import { type JobContext, resolveSources } from './job-context.ts';
import { rename, resolveEntry } from './naming.ts';
import { survey } from './survey.ts';
import { stillThere } from './transfer/sources.ts';

/** As with `chown`, a file that changes hands loses setuid and setgid, unless they are asked for. */
function changedAccess(status: Status, change: AccessChange, bits: ModeChange | undefined): Access {
  const before = accessOf(status);
  const { user = before.user, group = before.group } = change;
  if (status.isSymbolicLink()) return { ...before, user, group };
  const changesHands = !status.isDirectory() && (user !== before.user || group !== before.group);
  const clear = (bits?.clear ?? 0) | (changesHands ? setIdBits : 0);
  return { mode: (before.mode & ~clear) | (bits?.set ?? 0), user, group };
}

async function grantAll(
  job: JobContext,
  change: AccessChange,
  path: Path,
  isTop: boolean,
): Promise<void> {
  const { control, changes } = job;
  await control.attempt(path, async () => {
    const status = statusOf(path);
    const own = change.inside?.[status.isDirectory() ? 'folders' : 'files'];
    const inner = own === undefined ? own : { set: own, clear: 0o7777 };
    const after = changedAccess(status, change, isTop ? change.mode : inner);
    const grant = async (): Promise<void> => {
      if (!shallowEqual(after, accessOf(status))) await changes.grant(path, after);
    };
    if (!status.isDirectory()) control.progress.files++;
    if (!change.inside || !status.isDirectory()) return grant();
    // A folder is opened up before what is in it, and locked after.
    if (letsOwnerIn(after)) await control.attempt(path, grant);
    for (const child of childrenOf(path)) await grantAll(job, change, child.path, false);
    if (!letsOwnerIn(after)) await grant();
  });
}

function writeLike(staged: Path, content: string, former: Path | undefined): void {
  const file = openSync(native(staged), 'wx');
  try {
    writeFileSync(file, Buffer.from(content, 'base64'));
    if (former) {
      const { mode, user, group } = accessOf(statusOf(former));
      const forbidden = writeOwner(file, user, group);
      writeAttributes(file, readAttributes(former));
      writeMode(file, mode & ~forbidden);
    }
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

function objectionTo(
  path: Path,
  status: Status | undefined,
  former: string | undefined,
): string | undefined {
  if (status && former === undefined) return message('It exists already');
  if ((status && readFileSync(native(path), 'base64')) !== former)
    return message('It has been changed meanwhile');
  return status && !(status.mode & 0o222n) ? message('It is read-only') : undefined;
}

/** The former file goes to the trash, from where an undo brings it back. */
async function rewrite(job: JobContext, { path: given, former, content }: Rewrite): Promise<void> {
  const { changes } = job;
  const path = resolveEntry(job, given);
  const status = statusIfAny(path);
  if (status && !status.isFile()) throw alreadyExists();
  const cause = objectionTo(path, status, former);
  if (cause) await job.control.insist({ kind: 'changed', path, cause });
  if (content === undefined && !status) return;
  if (content === undefined) return trashEntry(job, path, {});
  const item = status && localItem(path);
  const replaces = item && { item, bin: await binForReplaced(job, path, false) };
  await changes.stage(parentPath(path), async (staged) => {
    writeLike(staged, content, status && path);
    await changes.place({ step: 'make', to: path, likeness: fileIdentityOf(staged) }, staged, {
      replaces,
    });
  });
}

export async function revise(job: JobContext, task: AttributeChange): Promise<void> {
  const { control, changes } = job;
  const { rewrites = [], access } = task;
  const sources = resolveSources(job, task.sources);
  control.progress.totalFiles = rewrites.length + (access ? countOf(sources) : 0);
  if (access?.inside) await survey(control, pathsOf(sources), false);
  for (const file of rewrites) {
    await control.attempt(file.path, () => rewrite(job, file));
    control.progress.files++;
  }
  const { comment } = task;
  if (comment !== undefined)
    for (const path of stillThere(job, sources))
      await control.attempt(path, () => changes.comment(path, comment));
  // The cursor stays where it is, unless its entry gets another name.
  changes.placed = undefined;
  if (access) for (const path of stillThere(job, sources)) await grantAll(job, access, path, true);
  if (task.rename) await rename(job, [task.rename]);
}
