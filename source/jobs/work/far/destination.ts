// The two kinds of place that entries can be put in: a folder of this machine, and one on a server.
import {
  chmodSync,
  closeSync,
  fchmodSync,
  futimesSync,
  linkSync,
  lutimesSync,
  mkdirSync,
  openSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { encodeBytes } from '../../../base/bytes.ts';
import { attempt, Refusal } from '../../../base/errors.ts';
import { asMember, isOnServer } from '../../../base/far-path.ts';
import { message } from '../../../base/messages.ts';
import { childPath, native, type Path, parentPath } from '../../../base/path.ts';
import { writeChunks } from '../../../trees/copies.ts';
import { localTree } from '../../../trees/local-tree.ts';
import { type Server, serverOf } from '../../../trees/sftp/server.ts';
import { type Chunks, eachAtOnce, type Item, readOnly, type Tree } from '../../../trees/tree.ts';
import { statusOf } from '../../disk/entries.ts';
import { Flusher } from '../../disk/flusher.ts';
import { likenessOf, treePrint } from '../../disk/likeness.ts';
import { binForReplaced } from '../conflicts.ts';
import { discard, refuseMountPoint } from '../remove.ts';
import { resolveFolder, type Workshop } from '../workshop.ts';

/** Puts a finished entry under its name. */
export type Placer = (staged: Path) => Promise<void>;

export interface Destination {
  readonly tree: Tree;
  /** How many files to write at a time. */
  readonly lanes: number;
  /** Makes what is missing of a folder, and gives its real path. */
  prepare(folder: Path): Promise<Path>;
  /** Asks whatever must be asked before anything is written. `replaced` is what stands at `to`. */
  placer(from: Path | undefined, to: Path, replaced: Item | undefined): Promise<Placer>;
  /** Lends a private folder, which is cleared afterwards. */
  stage(folder: Path, flushes: boolean, work: (staging: Path) => Promise<void>): Promise<void>;
  makeFolder(path: Path): Promise<void>;
  finishFolder(path: Path, item: Item): Promise<void>;
  makeLink(path: Path, item: Item): Promise<void>;
  /** Returns whether it could give a file a second name. */
  addName?(path: Path, name: Path): boolean;
  write(path: Path, item: Item, chunks: Chunks): Promise<void>;
  clear(path: Path): Promise<unknown>;
  /** Returns when what has been written is on the disk. */
  flush(): void;
}

function localDestination(workshop: Workshop): Destination {
  const { changes, control } = workshop;
  let flusher: Flusher | undefined;
  return {
    tree: localTree,
    lanes: 32,
    async prepare(folder) {
      const real = resolveFolder(workshop, folder);
      await changes.ensureFolder(real);
      return real;
    },
    async placer(from, to, replaced) {
      const status = replaced && statusOf(to);
      if (status) refuseMountPoint(to);
      const kind = status?.isDirectory() ? 'mismatch' : 'conflict';
      const replaces = status && {
        status,
        bin: await binForReplaced(workshop, { path: to, status }, kind),
      };
      return async (staged) => {
        const tree = statusOf(staged).isDirectory() ? await treePrint(staged, () => {}) : undefined;
        await changes.place(
          { step: 'make', from, to, likeness: likenessOf(staged, tree) },
          staged,
          { replaces },
        );
        flusher?.noteNewEntryIn(parentPath(to));
      };
    },
    stage: (folder, flushes, work) =>
      changes.stage(folder, async (staging) => {
        mkdirSync(native(staging), 0o700);
        flusher = flushes ? new Flusher(folder) : undefined;
        await work(staging).finally(() => flusher?.close());
        await discard(staging);
      }),
    makeFolder: async (path) => mkdirSync(native(path), 0o700),
    async finishFolder(path, { mode, modified }) {
      // Not every disk has modes or times to set.
      attempt(() => chmodSync(native(path), mode & 0o777));
      attempt(() => utimesSync(native(path), new Date(), new Date(modified)));
      flusher?.noteFilledFolder(path);
    },
    async makeLink(path, { link = '', modified }) {
      symlinkSync(encodeBytes(link), native(path));
      attempt(() => lutimesSync(native(path), new Date(), new Date(modified)));
    },
    addName: (path, name) => attempt(() => linkSync(native(path), native(name)) ?? true) ?? false,
    async write(path, { mode, modified }, chunks) {
      const file = openSync(native(path), 'wx', mode & 0o777);
      try {
        await writeChunks(file, chunks);
        if (mode & usualMask()) attempt(() => fchmodSync(file, mode & 0o777));
        attempt(() => futimesSync(file, Date.now() / 1000, new Date(modified)));
        flusher?.noteFile(file);
      } finally {
        closeSync(file);
      }
    },
    clear: discard,
    flush() {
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

/** Follows no link. */
export async function clearOnServer(
  server: Server,
  path: Path,
  onFile = (): unknown => 0,
): Promise<void> {
  const clear = async (item: Item): Promise<void> => {
    const children = item.kind === 'folder' ? await server.children(item.path) : [];
    await eachAtOnce(
      children.filter(({ kind }) => kind !== 'folder'),
      clear,
    );
    for (const child of children) if (child.kind === 'folder') await clear(child);
    if (item.kind !== 'folder') await onFile();
    await server.remove(item);
  };
  const item = await server.look(path);
  if (item) await clear(item);
}

export async function ensureOnServer(server: Server, folder: Path): Promise<void> {
  if (await server.look(folder, true)) return;
  if (isOnServer(parentPath(folder))) await ensureOnServer(server, parentPath(folder));
  await server.makeFolder(folder);
}

function serverDestination({ changes, control }: Workshop, server: Server): Destination {
  let flushing = false;
  return {
    tree: server,
    get lanes() {
      return server.lanes;
    },
    prepare: (folder) => ensureOnServer(server, folder).then(() => folder),
    async placer(_, to, replaced) {
      if (replaced?.kind === 'folder')
        throw new Refusal(message('A folder on a server is not replaced; delete it first'));
      return async (staged) => {
        const now = replaced && (await server.look(to));
        if (now && (now.size !== replaced.size || now.modified !== replaced.modified))
          throw new Refusal(message('What it would replace has changed meanwhile'));
        await (now
          ? server.replace(staged, to, changes.asideName(parentPath(to)))
          : server.rename(staged, to));
        changes.noteOnServer(to, 'put');
      };
    },
    async stage(folder, flushes, work) {
      const staging = childPath(folder, changes.stagingName());
      flushing = flushes;
      if (!(await control.attempt(folder, () => ensureOnServer(server, staging)))) return;
      try {
        await server.change(staging, { mode: 0o700 }).catch(() => {});
        await work(staging);
      } finally {
        // A server that does not answer is not waited for a second time.
        const cleared =
          server.isConnected &&
          (await clearOnServer(server, staging).then(
            () => true,
            () => false,
          ));
        if (!cleared) control.remark(staging, message('This unfinished copy could not be cleared'));
      }
    },
    makeFolder: (path) => ensureOnServer(server, path),
    finishFolder: (path, { mode, modified }) =>
      server.change(path, { mode: mode & 0o777, modified }).catch(() => {}),
    makeLink: (path, { link = '' }) => server.makeLink(path, link),
    write: (path, { mode, modified, user, group }, chunks) =>
      server.write(path, chunks, { mode: mode & 0o777, modified, user, group }, flushing),
    clear: (path) => clearOnServer(server, path),
    flush() {},
  };
}

export function destinationAt(workshop: Workshop, folder: Path): Destination {
  if (asMember(folder)) throw readOnly();
  return isOnServer(folder)
    ? serverDestination(workshop, serverOf(folder))
    : localDestination(workshop);
}
