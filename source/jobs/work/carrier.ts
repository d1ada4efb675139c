import { accessSync, constants } from 'node:fs';
import { attempt, causeOf, errorCode } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { isWithin, native, type Path, parentPath } from '../../base/path.ts';
import { system } from '../../places/local/system.ts';
import { type Status, statusIfAny, statusOf } from '../disk/entries.ts';
import { Flusher } from '../disk/flusher.ts';
import { holds, identityOf, likenessOf } from '../disk/likeness.ts';
import { dropInfo } from '../disk/trash.ts';
import type { Moving } from '../journal/format.ts';
import type { Changes, Placement } from './changes.ts';
import { type Control, LeftOut } from './control.ts';
import { Copier } from './copier.ts';
import { HardLinks } from './hard-links.ts';
import { Originals } from './originals.ts';
import { refuseMountPoint } from './remove.ts';

export type Route = Pick<Moving, 'from' | 'to' | 'enters' | 'leaves'>;

export interface Carriage extends Placement {
  /** The print of all that is in a folder, to be handed on in the record. */
  readonly tree?: number | undefined;
  /** All of a folder or none of it. */
  readonly whole?: boolean;
}

/** Sources wait to be removed until there are this many, or this many bytes of them. */
const batch = { entries: 2000, bytes: 256 << 20 };

/** Copies and moves entries to places that are free, or that the user has agreed to clear. */
export class Carrier {
  readonly hardLinks = new HardLinks();
  private readonly control: Control;
  private readonly changes: Changes;
  private readonly flushers = new Map<bigint, Flusher>();
  private readonly sourceDevice = memoizeLast((folder: Path) => statusOf(folder).dev);
  private readonly targetDevice = memoizeLast((folder: Path) => statusOf(folder).dev);
  private originals = new Originals();
  /** Moves whose copies are in place, but not yet known to be on the disk. */
  private waiting: Moving[] = [];
  private flushedBytes = 0;

  constructor(control: Control, changes: Changes) {
    this.control = control;
    this.changes = changes;
  }

  crosses(from: Path, to: Path): boolean {
    return this.sourceDevice(parentPath(from)) !== this.targetDevice(parentPath(to));
  }

  async copy(from: Path, to: Path, how: Placement): Promise<void> {
    const { control, hardLinks, changes } = this;
    const status = statusOf(from);
    const forGood = how.replaces && !how.replaces.bin;
    // Another disk may be pulled out as soon as the job is said to be done.
    const flusher = forGood || this.crosses(from, to) ? this.flusherFor(to) : undefined;
    await changes.stage(parentPath(to), async (staged) => {
      const keepsPart = !how.replaces;
      const copier = new Copier({ control, hardLinks, flusher, moving: false, keepsPart }, staged);
      const likeness = likenessOf(staged, await copier.copy(from, status));
      if (forGood) flusher?.flush();
      await changes.place({ step: 'make', from, to, likeness }, staged, how);
      copier.notePlaced(to);
      flusher?.noteNewEntryIn(parentPath(to));
    });
  }

  async move(route: Route, how: Carriage): Promise<void> {
    if (this.waiting.length > 0 && !how.replaces && statusIfAny(route.to)) await this.finish();
    const status = statusOf(route.from);
    if (status.isDirectory()) refuseMountPoint(route.from);
    if (!this.crosses(route.from, route.to) && (await this.renamed(route, status, how))) return;
    await this.moveAcross(route, status, how);
    const bytes = this.control.progress.bytes - this.flushedBytes;
    if (this.waiting.length >= batch.entries || bytes >= batch.bytes) await this.finish();
  }

  /** Whether the entry is, or lies in, a copy whose source has yet to be removed. */
  awaits(path: Path): boolean {
    return this.waiting.some(({ to }) => isWithin(path, to));
  }

  /** Flushes what has been written, and only then removes the sources of moves. */
  async finish(): Promise<void> {
    const { control, waiting, originals } = this;
    if (this.flushers.size === 0) return;
    this.waiting = [];
    this.originals = new Originals();
    this.flushedBytes = control.progress.bytes;
    control.enter('flushing');
    const flushed = this.flush(waiting.length > 0);
    control.enter('clearing');
    await control.tidy(async () => {
      for (const step of flushed ? waiting : []) await this.clear(step, originals);
    });
    control.enter('working');
  }

  private flush(moving: boolean): boolean {
    try {
      for (const flusher of this.flushers.values()) flusher.flush();
      return true;
    } catch (error) {
      const values = { cause: causeOf(error) };
      const text = moving
        ? message('The copies may not have reached the disk, so the sources stay: {cause}', values)
        : message('The copies may not have reached the disk: {cause}', values);
      this.control.fail(undefined, text);
      return false;
    } finally {
      for (const flusher of this.flushers.values()) attempt(() => flusher.close());
      this.flushers.clear();
    }
  }

  private async clear({ from, to, likeness, leaves }: Moving, originals: Originals): Promise<void> {
    if (!attempt(() => holds(to, likeness))) {
      this.control.fail(from, message('Its copy is gone, so it has stayed here'));
      return;
    }
    await originals.remove(from, likeness.of !== 'file', this.control);
    if (leaves) dropInfo(from, leaves);
  }

  private flusherFor(target: Path): Flusher {
    const device = this.targetDevice(parentPath(target));
    const flusher = this.flushers.get(device) ?? new Flusher(parentPath(target));
    this.flushers.set(device, flusher);
    return flusher;
  }

  /** One device may still be two mounts, or two layers of an overlay. */
  private async renamed(route: Route, status: Status, how: Carriage): Promise<boolean> {
    const likeness = likenessOf(route.from, how.tree, status);
    try {
      await this.changes.place({ step: 'move', ...route, likeness }, undefined, how);
    } catch (error) {
      if (errorCode(error) === 'EXDEV') return false;
      throw error;
    }
    this.control.progress.files++;
    return true;
  }

  private async moveAcross(route: Route, status: Status, how: Carriage): Promise<void> {
    const { control, hardLinks, changes, originals } = this;
    const { from, to } = route;
    // Better no move than a copy whose source then cannot go.
    accessSync(native(parentPath(from)), constants.W_OK);
    if (!system()) {
      const cause = message('Any extended attributes and ACLs would be lost on this system');
      await control.insist({ kind: 'attributes', path: from, cause });
    }
    const flusher = this.flusherFor(to);
    await changes.stage(parentPath(to), async (staged) => {
      const copying = { control, hardLinks, flusher, originals, moving: true, keepsPart: false };
      const copier = new Copier(copying, staged);
      const likeness = likenessOf(staged, await copier.copy(from, status));
      if (how.whole && !copier.complete) throw new LeftOut();
      if (how.replaces && !how.replaces.bin) flusher.flush();
      const step: Moving = { step: 'move', ...route, likeness, original: identityOf(status) };
      await changes.place(step, staged, how);
      copier.notePlaced(to);
      flusher.noteNewEntryIn(parentPath(to));
      this.waiting.push(step);
    });
  }
}
