// The one rule by which a move removes a source, here or on a server.
import { causeOf, isMissing } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import type { Item } from '../../file-systems/file-system.ts';
import { addFingerprints, fingerprintOf } from '../disk/fingerprints.ts';
import type { Control } from './control.ts';
import type { DestinationGuard } from './destination-guard.ts';
import { readsBackEqual } from './read-back.ts';

/** What gives away that an entry has changed. Two are compared only if they were got the same way. */
export type EntryState = Pick<Item, 'kind' | 'links' | 'unknown'> & {
  readonly [Name in 'size' | 'modified' | 'inode' | 'changed']?: number | bigint | undefined;
};

export function versionOf({ kind, inode, size, modified }: EntryState): string {
  return `${kind} ${inode} ${size} ${modified}`;
}

/** The time of the last change to an inode gives away even an edit that puts the date back. */
function sourcePrint(path: Path, source: EntryState, withChangeTime: boolean): number {
  if (source.kind === 'folder') return fingerprintOf(`${path}\0${source.inode}`);
  return fingerprintOf(`${path}\0${versionOf(source)} ${withChangeTime ? source.changed : ''}`);
}

const pairPrint = (source: number, copy: EntryState): number =>
  addFingerprints(source, fingerprintOf(versionOf(copy)));

/** On a disk that keeps whole seconds, a file that was written just now can change again unnoticed. */
export function isTooRecent(milliseconds: number): boolean {
  return milliseconds % 1000 === 0 && Math.abs(Date.now() - milliseconds) < 2000;
}

/**
 * Notes each source and its copy as they were when the copy was made, in sixteen bytes a file.
 * A note counts only once the copy is flushed, and is dropped if the copy is discarded.
 */
export class Receipts {
  private readonly control: Control;
  private readonly guard: DestinationGuard;
  private prints = new Float64Array(64);
  private count = 0;
  private flushed = new Float64Array(0);

  constructor(control: Control, guard: DestinationGuard) {
    this.control = control;
    this.guard = guard;
  }

  /** Without the state of the `copy`, only reading it back can show that it is whole. */
  noteCopied(path: Path, source: EntryState, copy: EntryState | undefined): void {
    // Removing one name of a file changes the inode under its other names.
    const print = sourcePrint(path, source, (source.links ?? 1) < 2);
    this.add(print);
    if (copy && !copy.unknown && !source.unknown) this.add(pairPrint(print, copy));
  }

  /** For an entry that has been reported already, or that is dealt with later. */
  noteLeftOut(path: Path): void {
    this.add(fingerprintOf(path));
  }

  /** Returns a function that drops the notes made since now. */
  snapshot(): () => void {
    const { count } = this;
    return () => {
      this.count = count;
    };
  }

  /** Returns whether the copies are on the disk where the job began. If not, it says so. */
  async flush(flushCopies: () => unknown): Promise<boolean> {
    try {
      await flushCopies();
      await this.guard.check();
      this.flushed = this.prints.subarray(0, this.count).sort();
      return true;
    } catch (error) {
      const values = { cause: causeOf(error) };
      const text =
        this.count > 0
          ? message(
              'The copies may not have reached the disk, so the sources stay: {cause}',
              values,
            )
          : message('The copies may not have reached the disk: {cause}', values);
      this.control.fail(undefined, text);
      return false;
    }
  }

  /** Takes a source and what is at its copy's final name, both as they are now. A source that must stay is reported. */
  allowsRemoval(
    from: Path,
    source: EntryState,
    to: Path,
    copy: EntryState | undefined,
  ): boolean | Promise<boolean> {
    const { control } = this;
    let print = sourcePrint(from, source, true);
    if (!this.has(print)) print = sourcePrint(from, source, false);
    if (!this.has(print)) {
      if (!this.has(fingerprintOf(from)))
        control.fail(from, message('It changed during the move, so it has stayed here'));
      return false;
    }
    if (copy?.kind !== source.kind) {
      control.fail(from, message('Its copy is gone, so it has stayed here'));
      return false;
    }
    if (source.kind === 'folder' || (!control.verifies && this.has(pairPrint(print, copy))))
      return true;
    // Some disks give a file another inode number or time later on, so the contents decide.
    return this.compare(from, to);
  }

  private async compare(from: Path, to: Path): Promise<boolean> {
    const isEqual = await readsBackEqual(this.control, from, to).catch((error: unknown) =>
      isMissing(error) ? false : Promise.reject(error),
    );
    if (isEqual) return true;
    this.control.fail(from, message('Its copy differs from it, so it has stayed here'));
    return false;
  }

  private add(print: number): void {
    if (this.count === this.prints.length) {
      const larger = new Float64Array(this.count * 2);
      larger.set(this.prints);
      this.prints = larger;
    }
    this.prints[this.count++] = print;
  }

  private has(print: number): boolean {
    const { flushed } = this;
    let [low, high] = [0, flushed.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((flushed[middle] ?? 0) < print) low = middle + 1;
      else high = middle;
    }
    return flushed[low] === print;
  }
}
