// Carries out a plan: each parcel is made whole under a temporary name, and only then gets its own.
import { causeOf, Refusal } from '../../../base/errors.ts';
import { asMember } from '../../../base/far-path.ts';
import { formatSize } from '../../../base/format.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path, parentPath } from '../../../base/path.ts';
import { type Chunks, eachAtOnce, type Item, type Tree } from '../../../trees/tree.ts';
import { type Control, LeftOut, Stopped } from '../control.ts';
import { intoItself } from '../put.ts';
import { refusalAt, type Workshop } from '../workshop.ts';
import { type Destination, usualMask } from './destination.ts';
import { type Parcel, type Plan, surveyTree } from './plan.ts';

const batch = { parcels: 256, bytes: 64 << 20 };

interface Piece {
  readonly item: Item;
  readonly staged: Path;
}

/** Counts what passes, and fails if it is not as much as the item says. */
export async function* counted(
  control: Control,
  { size }: Item,
  chunks: Chunks,
): AsyncGenerator<Buffer> {
  let length = 0;
  try {
    for await (const chunk of chunks) {
      length += chunk.length;
      control.progress.bytes += chunk.length;
      yield chunk;
      const rest = control.breathe();
      if (rest) await rest;
    }
    if (length !== size) throw new Refusal(message('It changed while it was being copied'));
    length = 0;
  } finally {
    control.progress.bytes -= length;
  }
}

/** An archive's modes are those of another machine, and may let anybody write. */
function asWritten(item: Item, keepsOwner: boolean): Item {
  const mode = asMember(item.path) ? item.mode & ~usualMask() : item.mode;
  return keepsOwner ? item : { ...item, mode, user: undefined, group: undefined };
}

export interface Manner {
  readonly moves?: boolean;
  /** The items carry the owner that they are to have. */
  readonly keepsOwner?: boolean;
  /** The source counts its own progress, and does not know its size. */
  readonly isStream?: boolean;
}

class Delivery {
  private readonly workshop: Workshop;
  private readonly destination: Destination;
  private readonly manner: Manner;
  /** What has arrived under its temporary name. */
  private readonly done = new Set<Item>();

  constructor(workshop: Workshop, destination: Destination, manner: Manner) {
    this.workshop = workshop;
    this.destination = destination;
    this.manner = manner;
  }

  async carry(tree: Tree, parcels: readonly Parcel[], staging: Path): Promise<void> {
    const { control } = this.workshop;
    const stagedTop = (index: number): Path => childPath(staging, String(index));
    const pieces = parcels.flatMap(({ top, items }, index) =>
      items.map((item) => ({
        item,
        staged: (stagedTop(index) + item.path.slice(top.path.length)) as Path,
      })),
    );
    for (const parcel of this.manner.moves ? parcels : []) await refuseNesting(parcel, staging);
    await this.build(tree, pieces);
    this.destination.flush();
    const placed: Parcel[] = [];
    await this.inTurns(
      [...parcels.entries()].filter(([, { top }]) => this.done.has(top)),
      ([, { to }]) => to,
      async ([index, parcel]) => {
        if (this.manner.moves && parcel.replaces) await refuseSameFile(parcel, staging);
        await parcel.place(stagedTop(index));
        placed.push(parcel);
      },
      // The journal takes one change at a time.
      this.destination.tree.isServer ? this.destination.lanes : 1,
    );
    if (!this.manner.moves) return;
    this.destination.flush();
    control.enter('clearing');
    for (const parcel of placed) await this.removeSource(parcel);
    control.enter('working');
  }

  /** Links come last, so that nothing is ever written through one. */
  private async build(tree: Tree, pieces: readonly Piece[]): Promise<void> {
    const { destination, workshop, done } = this;
    const { control } = workshop;
    const ofKind = (kind: string): Piece[] => pieces.filter(({ item }) => item.kind === kind);
    const pathOf = ({ item }: Piece): Path => item.path;
    const folders = ofKind('folder');
    for (const { item, staged } of folders)
      if (await control.attempt(item.path, () => destination.makeFolder(staged))) done.add(item);
    await this.writeFiles(tree, ofKind('file'));
    await this.inTurns(ofKind('link'), pathOf, async ({ item, staged }) => {
      if (!item.link) throw new Refusal(message('Where the link leads cannot be read'));
      await destination.makeLink(staged, item);
      this.noteDone(item);
    });
    for (const { item } of pieces)
      if (!/^(folder|file|link)$/.test(item.kind))
        control.fail(item.path, message('Pipes, sockets and devices cannot be copied here'));
    for (const { item, staged } of folders.reverse()) {
      const written = asWritten(item, false);
      // A folder must be writable to be given another parent.
      const mode = /^\d+$/.test(baseName(staged)) ? written.mode | 0o700 : written.mode;
      if (done.has(item)) await destination.finishFolder(staged, { ...written, mode });
    }
  }

