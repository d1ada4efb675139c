// Carries out a plan: each parcel is made whole under a temporary name, and only then gets its own.
import { errorCode } from '../../../base/errors.ts';
import { formatSize } from '../../../base/format.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path, parentPath } from '../../../base/path.ts';
import type { FileSystem } from '../../../file-systems/file-system.ts';
import { type Control, isFailure } from '../control.ts';
import { intoItself } from '../copier.ts';
import type { JobContext } from '../job-context.ts';
import { Receipts } from '../receipts.ts';
import type { JobContext } from '../job-context.ts';
import {
  Builder,
  type DeliveryOptions,
  finishFolder,
  type Piece,
  pathOfPiece,
  piecesOf,
} from './builder.ts';
import type { Destination } from './destination.ts';
import { inTurns } from './in-turns.ts';
import { type Plan, type Request, surveyItems, type TransferItem } from './plan.ts';

const batch = { parcels: 256, bytes: 64 << 20 };
/** Looking at an entry holds nothing open on a server, so many can be asked for at once. */
const looksAtOnce = 128;

/** A source folder that is removed once all rounds are over, if it is empty by then. */
type Emptied = Request & { readonly receipts?: Receipts };

class Delivery {
  private readonly job: JobContext;
  private readonly destination: Destination;
  private readonly options: DeliveryOptions;
  private readonly placed = new Set<TransferItem>();
  /** Sources that have found their name taken, or its holder changed, at the last moment. The second time, that is an error. */
  private readonly overtaken = new Set<Path>();
  /** Folders that get their mode and time only when their postponed entries are in them. */
  private readonly unfinished = new Set<Piece>();
  private readonly emptied: Emptied[] = [];

  constructor(job: JobContext, destination: Destination, options: DeliveryOptions) {
    this.job = job;
    this.destination = destination;
    this.options = options;
  }

  async run(first: Plan, folder: Path): Promise<void> {
    const { control } = this.job;
    const { isStream, moves } = this.options;
    for (let plan = first; ; plan = await plan.nextRound(folder)) {
      control.enter('counting');
      for (const parcel of plan.parcels)
        parcel.items = isStream ? [parcel.top] : await surveyItems(control, parcel.fileSystem, parcel.top);
      control.enter('working');
      if (!isStream && plan === first) await requireRoom(control, this.destination, folder);
      for (const parcels of batchesOf(plan.parcels)) await this.deliverBatch(plan, parcels, folder);
      if (moves) this.emptied.push(...plan.merged);
      if (plan.postponed.length === 0) break;
    }
    for (const piece of this.unfinished) await finishFolder(this.destination, piece, piece.to);
    await this.removeFolders(this.emptied);
  }

  private async deliverBatch(
    plan: Plan,
    parcels: readonly TransferItem[],
    folder: Path,
  ): Promise<void> {
    const { control } = this.job;
    const [{ fileSystem, top, to }] = parcels as [TransferItem];
    const flushes = Boolean(this.options.moves) || parcels.some(({ replaces }) => replaces);
    const work = (): Promise<void> =>
      this.destination.stage(fileSystem.readTogether ? folder : parentPath(to), flushes, (staging) =>
        this.carry(
          plan,
          fileSystem,
          parcels.filter((parcel) => !this.placed.has(parcel)),
          staging,
        ),
      );
    // Trying again cannot mend an archive.
    if (fileSystem.readTogether) return work();
    if (await control.attempt(top.path, work)) return;
    for (const parcel of parcels.slice(1))
      if (!this.placed.has(parcel)) control.fail(parcel.top.path, message('It was not copied'));
  }

