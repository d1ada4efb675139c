// Makes the entries of a batch under temporary names, several at a time.
import { Refusal } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { looseName } from '../../../base/names.ts';
import { childPath, type Path } from '../../../base/path.ts';
import { asMember } from '../../../base/virtual-path.ts';
import type { Chunks, FileSystem, Item } from '../../../file-systems/file-system.ts';
import { type Control, Stopped } from '../control.ts';
import { Draft } from '../draft.ts';
import { type EntryState, isTooRecent } from '../receipts.ts';
import { type Destination, type Placer, usualMask } from './destination.ts';
import { inTurns } from './in-turns.ts';

export interface DeliveryOptions {
  readonly moves?: boolean;
  /** The items carry the owner that they are to have. */
  readonly keepsOwner?: boolean;
  /** The source counts its own progress, and does not know its size. */
  readonly isStream?: boolean;
}

/** An entry that arrives in one step, with all that is in it. */
export interface TransferItem {
  readonly fileSystem: FileSystem;
  readonly top: Item;
  readonly to: Path;
  readonly replaces: boolean;
  readonly place: Placer;
  /** The top and all below it, parents first. They are filled in when its turn comes. */
  items: Item[];
}

/** One entry of a transfer. */
export interface Piece {
  readonly item: Item;
  readonly transfer: TransferItem;
  readonly parent: Piece | undefined;
  /** Its final path. */
  readonly to: Path;
  readonly draft: Draft;
  state?: 'made' | 'postponed';
  /** A file's copy as it was written, if that and the source's state can show that the two are equal. */
  copy?: EntryState | undefined;
}

/** Counts what passes. A file may be longer than it is said to be, unless `isExact`, but never shorter. */
export async function* counted(
  control: Control,
  { size }: Item,
  chunks: Chunks,
  isExact: boolean,
): AsyncGenerator<Buffer> {
  let length = 0;
  try {
    for await (const chunk of chunks) {
      length += chunk.length;
      control.progress.bytes += chunk.length;
      yield chunk;
      const rest = control.checkpoint();
      if (rest) await rest;
    }
    if (length < size || (isExact && length > size))
      throw new Refusal(message('It changed while it was being copied'));
    control.progress.totalBytes += length - size;
    length = 0;
  } finally {
    control.progress.bytes -= length;
  }
}

function asWritten(item: Item, keepsOwner: boolean): Item {
  // An archive's modes are those of another machine, and may let anybody write.
  const isForeign = asMember(item.path) || item.unknown?.includes('mode');
  const mode = isForeign ? item.mode & ~usualMask() : item.mode;
  const modified = item.unknown?.includes('modified') ? Date.now() : item.modified;
  return { ...item, mode, modified, ...(keepsOwner ? {} : { user: undefined, group: undefined }) };
}

/** Parents first. */
export function piecesOf(transfers: readonly TransferItem[], staging: Path): Piece[] {
  const pieces: Piece[] = [];
  for (const [index, transfer] of transfers.entries()) {
    const folders = new Map<string, Piece>();
    for (const item of transfer.items) {
      const inner = item.path.slice(transfer.top.path.length);
      const path = (childPath(staging, String(index)) + inner) as Path;
      const hasLookalike = (): boolean =>
        pieces.some(
          ({ draft }) => draft.path !== path && looseName(draft.path) === looseName(path),
        );
      const parent = folders.get(inner.slice(0, inner.lastIndexOf('/')));
      const piece = {
        item,
        transfer,
        parent,
        to: (transfer.to + inner) as Path,
        draft: new Draft(path, hasLookalike),
      };
      if (item.kind === 'folder') folders.set(inner, piece);
      pieces.push(piece);
    }
  }
  return pieces;
}

export function finishFolder(
  destination: Destination,
  { item, parent }: Piece,
  path: Path,
): Promise<void> {
  const written = asWritten(item, false);
  // A folder must be writable to be given another parent.
  return destination.finishFolder(
    path,
    parent ? written : { ...written, mode: written.mode | 0o700 },
  );
}

export const pathOfPiece = ({ item }: Piece): Path => item.path;

const hasFolder = ({ parent }: Piece): boolean => !parent || parent.state === 'made';

export class Builder {
  private readonly control: Control;
  private readonly destination: Destination;
  private readonly options: DeliveryOptions;

  constructor(control: Control, destination: Destination, options: DeliveryOptions) {
    this.control = control;
    this.destination = destination;
    this.options = options;
  }