  private async writeFiles(tree: Tree, files: readonly Piece[]): Promise<void> {
    const { destination, manner, workshop } = this;
    const { control } = workshop;
    const write = async ({ item, staged }: Piece, chunks: Chunks): Promise<void> => {
      const written = asWritten(item, manner.keepsOwner ?? false);
      await destination.write(
        staged,
        written,
        manner.isStream ? chunks : counted(control, item, chunks),
      );
      this.noteDone(item);
    };
    const firsts = new Map<string, Piece>();
    for (const piece of files)
      if (piece.item.twin && !firsts.has(piece.item.twin)) firsts.set(piece.item.twin, piece);
    const firstOf = (piece: Piece): Piece =>
      (destination.addName && firsts.get(piece.item.twin ?? '')) || piece;
    const own = files.filter((piece) => firstOf(piece) === piece);
    const failures = tree.readTogether ? await this.writeTogether(tree, own, write) : undefined;
    const writeAlone = async (piece: Piece, again: boolean): Promise<void> => {
      if (again || failures) await destination.clear(piece.staged);
      const failure = again ? undefined : failures?.get(piece);
      if (failure) throw failure;
      await write(piece, tree.read(piece.item));
    };
    const pathOf = ({ item }: Piece): Path => item.path;
    const left = failures ? [...failures.keys()] : own;
    await this.inTurns(left, pathOf, writeAlone, failures ? 1 : destination.lanes);
    const others = files.filter((piece) => firstOf(piece) !== piece);
    await this.inTurns(
      others,
      pathOf,
      async (piece, again) => {
        const first = firstOf(piece);
        if (!this.done.has(first.item) || !destination.addName?.(first.staged, piece.staged))
          return writeAlone(piece, again);
        control.progress.bytes += piece.item.size;
        this.noteDone(piece.item);
      },
      1,
    );
    // What was skipped after a failure must not arrive in part.
    for (const { item, staged } of files) if (!this.done.has(item)) await destination.clear(staged);
  }

  /** Gives the files that failed. If the pass itself fails, none of it can be trusted, and this throws. */
  private async writeTogether(
    tree: Tree,
    files: readonly Piece[],
    write: (piece: Piece, chunks: Chunks) => Promise<void>,
  ): Promise<Map<Piece, unknown>> {
    const pieces = new Map(files.map((piece) => [piece.item, piece]));
    const failures = new Map<Piece, unknown>();
    try {
      for await (const [item, chunks] of tree.readTogether?.([...pieces.keys()]) ?? []) {
        const piece = pieces.get(item) as Piece;
        await write(piece, chunks).catch((error: unknown) =>
          error instanceof Stopped ? Promise.reject(error) : failures.set(piece, error),
        );
      }
    } catch (error) {
      throw error instanceof Stopped ? error : ([...failures.values()].at(-1) ?? error);
    }
    return failures;
  }

  private noteDone(item: Item): void {
    this.done.add(item);
    if (!this.manner.isStream) this.workshop.control.progress.files++;
  }

  /** Several at a time. At a failure the others pause, so that one question is asked at a time. */
  private async inTurns<Value>(
    values: readonly Value[],
    pathOf: (value: Value) => Path,
    work: (value: Value, again: boolean) => Promise<void>,
    lanes = this.destination.lanes,
  ): Promise<void> {
    const { control } = this.workshop;
    const tried = new Set<Value>();
    const ended = new Set<Value>();
    for (let left = values; left.length > 0; left = left.filter((value) => !ended.has(value))) {
      let failed: { value: Value; error: unknown } | undefined;
      const run = async (value: Value): Promise<void> => {
        const again = tried.has(value);
        tried.add(value);
        await control.breathe();
        await work(value, again);
        ended.add(value);
      };
      await eachAtOnce(
        left,
        (value) =>
          run(value).catch((error: unknown) => {
            failed ??= { value, error };
            throw error;
          }),
        lanes,
      ).catch(() => {});
      if (!failed) return;
      const { value, error } = failed;
      let isFirst = true;
      await control.attempt(pathOf(value), () => {
        const result = isFirst ? Promise.reject(error) : run(value);
        isFirst = false;
        return result;
      });
      ended.add(value);
    }
  }

