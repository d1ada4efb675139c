// Saves an edited copy on its server, so that the file keeps its owner, its group and its other names.

import { errorCode } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { baseName, parentPath } from '../../../base/path.ts';
import { digestOf } from '../../../file-systems/digest.ts';
import {
  type FileWriter,
  type Item,
  lengthOf,
  requireItem,
  type WritableFileSystem,
} from '../../../file-systems/file-system.ts';
import { localFileSystem } from '../../../file-systems/local/local-file-system.ts';
import { writableAt } from '../../../file-systems/registry.ts';
import type { WriteBack } from '../../job.ts';
import { requireAsAgreed } from '../changes.ts';
import { settleName } from '../conflicts.ts';
import type { JobContext } from '../job-context.ts';
import { withPrivateFolder } from '../private-folder.ts';
import { BatchTransport } from './batch-transport.ts';
import { destinationAt } from './destination.ts';
import { Planner } from './planner.ts';

/** Whether a new file can take its place in one step and be all that it was. If that is not known, it cannot. */
async function isReplaceable(
  job: JobContext,
  server: WritableFileSystem,
  file: Item,
): Promise<boolean> {
  const { path, user, group, mode, unknown } = file;
  if (!server.capabilities.modes) return true;
  if (unknown || user === undefined || mode & 0o7000) return false;
  const listed = (await server.list(parentPath(path))).find(
    (item) => baseName(item.path) === baseName(path),
  );
  if (listed?.links !== 1) return false;
  return withPrivateFolder(job, parentPath(path), async (trial) => {
    await server.change(trial, { user, group });
    const owned = await requireItem(server, trial);
    return owned.user === user && owned.group === group;
  });
}

/** Its owner may save a read-only file, as by replacing it. */
async function openInPlace(
  server: WritableFileSystem,
  { path, mode, unknown }: Item,
): Promise<FileWriter> {
  try {
    return await server.openForWriting(path, false);
  } catch (error) {
    if (errorCode(error) !== 'EACCES' || mode & 0o200 || unknown) throw error;
    await server.change(path, { mode: mode | 0o200 });
    return server.openForWriting(path, false).finally(() => server.change(path, { mode }));
  }
}

async function writeInPlace(
  { changes }: JobContext,
  server: WritableFileSystem,
  edited: Item,
  file: Item,
): Promise<void> {
  const former = file.size || (await lengthOf(server.read(file)));
  const upload = await openInPlace(server, file);
  await upload.overwrite(
    (start, end) => localFileSystem.read(edited, start, end),
    edited.size,
    former,
  );
  // A write by another user than root clears setuid and setgid.
  if (file.mode & 0o6000) await server.change(file.path, { mode: file.mode }).catch(() => {});
  changes.noteOnServer(file.path, 'put');
}

/** Asks only if the file on the server is no longer the one that was edited. */
export async function writeBack(
  job: JobContext,
  { copy, origin, digest }: WriteBack,
): Promise<void> {
  const { control } = job;
  const [server, folder] = [await writableAt(origin), parentPath(origin)];
  const transport = new BatchTransport(job, await destinationAt(job, folder), folder, {
    keepsOwner: true,
  });
  // After a write in place has failed halfway, the change on the server is this job's own.
  let hasBegun = false;
  await control.attempt(origin, async () => {
    const [edited, present] = [await requireItem(localFileSystem, copy), await server.stat(origin)];
    if (!present)
      await control.insist({
        kind: 'gone',
        path: origin,
        cause: message('It has been removed since you opened it'),
      });
    const isSame =
      present?.kind === 'file' && (hasBegun || (await digestOf(server.read(present))) === digest);
    const { to, replaced } = isSame
      ? { to: origin, replaced: present }
      : await settleName(job, edited, origin, { edited: true });
    if (
      replaced?.kind === 'file' &&
      !(await isReplaceable(job, server, replaced).catch(() => false))
    ) {
      requireAsAgreed(replaced, await server.stat(to));
      hasBegun = true;
      return writeInPlace(job, server, edited, replaced);
    }
    const { mode = edited.mode, user, group } = present ?? {};
    await transport.send(localFileSystem, { ...edited, mode, user, group }, { to, replaced });
  });
  await new Planner(job, transport, 'copy', folder).finish();
}