  /** Links come last, so that nothing is ever written through one. */
  async build(fileSystem: FileSystem, pieces: readonly Piece[]): Promise<void> {
    const { destination, control } = this;
    // Where making an entry would replace a lookalike, the target is asked about the name first.
    const seen = new Set<string>();
    for (const piece of destination.fileSystem.capabilities.strictWrites ? [] : pieces)
      if (seen.size === seen.add(looseName(piece.draft.path)).size) piece.state = 'postponed';
    const folders = pieces.filter(({ item, state }) => item.kind === 'folder' && !state);
    for (const piece of folders)
      if (hasFolder(piece))
        await control.attempt(piece.item.path, () =>
          this.make(piece, () => destination.makeFolder(piece.draft)),
        );
    // An archive is read in its own order, but the later of two members must get the name.
    for (const piece of pieces)
      if (piece.parent?.state === 'made' && piece.item.member !== undefined)
        piece.state = 'postponed';
    const ofKind = (kind: string): Piece[] =>
      pieces.filter((piece) => piece.item.kind === kind && !piece.state && hasFolder(piece));
    await this.writeFiles(fileSystem, ofKind('file'));
    await inTurns(control, ofKind('link'), destination.lanes, pathOfPiece, async (piece) => {
      if (!piece.item.link) throw new Refusal(message('Where the link leads cannot be read'));
      await this.make(piece, () => destination.makeLink(piece.draft, piece.item));
    });
    for (const piece of pieces)
      if (!/^(folder|file|link)$/.test(piece.item.kind) && hasFolder(piece))
        control.fail(piece.item.path, message('Pipes, sockets and devices cannot be copied here'));
    // What was skipped after a failure must not arrive in part.
    for (const { state, draft, parent } of pieces) if (!state && parent) await draft.discard();
    const open = new Set(pieces.map(({ state, parent }) => state === 'postponed' && parent));
    for (const piece of folders.reverse())
      if (piece.state === 'made' && !open.has(piece))
        await finishFolder(destination, piece, piece.draft.path);
  }

  private async make(piece: Piece, create: () => Promise<void>): Promise<void> {
    const { draft, item, parent } = piece;
    try {
      await draft.discard();
      await create();
      piece.state = 'made';
      if (item.kind !== 'folder' && !this.options.isStream) this.control.progress.files++;
    } catch (error) {
      if (!parent || !draft.mayNeedOtherName) throw error;
      piece.state = 'postponed';
    }
  }

  private write(piece: Piece, chunks: Chunks): Promise<void> {
    const { control, destination, options } = this;
    const { item, draft } = piece;
    const isSettled = !isTooRecent(item.modified);
    return this.make(piece, async () => {
      const written = asWritten(item, options.keepsOwner ?? false);
      const copy = await destination.write(
        draft,
        written,
        options.isStream ? chunks : counted(control, item, chunks, false),
      );
      piece.copy = copy.size === item.size && isSettled ? copy : undefined;
    });
  }

  private async writeFiles(fileSystem: FileSystem, files: readonly Piece[]): Promise<void> {
    const { control, destination } = this;
    const firsts = new Map<string, Piece>();
    for (const piece of files)
      if (piece.item.twin && !firsts.has(piece.item.twin)) firsts.set(piece.item.twin, piece);
    const firstOf = (piece: Piece): Piece =>
      (destination.addName && firsts.get(piece.item.twin ?? '')) || piece;
    const own = files.filter((piece) => firstOf(piece) === piece);
    const failures = fileSystem.readTogether
      ? await this.writeTogether(fileSystem, own)
      : undefined;
    const writeAlone = async (piece: Piece, again: boolean): Promise<void> => {
      if (!again && failures?.has(piece)) throw failures.get(piece);
      await this.write(piece, fileSystem.read(piece.item));
    };
    const left = failures ? [...failures.keys()] : own;
    await inTurns(control, left, failures ? 1 : destination.lanes, pathOfPiece, writeAlone);
    const others = files.filter((piece) => firstOf(piece) !== piece);
    await inTurns(control, others, 1, pathOfPiece, async (piece, again) => {
      const first = firstOf(piece);
      if (first.state !== 'made' || !destination.addName?.(first.draft.path, piece.draft))
        return writeAlone(piece, again);
      Object.assign(piece, { state: 'made', copy: first.copy });
      control.progress.bytes += piece.item.size;
      control.progress.files++;
    });
  }

  /** Gives the files that failed. If the pass itself fails, none of it can be trusted, and this throws. */
  private async writeTogether(
    fileSystem: FileSystem,
    files: readonly Piece[],
  ): Promise<Map<Piece, unknown>> {
    const pieces = new Map(files.map((piece) => [piece.item, piece]));
    const failures = new Map<Piece, unknown>();
    try {
      for await (const [item, chunks] of fileSystem.readTogether?.([...pieces.keys()]) ?? []) {
        const piece = pieces.get(item) as Piece;
        await this.write(piece, chunks).catch((error: unknown) =>
          error instanceof Stopped ? Promise.reject(error) : failures.set(piece, error),
        );
      }
    } catch (error) {
      throw error instanceof Stopped ? error : ([...failures.values()].at(-1) ?? error);
    }
    return failures;
  }
}
