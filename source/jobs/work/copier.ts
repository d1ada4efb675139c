import { mkdirSync, readlinkSync } from 'node:fs';
import { attempt, errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, childPath, native, type Path } from '../../base/path.ts';
import { kindOf } from '../../file-systems/local/describe.ts';
import { system } from '../../file-systems/local/system.ts';
import { type Child, childrenOf, descendantsOf, walk } from '../../file-systems/local/walk.ts';
import type { EntryKind } from '../../places/listing.ts';
import { makeLink, type Status, statusIfAny, statusOf } from '../disk/entries.ts';
import { entryFingerprint } from '../disk/file-identity.ts';
import { addFingerprints } from '../disk/fingerprints.ts';
import { carryMetadata } from '../disk/metadata.ts';
import type { Rename } from '../job.ts';
import { isFailure, LeftOut, Stopped } from './control.ts';
import { type Copied, copyFile, type FileCopying } from './copy-file.ts';
import type { DestinationGuard } from './destination-guard.ts';
import { Draft } from './draft.ts';
import type { Spot } from './hard-links.ts';
import { type EntryState, isTooRecent, type Receipts } from './receipts.ts';
import { refuseMountPoint } from './remove.ts';

export interface Copying extends FileCopying {
  readonly guard: DestinationGuard;
  /** For a move. */
  readonly receipts?: Receipts;
  /** Whether a cancel leaves the files that are whole by then. */
  readonly keepsPart: boolean;
  /** Whether an entry whose name is taken or refused is left for the caller, rather than being an error. */
  readonly postpones: boolean;
}

export function intoItself(): string {
  return message('A folder cannot go into itself');
}

export function stateOf(status: Status): EntryState {
  const { ino: inode, size, mtimeNs: modified, ctimeNs: changed } = status;
  return { kind: kindOf(status), inode, size, modified, changed, links: Number(status.nlink) };
}

function makeNode(source: Status, draft: Draft): void {
  const calls = system();
  const refusal = new Refusal(message('Pipes, sockets and devices cannot be copied here'));
  if (!calls) throw refusal;
  const wasFree = !statusIfAny(draft.path);
  draft.create(() => {
    try {
      if (source.isFIFO()) calls.makePipe(draft.path);
      else calls.makeNode(draft.path, (Number(source.mode) & 0o170000) | 0o600, source.rdev);
    } catch (error) {
      if (/^(EPERM|ENOSYS|ENOTSUP)$/.test(errorCode(error) ?? '')) throw refusal;
      // exfat-fuse reports a failure, but makes an empty file, which must be cleared.
      if (!wasFree || !statusIfAny(draft.path)) throw error;
    }
  });
  if (kindOf(statusOf(draft.path)) !== kindOf(source)) throw refusal;
}

function copySpecial(path: Path, draft: Draft): Copied {
  const source = statusOf(path);
  if (source.isSymbolicLink()) {
    const text = readlinkSync(native(path), 'buffer');
    draft.create(() => makeLink(text, draft.path));
  } else makeNode(source, draft);
  return { source, ...carryMetadata(path, draft.path, source) };
}

function describeDropped(names: readonly string[]): string {
  const shown = names.map((name) => (/^system\..*acl/.test(name) ? message('the ACL') : name));
  return message('The destination does not keep {names}', {
    names: [...new Set(shown)].join(', '),
  });
}

/** Copies one entry, with all that is in it, to a temporary name. */
export class Copier {
  private readonly copying: Copying;
  private readonly top: Spot['top'];
  /** The entries that are not in the copy, with their paths below its top. */
  private readonly omitted: { path: Path; inner: string; isPostponed: boolean }[] = [];
  private files = 0;
  private folders = 0;
  /** A failure that spoils the whole copy, and so is not asked about entry by entry. */
  private fatal: unknown;

  constructor(copying: Copying, staged: Path) {
    this.copying = copying;
    this.top = { path: staged };
  }

  get isComplete(): boolean {
    return this.omitted.length === 0;
  }

  /**
   * Hands the finished copy's print to `place`, which gives it its name. Returns the postponed
   * entries, with the paths that they want.
   */
  async copy(
    source: Path,
    status: Status,
    to: Path,
    place: (print: number) => Promise<void>,
  ): Promise<Rename[]> {
    const { top } = this;
    const forget = this.snapshot();
    try {
      const print = await this.entry(source, kindOf(status), {
        top,
        inner: '',
        draft: new Draft(top.path),
      });
      if (this.copying.control.cutShort && this.files === 0) throw new Stopped();
      if (print === undefined) throw new LeftOut();
      // A move looks for each copy before it removes the source.
      if (status.isDirectory() && !this.copying.moving) this.reportMissing(source);
      await place(print);
    } catch (error) {
      const failure = this.fatal ?? error;
      forget(failure);
      throw failure;
    }
    top.path = to;
    return this.omitted.flatMap(({ path, inner, isPostponed }): Rename[] =>
      isPostponed ? [[path, (to + inner) as Path]] : [],
    );
  }

