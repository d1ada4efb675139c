import { accessSync, constants } from 'node:fs';
import { attempt, errorCode } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { currentMounts, isRemote, mountOf } from '../../base/mounts.ts';
import { ancestorsOf, native, type Path, parentPath } from '../../base/path.ts';
import { system } from '../../file-systems/local/system.ts';
import { revalidatedStatus, type Status, statusIfAny, statusOf } from '../disk/entries.ts';
import { fileIdentityOf, identityOf } from '../disk/file-identity.ts';
import { Flusher } from '../disk/flusher.ts';
import { dropInfo } from '../disk/trash.ts';
import type { Rename } from '../job.ts';
import type { Moving } from '../journal/format.ts';
import type { Changes, Placement } from './changes.ts';
import { type Control, LeftOut } from './control.ts';
import { Copier, type Copying, stateOf } from './copier.ts';
import { HardLinks } from './hard-links.ts';
import { Receipts } from './receipts.ts';
import { refuseMountPoint, removeTree, withUnlocked } from './remove.ts';

export type Route = Pick<Moving, 'from' | 'to' | 'enters' | 'leaves'>;

export interface Carriage extends Placement {
  /** The print of all that is in a folder, to be handed on in the record. */
  readonly tree?: number | undefined;
  /** All of a folder or none of it. */
  readonly whole?: boolean;
  /** Whether the caller takes care of entries that cannot have their names in the copy. */
  readonly postpones?: boolean;
}

/** Sources wait to be removed until there are this many, or this many bytes of them. */
const batch = { entries: 2000, bytes: 256 << 20 };

/** Copies and moves entries to places that are free, or that the user has agreed to clear. */
export class Mover {
  readonly hardLinks = new HardLinks();
  private readonly control: Control;
  private readonly changes: Changes;
  private readonly flushers = new Map<bigint, Flusher>();
  private readonly sourceDevice = memoizeLast((folder: Path) => statusOf(folder).dev);
  private readonly targetDevice = memoizeLast((folder: Path) => statusOf(folder).dev);
  private readonly sourceMount = memoizeLast((folder: Path) => mountOf(folder, currentMounts()));
  private readonly targetMount = memoizeLast((folder: Path) => mountOf(folder, currentMounts()));
  private receipts: Receipts;
  /** Moves whose copies are in place, but not yet known to be on the disk. */
  private waiting: Moving[] = [];
  private readonly copies = new Set<Path>();
  private readonly aroundWaiting = new Set<Path>();
  private flushedBytes = 0;

  constructor(control: Control, changes: Changes) {
    this.control = control;
    this.changes = changes;
    this.receipts = new Receipts(control, changes.guard);
  }

  crosses(from: Path, to: Path): boolean {
    return this.sourceDevice(parentPath(from)) !== this.targetDevice(parentPath(to));
  }

  /** Gives the entries that could not have their names in the copy, as does `move`. */
  async copy(from: Path, to: Path, how: Placement): Promise<Rename[]> {
    const { changes } = this;
    const status = statusOf(from);
    const forGood = how.replaces && !how.replaces.bin;
    // Another disk may be pulled out as soon as the job is said to be done.
    const flusher = forGood || this.crosses(from, to) ? this.flusherFor(to) : undefined;
    return changes.stage(parentPath(to), (staged) => {
      const copier = this.copier(staged, {
        flusher,
        moving: false,
        keepsPart: !how.replaces,
        postpones: true,
      });
      return copier.copy(from, status, to, async (print) => {
        const likeness = fileIdentityOf(staged, print);
        if (forGood) flusher?.flush();
        await changes.place({ step: 'make', from, to, likeness }, staged, how);
        flusher?.noteNewEntryIn(parentPath(to));
      });
    });
  }

  async move(route: Route, how: Carriage): Promise<Rename[]> {
    if (this.waiting.length > 0 && !how.replaces && statusIfAny(route.to)) await this.finish();
    const status = statusOf(route.from);
    if (status.isDirectory()) refuseMountPoint(route.from);
    if (!this.crosses(route.from, route.to) && (await this.renamed(route, status, how))) return [];
    const postponed = await this.moveAcross(route, status, how);
    const bytes = this.control.progress.bytes - this.flushedBytes;
    if (this.waiting.length >= batch.entries || bytes >= batch.bytes) await this.finish();
    return postponed;
  }

  /** Whether the entry is or lies in a copy whose source has yet to be removed, or holds either. */
  awaits(path: Path): boolean {
    if (this.waiting.length === 0) return false;
    return (
      this.aroundWaiting.has(path) ||
      [path, ...ancestorsOf(path)].some((own) => this.copies.has(own))
    );
  }

