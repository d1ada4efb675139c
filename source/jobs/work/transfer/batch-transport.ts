// The way between any two file systems. Names are settled before anything is read, so that an archive
// is unpacked in one pass and what is skipped is never fetched. Each entry is made whole under a
// temporary name, and only then gets its own.

import { errorCode } from '../../../base/errors.ts';
import { formatSize } from '../../../base/format.ts';
import { message } from '../../../base/messages.ts';
import { looseName } from '../../../base/names.ts';
import { baseName, childPath, type Path, parentPath } from '../../../base/path.ts';
import {
  type FileSystem,
  type Item,
  isWritable,
  walkItems,
} from '../../../file-systems/file-system.ts';
import type { Settlement } from '../conflicts.ts';
import { type Control, isFailure } from '../control.ts';
import { intoItself } from '../copier.ts';
import type { JobContext } from '../job-context.ts';
import { Receipts } from '../receipts.ts';
import {
  Builder,
  type DeliveryOptions,
  finishFolder,
  type Piece,
  pathOfPiece,
  piecesOf,
  type TransferItem,
} from './builder.ts';
import type { Destination } from './destination.ts';
import { inTurns } from './in-turns.ts';
import { type Request, removeEmptied, type Transport } from './planner.ts';

const batch = { transfers: 256, bytes: 64 << 20 };
/** Looking at an entry holds nothing open on a server, so many can be asked for at once. */
const looksAtOnce = 128;

export class BatchTransport implements Transport {
  private readonly job: JobContext;
  private readonly destination: Destination;
  private readonly options: DeliveryOptions;
  private readonly placed = new Set<TransferItem>();
  /** Sources that have found their name taken, or its holder changed, at the last moment. The second time, that is an error. */
  private readonly overtaken = new Set<Path>();
  /** Folders that get their mode and time only when their postponed entries are in them. */
  private readonly unfinished = new Set<Piece>();
  /** The folder that the job goes to. */
  private readonly folder: Path;
  private readonly queue: TransferItem[] = [];
  private readonly reserved = new Set<string>();
  private readonly postponed: Request[] = [];

  constructor(
    job: JobContext,
    destination: Destination,
    folder: Path,
    options: DeliveryOptions = {},
  ) {
    this.folder = folder;
    this.job = job;
    this.destination = destination;
    this.options = options;
  }

  isReserved(path: Path): boolean {
    return this.reserved.has(looseName(path));
  }

  async send(fileSystem: FileSystem, top: Item, { to, replaced }: Settlement): Promise<void> {
    if (!replaced && (await this.renamed(fileSystem, top.path, to))) return;
    const place = await this.destination.placer(top, to, replaced);
    this.reserved.add(looseName(to));
    this.queue.push({ fileSystem, top, to, replaces: replaced !== undefined, place, items: [] });
  }

  async drain(): Promise<Request[]> {
    const { control } = this.job;
    const { isStream } = this.options;
    const transfers = this.queue.splice(0);
    this.reserved.clear();
    if (transfers.length === 0) return [];
    control.enter('counting');
    for (const transfer of transfers)
      transfer.items = isStream
        ? [transfer.top]
        : await surveyItems(control, transfer.fileSystem, transfer.top);
    control.enter('working');
    if (!isStream && this.placed.size === 0)
      await requireRoom(control, this.destination, this.folder);
    for (const own of batchesOf(transfers)) await this.deliverBatch(own);
    return this.postponed.splice(0);
  }

  async removeFolder(fileSystem: FileSystem, path: Path): Promise<void> {
    await fileSystem.remove?.({ path, kind: 'folder' });
  }

  async finish(): Promise<void> {
    for (const piece of this.unfinished) await finishFolder(this.destination, piece, piece.to);
  }

  /** A move within one server needs no copy, unless it leads to another of the server's disks. */
  private async renamed(fileSystem: FileSystem, from: Path, to: Path): Promise<boolean> {
    if (
      !this.options.moves ||
      fileSystem !== this.destination.fileSystem ||
      !isWritable(fileSystem)
    )
      return false;
    try {
      await fileSystem.rename(from, to);
    } catch (error) {
      if (errorCode(error) === 'EREMOTE') return false;
      throw error;
    }
    this.job.changes.noteOnServer(to, 'put');
    this.job.probes.noteName(to);
    return true;
  }

