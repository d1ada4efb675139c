// The two kinds of place that entries can be put in: a folder of this machine, and one on a server.

import {
  chmodSync,
  closeSync,
  fchmodSync,
  fstatSync,
  futimesSync,
  linkSync,
  lutimesSync,
  mkdirSync,
  openSync,
  utimesSync,
} from 'node:fs';
import { encodeBytes } from '../../../base/bytes.ts';
import { attempt, errorCode, Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { currentMounts, mountOf } from '../../../base/mounts.ts';
import { homePath, native, type Path, parentPath } from '../../../base/path.ts';
import { writeChunks } from '../../../file-systems/copies.ts';
import type {
  Chunks,
  FileSystem,
  Item,
  WritableFileSystem,
} from '../../../file-systems/file-system.ts';
import { localFileSystem } from '../../../file-systems/local/local-file-system.ts';
import { isNative, writableAt } from '../../../file-systems/registry.ts';
import { makeLink, statusOf } from '../../disk/entries.ts';
import { fileIdentityOf, treeFingerprint } from '../../disk/file-identity.ts';
import { Flusher } from '../../disk/flusher.ts';
import { requireAsAgreed } from '../changes.ts';
import { placementFor } from '../conflicts.ts';
import type { Draft } from '../draft.ts';
import { type JobContext, resolveFolder } from '../job-context.ts';
import { withPrivateFolder } from '../private-folder.ts';
import type { EntryState } from '../receipts.ts';

/** Puts a finished entry under its name. */
export type Placer = (staged: Path) => Promise<void>;

export interface Destination {
  readonly fileSystem: FileSystem;
  /** How many files to write at a time. */
  readonly lanes: number;
  /** Makes what is missing of a folder, keeps the job to its disk, and gives its real path. */
  prepare(folder: Path): Promise<Path>;
  /** Asks whatever must be asked before anything is written. `replaced` is what stands at `to`. */
  placer(source: Item, to: Path, replaced: Item | undefined): Promise<Placer>;
  /** Lends a private folder, which is cleared afterwards. */
  stage(folder: Path, flushes: boolean, work: (staging: Path) => Promise<void>): Promise<void>;
  makeFolder(draft: Draft): Promise<void>;
  finishFolder(path: Path, item: Item): Promise<void>;
  makeLink(draft: Draft, item: Item): Promise<void>;
  /** Returns whether it could give a file a second name. */
  addName?(path: Path, draft: Draft): boolean;
  /** Gives the state of the finished file. */
  write(draft: Draft, item: Item, chunks: Chunks): Promise<EntryState>;
  /** Returns when what has been written or renamed is on the disk. */
  flush(): Promise<void>;
}

/** Another disk than the home folder's may be pulled out as soon as the job is said to be done. */
function isRemovable(folder: Path): boolean {
  const [own, home] = [folder, homePath()].map((path) => mountOf(path, currentMounts()));
  return own !== home && own?.path !== '/';
}

/** A member that shares its path with another cannot be found again to be verified. */
const originOf = ({ path, member }: Item): Path | undefined =>
  member === undefined ? path : undefined;

function localDestination(job: JobContext): Destination {
  const { changes, control } = job;
  let flusher: Flusher | undefined;
  return {
    fileSystem: localFileSystem,
    lanes: 32,
    async prepare(folder) {
      const real = resolveFolder(job, folder);
      await changes.ensureFolder(real);
      await changes.guard.pin(real);
      return real;
    },
    async placer(source, to, replaced) {
      const how = await placementFor(job, source, replaced);
      return async (staged) => {
        const tree = statusOf(staged).isDirectory()
          ? await treeFingerprint(staged, () => {})
          : undefined;
        const likeness = fileIdentityOf(staged, tree);
        await changes.place({ step: 'make', from: originOf(source), to, likeness }, staged, how);
        flusher?.noteNewEntryIn(parentPath(to));
      };
    },
    stage: (folder, flushes, work) =>
      withPrivateFolder(job, folder, (staging) => {
        flusher = flushes || isRemovable(folder) ? new Flusher(folder) : undefined;
        return work(staging).finally(() => {
          attempt(() => flusher?.close());
          flusher = undefined;
        });
      }),
    makeFolder: async (draft) => draft.create(() => mkdirSync(native(draft.path), 0o700)),
    async finishFolder(path, { mode, modified }) {
      // Not every disk has modes or times to set.
      attempt(() => chmodSync(native(path), mode & 0o777));
      attempt(() => utimesSync(native(path), new Date(), new Date(modified)));
      flusher?.noteFilledFolder(path);
    },
    async makeLink(draft, { link = '', modified }) {
      draft.create(() => makeLink(encodeBytes(link), draft.path));
      attempt(() => lutimesSync(native(draft.path), new Date(), new Date(modified)));
    },
    addName: (path, draft) =>
      attempt(() => draft.create(() => linkSync(native(path), native(draft.path))) ?? true) ??
      false,
    async write(draft, { mode, modified }, chunks) {
      const file = draft.create(() => openSync(native(draft.path), 'wx', mode & 0o777));
      try {
        await writeChunks(file, chunks);
        if (mode & usualMask()) attempt(() => fchmodSync(file, mode & 0o777));
        attempt(() => futimesSync(file, Date.now() / 1000, new Date(modified)));
        flusher?.noteFile(file);
        const { size, mtimeMs, ino } = fstatSync(file);
        return { kind: 'file', size, modified: mtimeMs, inode: ino };
      } finally {
        closeSync(file);
      }
    },
    async flush() {
      if (flusher) control.enter('flushing');
      flusher?.flush();
      control.enter('working');
    },
  };
}

let mask: number | undefined;

export function usualMask(): number {
  mask ??= process.umask();
  return mask;
}

export async function ensureOnServer(server: WritableFileSystem, folder: Path): Promise<void> {
  if (await server.stat(folder, true)) return;
  if (!isNative(parentPath(folder))) await ensureOnServer(server, parentPath(folder));
  await server.makeFolder(folder);
}

function serverDestination(job: JobContext, server: WritableFileSystem): Destination {
  const { changes } = job;
  let flushing = false;
  const unflushed = new Set<Path>();
  return {
    fileSystem: server,
    get lanes() {
      return server.lanes;
    },
    async prepare(folder) {
      await ensureOnServer(server, folder);
      await changes.guard.pin(folder);
      return folder;
    },
    async placer(source, to, replaced) {
      if (replaced?.kind === 'folder')
        throw new Refusal(message('A folder on a server is not replaced; delete it first'));
      if (replaced && source.kind === 'folder')
        throw new Refusal(
          message('A file on a server is not replaced by a folder; delete it first'),
        );
      return async (staged) => {
        const now = replaced && (await server.stat(to));
        if (now) requireAsAgreed(replaced, now);
        await (now
          ? server.replace(staged, to, changes.asideName(parentPath(to)))
          : server.rename(staged, to));
        changes.noteOnServer(to, 'put', originOf(source));
        if (flushing) unflushed.add(parentPath(to));
      };
    },
    stage(folder, flushes, work) {
      flushing = flushes;
      return withPrivateFolder(job, folder, work);
    },
    makeFolder: (draft) => draft.createOnServer(() => server.makeFolder(draft.path)),
    finishFolder: (path, { mode, modified }) =>
      server.change(path, { mode: mode & 0o777, modified }).catch(() => {}),
    async makeLink(draft, { link = '', modified }) {
      const refusal = new Refusal(message('The destination cannot hold symbolic links'));
      if (!server.capabilities.links) throw refusal;
      await draft
        .createOnServer(() => server.makeLink(draft.path, link, modified))
        .catch((error: unknown) =>
          Promise.reject(errorCode(error) === 'ENOTSUP' ? refusal : error),
        );
    },
    async write(draft, { mode, modified, user, group }, chunks) {
      const upload = await draft.createOnServer(() => server.openForWriting(draft.path, true));
      const attributes = { mode: mode & 0o777, modified, user, group };
      const written = await upload.fill(chunks, attributes, flushing);
      return server.capabilities.strictWrites
        ? { kind: 'file', size: written.size, modified: written.modified }
        : { kind: 'file' };
    },
    async flush() {
      for (const folder of unflushed) await server.flushFolder(folder);
      unflushed.clear();
    },
  };
}

export async function destinationAt(job: JobContext, folder: Path): Promise<Destination> {
  if (isNative(folder)) return localDestination(job);
  const server = await writableAt(folder);
  if (job.within) throw new Refusal(message('It leads outside the root folder'));
  return serverDestination(job, server);
}