  private async carry(
    plan: Plan,
    fileSystem: FileSystem,
    parcels: readonly TransferItem[],
    staging: Path,
  ): Promise<void> {
    const { job, destination, options } = this;
    const { control, changes } = job;
    const possible: TransferItem[] = [];
    for (const parcel of parcels) {
      if (options.moves && (await holdsStaging(parcel, staging)))
        control.fail(parcel.top.path, intoItself());
      else possible.push(parcel);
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
    await inTurns(control, tops, lanes, pathOfPiece, (piece) => this.place(plan, piece));

    const placed = pieces.filter(({ parcel }) => this.placed.has(parcel));
    const arrived = placed.filter(({ state }) => state === 'made');
    const postponed = placed.filter(({ state }) => state === 'postponed');
    for (const { item, to } of postponed) plan.postponed.push({ fileSystem, top: item, to });
    for (const { parent } of postponed) if (parent) this.unfinished.add(parent);
    const receipts = new Receipts(control, changes.guard);
    for (const { item, copy } of options.moves ? arrived : [])
      receipts.noteCopied(item.path, item, copy);
    if (!(await receipts.flush(() => destination.flush()))) return;
    if (!options.moves) return this.reportMissing(arrived);
    const folders = arrived.flatMap(({ item, to }) =>
      item.kind === 'folder' ? { fileSystem, top: item, to, receipts } : [],
    );
    control.enter(control.verifies ? 'verifying' : 'clearing');
    await this.removeFiles(fileSystem, arrived, receipts);
    if (postponed.length > 0) for (const own of folders) this.emptied.push(own);
    else await this.removeFolders(folders);
    control.enter('working');
  }

  private async place(plan: Plan, { parcel, draft }: Piece): Promise<void> {
    try {
      await parcel.place(draft.path);
      this.placed.add(parcel);
      this.job.probes.noteName(parcel.to);
    } catch (error) {
      if (
        !/^(EEXIST|ECHANGED)$/.test(errorCode(error) ?? '') ||
        this.overtaken.has(parcel.top.path)
      )
        throw error;
      this.overtaken.add(parcel.top.path);
      plan.postponed.push(parcel);
    }
  }

  /** Names what another program has removed from the unfinished copy. A parcel's top has just been renamed. */
  private reportMissing(arrived: readonly Piece[]): Promise<void> {
    const { control } = this.job;
    const inner = arrived.filter(({ parent }) => parent);
    return inTurns(control, inner, looksAtOnce, pathOfPiece, async ({ item, to }) => {
      if (!(await this.destination.fileSystem.stat(to)))
        control.fail(item.path, message('Its copy is gone'));
    });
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
    return inTurns(control, files, this.destination.lanes, pathOfPiece, async ({ item, to }) => {
      const [source, copy] = await Promise.all([
        fileSystem.stat(item.path),
        this.destination.fileSystem.stat(to),
      ]);
      if (source && (await receipts.allowsRemoval(item.path, source, to, copy)))
        await fileSystem.remove?.(item);
    });
  }

  /** A folder that is not empty is reported, unless an entry that was left out explains it. */
  private async removeFolders(folders: readonly Emptied[]): Promise<void> {
    const { control } = this.job;
    for (const { fileSystem, top, to, receipts } of folders.toSorted(
      (first, second) => second.top.path.length - first.top.path.length,
    )) {
      await control.attempt(top.path, async () => {
        const [source, copy] = await Promise.all([
          fileSystem.stat(top.path),
          this.destination.fileSystem.stat(to),
        ]);
        if (!source || (await receipts?.allowsRemoval(top.path, source, to, copy)) === false)
          return;
        await fileSystem.remove?.(top).catch(async (error: unknown) => {
          const stayed = await fileSystem.list(top.path);
          if (stayed.length === 0) throw error;
          for (const { path } of control.leftOut > 0 ? [] : stayed)
            control.fail(path, message('It changed during the move, so it has stayed here'));
        });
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
function* batchesOf(parcels: readonly TransferItem[]): Generator<TransferItem[]> {
  let [own, bytes] = [[] as TransferItem[], 0];
  for (const parcel of parcels) {
    const [first] = own;
    const isFull = own.length >= batch.parcels || bytes >= batch.bytes;
    const parts =
      first &&
      !first.fileSystem.readTogether &&
      (isFull || parentPath(first.to) !== parentPath(parcel.to));
    if (first && (first.fileSystem !== parcel.fileSystem || parts)) {
      yield own;
      [own, bytes] = [[], 0];
    }
    own.push(parcel);
    bytes = parcel.items.reduce((sum, { size }) => sum + size, bytes);
  }
  if (own.length > 0) yield own;
}

async function requireRoom(control: Control, { fileSystem }: Destination, folder: Path): Promise<void> {
  const needed = control.progress.totalBytes - control.progress.bytes;
  const { free = needed } = (await fileSystem.space?.(folder)) ?? {};
  if (needed <= free) return;
  const cause = message('It needs {needed}, and only {free} are free', {
    needed: formatSize(needed),
    free: formatSize(free),
  });
  await control.insist({ kind: 'space', path: folder, cause });
}

export function deliver(
  job: JobContext,
  plan: Plan,
  destination: Destination,
  folder: Path,
  options: DeliveryOptions = {},
): Promise<void> {
  return new Delivery(job, destination, options).run(plan, folder);
}