  private async deliverBatch(transfers: readonly TransferItem[]): Promise<void> {
    const {
      job: { control },
      folder,
    } = this;
    const [{ fileSystem, top, to }] = transfers as [TransferItem];
    const flushes = Boolean(this.options.moves) || transfers.some(({ replaces }) => replaces);
    const work = (): Promise<void> =>
      this.destination.stage(
        fileSystem.readTogether ? folder : parentPath(to),
        flushes,
        (staging) =>
          this.carry(
            fileSystem,
            transfers.filter((transfer) => !this.placed.has(transfer)),
            staging,
          ),
      );
    // Trying again cannot mend an archive.
    if (fileSystem.readTogether) return work();
    if (await control.attempt(top.path, work)) return;
    for (const transfer of transfers.slice(1))
      if (!this.placed.has(transfer)) control.fail(transfer.top.path, message('It was not copied'));
  }

  private async carry(
    fileSystem: FileSystem,
    transfers: readonly TransferItem[],
    staging: Path,
  ): Promise<void> {
    const { job, destination, options } = this;
    const { control, changes } = job;
    const possible: TransferItem[] = [];
    for (const transfer of transfers) {
      if (options.moves && (await holdsStaging(transfer, staging)))
        control.fail(transfer.top.path, intoItself());
      else possible.push(transfer);
    }
    const pieces = piecesOf(possible, staging);
    const forget = control.snapshot();
    try {
      await new Builder(control, destination, options).build(fileSystem, pieces);
      await destination.flush();
    } catch (error) {
      if (isFailure(error)) forget();
      throw error;
    }
    const tops = pieces.filter(({ parent, state }) => !parent && state === 'made');
    // The journal takes one change at a time.
    const lanes = destination.fileSystem.capabilities.remote ? destination.lanes : 1;
    await inTurns(control, tops, lanes, pathOfPiece, (piece) => this.place(piece));

    const placed = pieces.filter(({ transfer }) => this.placed.has(transfer));
    const arrived = placed.filter(({ state }) => state === 'made');
    const postponed = placed.filter(
      ({ state, parent }) => state === 'postponed' && parent?.state === 'made',
    );
    // The planner removes the source folders around these, once they are empty.
    const open = new Set<Piece>();
    for (const { item, to, parent, transfer } of postponed) {
      this.postponed.push({ fileSystem, source: item, to, top: transfer.top.path });
      if (parent) this.unfinished.add(parent);
      for (let above = parent; above; above = above.parent) open.add(above);
    }
    const receipts = new Receipts(control, changes.guard);
    for (const { item, copy } of options.moves ? arrived : [])
      receipts.noteCopied(item.path, item, copy);
    // What is looked at from now on must come from the disks themselves.
    const flush = async (): Promise<void> => {
      await destination.flush();
      for (const own of options.moves ? new Set([fileSystem, destination.fileSystem]) : [])
        await own.refresh?.();
    };
    if (!(await receipts.flush(flush))) return;
    if (!options.moves) return this.reportMissing(arrived);
    control.enter(control.verifies ? 'verifying' : 'clearing');
    await this.removeFiles(fileSystem, arrived, receipts);
    await this.removeFolders(
      fileSystem,
      arrived.filter((piece) => piece.item.kind === 'folder' && !open.has(piece)),
      receipts,
    );
    control.enter('working');
  }

  private async place({ transfer, draft }: Piece): Promise<void> {
    try {
      await transfer.place(draft.path);
      this.placed.add(transfer);
      this.job.probes.noteName(transfer.to);
    } catch (error) {
      if (
        !/^(EEXIST|ECHANGED)$/.test(errorCode(error) ?? '') ||
        this.overtaken.has(transfer.top.path)
      )
        throw error;
      this.overtaken.add(transfer.top.path);
      this.postponed.push({
        fileSystem: transfer.fileSystem,
        source: transfer.top,
        to: transfer.to,
      });
    }
  }

  /** Names what another program has removed from the unfinished copy. A transfer's top has just been renamed. */
  private reportMissing(arrived: readonly Piece[]): Promise<void> {
    const { control } = this.job;
    const inner = arrived.filter(({ parent }) => parent);
    return inTurns(control, inner, looksAtOnce, pathOfPiece, async ({ item, to }) => {
      if (!(await this.destination.fileSystem.stat(to)))
        control.fail(item.path, message('Its copy is gone'));
    });
  }