  /** Only what has arrived, and is still as it was when it was read. */
  private async removeSource({ tree, items }: Parcel): Promise<void> {
    const { control, changes } = this.workshop;
    const arrived = items.filter((item) => this.done.has(item));
    const [top] = arrived;
    if (top && tree.isServer) changes.noteOnServer(top.path, 'removed');
    await this.inTurns(
      arrived.filter(({ kind }) => kind !== 'folder'),
      ({ path }) => path,
      async (item) => {
        const now = await tree.look(item.path);
        if (!now) return;
        if (now.size === item.size && now.modified === item.modified) await tree.remove?.(item);
        else
          control.fail(
            item.path,
            message('It changed while it was being moved, so it has stayed here'),
          );
      },
    );
    for (const folder of arrived.filter(({ kind }) => kind === 'folder').reverse())
      await removeIfEmpty(control, tree, folder);
  }
}

async function removeIfEmpty(control: Control, tree: Tree, folder: Item): Promise<void> {
  await tree.remove?.(folder).catch((error: unknown) => {
    if (control.tally.failed + control.tally.skipped === 0)
      control.fail(folder.path, causeOf(error));
  });
}

/** One folder may be reached as a server's and as this machine's, or under two names of a host. */
async function refuseSameFile({ tree, top, to }: Parcel, staging: Path): Promise<void> {
  const seen =
    baseName(top.path) === baseName(to) &&
    (await tree.look(childPath(parentPath(top.path), baseName(staging))));
  if (seen) throw new Refusal(message('It and what it would replace are the same file'));
}

/** Likewise, the destination may lie in the folder that is moved, which then shows the staging folder. */
async function refuseNesting({ tree, top, items }: Parcel, staging: Path): Promise<void> {
  const name = baseName(parentPath(staging));
  for (const { path } of items.filter(
    (item) => item.kind === 'folder' && baseName(item.path) === name,
  ))
    if (await tree.look(childPath(path, baseName(staging))))
      throw refusalAt(top.path, intoItself());
}

/** An archive goes in one pass. Others go a folder at a time, and not too much, so that a cancel keeps the earlier. */
function* batchesOf(parcels: readonly Parcel[]): Generator<Parcel[]> {
  let [own, bytes] = [[] as Parcel[], 0];
  for (const parcel of parcels) {
    const [first] = own;
    const isFull = own.length >= batch.parcels || bytes >= batch.bytes;
    const parts =
      first &&
      !first.tree.readTogether &&
      (isFull || parentPath(first.to) !== parentPath(parcel.to));
    if (first && (first.tree !== parcel.tree || parts)) {
      yield own;
      [own, bytes] = [[], 0];
    }
    own.push(parcel);
    bytes = parcel.items.reduce((sum, { size }) => sum + size, bytes);
  }
  if (own.length > 0) yield own;
}

async function requireRoom(control: Control, { tree }: Destination, folder: Path): Promise<void> {
  const needed = control.progress.totalBytes - control.progress.bytes;
  const { free = needed } = (await tree.space?.(folder)) ?? {};
  if (needed <= free) return;
  const cause = message('It needs {needed}, and only {free} are free', {
    needed: formatSize(needed),
    free: formatSize(free),
  });
  await control.insist({ kind: 'space', path: folder, cause });
}

export async function deliver(
  workshop: Workshop,
  plan: Plan,
  destination: Destination,
  folder: Path,
  manner: Manner = {},
): Promise<void> {
  const { control } = workshop;
  control.enter('counting');
  for (const parcel of plan.parcels)
    parcel.items = manner.isStream
      ? [parcel.top]
      : await surveyTree(control, parcel.tree, parcel.top);
  control.enter('working');
  if (!manner.isStream) await requireRoom(control, destination, folder);
  for (const parcels of batchesOf(plan.parcels)) {
    const [{ tree, to }] = parcels as [Parcel];
    const flushes = Boolean(manner.moves) || parcels.some(({ replaces }) => replaces);
    const work = (staging: Path): Promise<void> =>
      new Delivery(workshop, destination, manner).carry(tree, parcels, staging);
    await destination
      .stage(tree.readTogether ? folder : parentPath(to), flushes, work)
      .catch((error: unknown) => {
        if (!(error instanceof LeftOut)) throw error;
      });
  }
  for (const { tree, item } of manner.moves ? plan.merged : [])
    await removeIfEmpty(control, tree, item);
}