  /** For work in folders that may be read-only, such as a copy that has its mode already. */
  inFolders<Result>(folders: Iterable<Path>, work: () => Promise<Result>): Promise<Result> {
    return withUnlocked(folders, (isAnyUnlocked) =>
      work().finally(() => isAnyUnlocked && this.finish()),
    );
  }

  /** Flushes what has been written, and only then removes the sources of moves. */
  async finish(): Promise<void> {
    const { control, waiting, receipts } = this;
    if (this.flushers.size === 0) return;
    this.waiting = [];
    this.copies.clear();
    this.aroundWaiting.clear();
    this.receipts = new Receipts(control, this.changes.guard);
    this.flushedBytes = control.progress.bytes;
    control.enter('flushing');
    const flushed = await receipts.flush(() => this.flush());
    control.enter(control.verifies ? 'verifying' : 'clearing');
    await control.tidy(async () => {
      for (const step of flushed ? waiting : []) await this.removeSource(step, receipts);
    });
    control.enter('working');
  }

  private flush(): void {
    try {
      for (const flusher of this.flushers.values()) flusher.flush();
    } finally {
      for (const flusher of this.flushers.values()) attempt(() => flusher.close());
      this.flushers.clear();
    }
  }

  private async removeSource(
    { from, to, likeness, leaves }: Moving,
    receipts: Receipts,
  ): Promise<void> {
    const mounts = [this.sourceMount(parentPath(from)), this.targetMount(parentPath(to))];
    const look = mounts.some((mount) => mount && isRemote(mount)) ? revalidatedStatus : statusIfAny;
    await removeTree(from, likeness.of !== 'file', {
      unlocks: true,
      attempt: (path, work) => this.control.attempt(path, work),
      wanted(path) {
        const target = (to + path.slice(from.length)) as Path;
        const [source, copy] = [look(path), look(target)];
        // A source that has gone by itself leaves nothing to keep.
        return (
          !source || receipts.allowsRemoval(path, stateOf(source), target, copy && stateOf(copy))
        );
      },
    });
    if (leaves) dropInfo(from, leaves);
  }

  private copier(staged: Path, own: Omit<Copying, 'control' | 'hardLinks' | 'guard'>): Copier {
    const { control, hardLinks, changes } = this;
    return new Copier({ control, hardLinks, guard: changes.guard, ...own }, staged);
  }

  private flusherFor(target: Path): Flusher {
    const device = this.targetDevice(parentPath(target));
    const flusher = this.flushers.get(device) ?? new Flusher(parentPath(target));
    this.flushers.set(device, flusher);
    return flusher;
  }

  /** One device may still be two mounts, or two layers of an overlay. */
  private async renamed(route: Route, status: Status, how: Carriage): Promise<boolean> {
    const likeness = fileIdentityOf(route.from, how.tree, status);
    try {
      await this.changes.place({ step: 'move', ...route, likeness }, undefined, how);
    } catch (error) {
      if (errorCode(error) === 'EXDEV') return false;
      throw error;
    }
    this.control.progress.files++;
    return true;
  }

  private async moveAcross(route: Route, status: Status, how: Carriage): Promise<Rename[]> {
    const { control, changes, receipts } = this;
    const { from, to } = route;
    // Better no move than a copy whose source then cannot go.
    accessSync(native(parentPath(from)), constants.W_OK);
    if (!system()) {
      const cause = message('Any extended attributes and ACLs would be lost on this system');
      await control.insist({ kind: 'attributes', path: from, cause });
    }
    const flusher = this.flusherFor(to);
    return changes.stage(parentPath(to), (staged) => {
      const { postpones = false } = how;
      const copier = this.copier(staged, {
        flusher,
        receipts,
        moving: true,
        keepsPart: false,
        postpones,
      });
      return copier.copy(from, status, to, async (print) => {
        const likeness = fileIdentityOf(staged, print);
        if (how.whole && !copier.isComplete) throw new LeftOut();
        if (how.replaces && !how.replaces.bin) flusher.flush();
        const step: Moving = {
          step: 'move',
          ...route,
          likeness,
          original: identityOf(status),
          volume: this.sourceMount(parentPath(from))?.path,
          partial: !copier.isComplete || undefined,
        };
        await changes.place(step, staged, how);
        flusher.noteNewEntryIn(parentPath(to));
        this.waiting.push(step);
        this.copies.add(to);
        for (const above of [...ancestorsOf(from), ...ancestorsOf(to)])
          this.aroundWaiting.add(above);
      });
    });
  }
}