  /** Source and copy are looked at again, since either may have changed after the copying. */
  private async mayRemove(
    fileSystem: FileSystem,
    { item, to }: Piece,
    receipts: Receipts,
  ): Promise<boolean> {
    const [source, copy] = await Promise.all([
      fileSystem.stat(item.path),
      this.destination.fileSystem.stat(to),
    ]);
    return source ? receipts.allowsRemoval(item.path, source, to, copy) : false;
  }

  private removeFiles(
    fileSystem: FileSystem,
    arrived: readonly Piece[],
    receipts: Receipts,
  ): Promise<void> {
    const { control, changes } = this.job;
    for (const { item, parent } of arrived)
      if (!parent && fileSystem.capabilities.remote) changes.noteOnServer(item.path, 'removed');
    const files = arrived.filter(({ item }) => item.kind !== 'folder');
    return inTurns(control, files, this.destination.lanes, pathOfPiece, async (piece) => {
      if (await this.mayRemove(fileSystem, piece, receipts)) await fileSystem.remove?.(piece.item);
    });
  }

  private async removeFolders(
    fileSystem: FileSystem,
    folders: readonly Piece[],
    receipts: Receipts,
  ): Promise<void> {
    const { control } = this.job;
    for (const piece of folders.toReversed()) {
      const { item } = piece;
      await control.attempt(item.path, async () => {
        if (await this.mayRemove(fileSystem, piece, receipts))
          await removeEmptied(control, fileSystem, item.path, control.leftOut > 0, () =>
            this.removeFolder(fileSystem, item.path),
          );
      });
    }
  }
}

/** By another way to it, the destination may lie in the folder that is moved, which then shows the staging folder. */
async function holdsStaging({ fileSystem, items }: TransferItem, staging: Path): Promise<boolean> {
  const name = baseName(parentPath(staging));
  for (const { path } of items.filter(
    (item) => item.kind === 'folder' && baseName(item.path) === name,
  ))
    if (await fileSystem.stat(childPath(path, baseName(staging)))) return true;
  return false;
}

/** An archive goes in one pass. Others go a folder at a time, and not too much, so that a cancel keeps the earlier. */
function* batchesOf(transfers: readonly TransferItem[]): Generator<TransferItem[]> {
  let [own, bytes] = [[] as TransferItem[], 0];
  for (const transfer of transfers) {
    const [first] = own;
    const isFull = own.length >= batch.transfers || bytes >= batch.bytes;
    const parts =
      first &&
      !first.fileSystem.readTogether &&
      (isFull || parentPath(first.to) !== parentPath(transfer.to));
    if (first && (first.fileSystem !== transfer.fileSystem || parts)) {
      yield own;
      [own, bytes] = [[], 0];
    }
    own.push(transfer);
    bytes = transfer.items.reduce((sum, { size }) => sum + size, bytes);
  }
  if (own.length > 0) yield own;
}

async function requireRoom(
  control: Control,
  { fileSystem }: Destination,
  folder: Path,
): Promise<void> {
  const needed = control.progress.totalBytes - control.progress.bytes;
  const { free = needed } = (await fileSystem.space?.(folder)) ?? {};
  if (needed <= free) return;
  const cause = message('It needs {needed}, and only {free} are free', {
    needed: formatSize(needed),
    free: formatSize(free),
  });
  await control.insist({ kind: 'space', path: folder, cause });
}

/** An entry and all below it, parents first. It adds them to the job's totals. */
export async function surveyItems(
  control: Control,
  fileSystem: FileSystem,
  top: Item,
): Promise<Item[]> {
  const { progress } = control;
  let items: Item[] = [];
  const done = await control.attempt(top.path, async () => {
    items = [top];
    const unreadable: [Path, string][] = [];
    for await (const { children } of top.kind === 'folder'
      ? walkItems(fileSystem, top.path, (...own) => unreadable.push(own))
      : []) {
      for (const child of children) items.push(child);
      await control.checkpoint();
    }
    for (const [path, cause] of unreadable) control.fail(path, cause);
  });
  for (const { kind, size } of done ? items : []) {
    if (kind !== 'folder') progress.totalFiles++;
    if (kind === 'file') progress.totalBytes += size;
  }
  return done ? items : [];
}