  /** Returns a function that forgets all that has been noted since now, for a copy that is discarded. */
  private snapshot(): (error: unknown) => void {
    const { control, receipts, hardLinks } = this.copying;
    const {
      files,
      folders,
      omitted: { length },
    } = this;
    const [tally, notes, links] = [control.snapshot(), receipts?.snapshot(), hardLinks.snapshot()];
    return (error) => {
      // The reason for leaving an entry out stays, whereas a failure is still to be asked about.
      if (isFailure(error)) tally();
      notes?.();
      links();
      Object.assign(this, { files, folders });
      this.omitted.length = length;
    };
  }

  private async entry(path: Path, kind: EntryKind, spot: Spot): Promise<number | undefined> {
    const { control, receipts, postpones } = this.copying;
    const { draft, inner } = spot;
    let print: number | undefined;
    let isPostponed = false;
    await control.attempt(path, async () => {
      const forget = this.snapshot();
      try {
        print = await (kind === 'folder' ? this.folder(path, spot) : this.single(path, kind, spot));
      } catch (error) {
        isPostponed = postpones && inner !== '' && draft.mayNeedOtherName;
        if (isFailure(error)) await this.checkStaging(inner);
        forget(error);
        await draft.discard().catch((failure: unknown) => {
          this.fatal ??= isFailure(error) ? error : failure;
        });
        if (error instanceof Stopped || !(isPostponed || this.fatal)) throw error;
      }
    });
    if (this.fatal) throw new LeftOut();
    if (kind !== 'folder' && !isPostponed) control.progress.files++;
    if (print === undefined) {
      this.omitted.push({ path, inner, isPostponed });
      receipts?.noteLeftOut(path);
    }
    return print;
  }

  /** If the disk or the unfinished copy has gone, every further entry would fail as well. */
  private async checkStaging(inner: string): Promise<void> {
    await this.copying.guard.check().catch((error: unknown) => {
      if (errorCode(error) === 'EGONE') this.fatal ??= error;
    });
    if (inner !== '' && attempt(() => !statusIfAny(this.top.path)))
      this.fatal ??= new Refusal(message('Its unfinished copy has been removed'));
  }

  private async single(path: Path, kind: EntryKind, spot: Spot): Promise<number> {
    const { control, receipts } = this.copying;
    const { source, target, dropped } =
      kind === 'file' ? await copyFile(path, spot, this.copying) : copySpecial(path, spot.draft);
    if (dropped.length > 0) await this.mention(path, dropped);
    receipts?.noteCopied(
      path,
      stateOf(source),
      this.isDoubtful(source, target) ? undefined : stateOf(target),
    );
    if (kind === 'file') control.progress.bytes += Number(source.size);
    this.files++;
    return entryFingerprint(spot.inner, target);
  }

  private isDoubtful(source: Status, copy: Status): boolean {
    const isCoarse = source.ctimeNs % 1_000_000_000n === 0n;
    return source.size !== copy.size || (isCoarse && isTooRecent(Number(source.ctimeMs)));
  }

  private async folder(path: Path, spot: Spot): Promise<number> {
    const { flusher, receipts } = this.copying;
    const { draft } = spot;
    // Two mounts of one folder hide that the destination is inside the source, until this turns up.
    if (baseName(path) === baseName(this.top.path)) {
      this.fatal = new Refusal(intoItself());
      throw this.fatal;
    }
    if (receipts) refuseMountPoint(path);
    const status = statusOf(path);
    const children = childrenOf(path);
    // Its own mode comes last, since that may forbid writing in it.
    draft.create(() => mkdirSync(native(draft.path), 0o700));
    const print = await this.children(children, spot);
    const { dropped } = carryMetadata(path, draft.path, status);
    if (dropped.length > 0) await this.mention(path, dropped);
    flusher?.noteFilledFolder(draft.path);
    receipts?.noteCopied(path, stateOf(status), undefined);
    this.folders++;
    return print;
  }

  private async children(children: Iterable<Child>, { top, inner, draft }: Spot): Promise<number> {
    const { control, keepsPart } = this.copying;
    let print = entryFingerprint(inner, undefined);
    try {
      for (const { name, kind, path } of children) {
        const spot = {
          top,
          inner: `${inner}/${name}`,
          draft: new Draft(childPath(draft.path, name)),
        };
        print = addFingerprints(print, (await this.entry(path, kind, spot)) ?? 0);
      }
    } catch (error) {
      const kept = error instanceof Stopped && keepsPart && control.stop === 'cancelled';
      if (!kept || this.fatal) throw error;
    }
    return print;
  }

  /** Names what another program has removed from the unfinished copy. Counting costs little, so that comes first. */
  private reportMissing(source: Path): void {
    const { control } = this.copying;
    let found = 1;
    for (const _ of descendantsOf(this.top.path)) found++;
    if (found === this.files + this.folders || control.cutShort) return;
    const omitted = new Set(this.omitted.map(({ path }) => path));
    const enters = (path: Path): boolean => !omitted.has(path);
    for (const { children } of walk([{ path: source, parent: 0 }], childrenOf, { enters })) {
      for (const { path } of children) {
        const copy = (this.top.path + path.slice(source.length)) as Path;
        if (enters(path) && attempt(() => !statusIfAny(copy)))
          control.fail(path, message('Its copy is gone'));
      }
    }
  }

  private async mention(path: Path, dropped: readonly string[]): Promise<void> {
    const { control, moving } = this.copying;
    const cause = describeDropped(dropped);
    if (moving) await control.insist({ kind: 'attributes', path, cause });
    control.remark(path, cause);
  }
}
