import { mkdirSync, renameSync, rmdirSync } from 'node:fs';
import { attempt, causeOf, errorCode, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, native, type Path, parentPath } from '../../base/path.ts';
import type { Item } from '../../file-systems/file-system.ts';
import { readComment, writeComment } from '../../file-systems/local/comment.ts';
import { localItem } from '../../file-systems/local/local-file-system.ts';
import type { Bin } from '../../file-systems/trash/bins.ts';
import { accessOf, writeAccess } from '../disk/access.ts';
import {
  alreadyExists,
  linked,
  publish,
  relocate,
  statusIfAny,
  statusOf,
} from '../disk/entries.ts';
import { fileIdentityOf, holds } from '../disk/file-identity.ts';
import { readAttributes, writeAttributes, writeMode, writeOwner } from '../disk/metadata.ts';
import { dropInfo, type Trash, writeInfo } from '../disk/trash.ts';
import type {
  Access,
  FolderStep,
  Intent,
  Making,
  Moving,
  ServerChange,
  Step,
} from '../journal/format.ts';
import type { RecordWriter } from '../journal/writer.ts';
import type { Control } from './control.ts';
import { DestinationGuard } from './destination-guard.ts';
import { versionOf } from './receipts.ts';
import { discard } from './remove.ts';
import { settle } from './settle.ts';

export interface Placement {
  /** What the user has agreed to replace. Without a bin it is lost for good. */
  readonly replaces?: { readonly item: Item; readonly bin: Bin | undefined } | undefined;
  readonly reverses?: number[] | undefined;
}

/** A yes to replacing a file is about the file that was shown. */
export function requireAsAgreed(agreed: Item, now: Item | undefined): void {
  if (!now || versionOf(now) !== versionOf(agreed))
    throw new Refusal(message('What it would replace has changed meanwhile'), 'ECHANGED');
}

/** Every change that a job makes to names goes through here, and so into its record first. */
export class Changes {
  count = 0;
  /** Where the first entry was put. */
  placed: Path | undefined;
  /** Temporary names that could not be cleared, and changes that could not be taken back. */
  readonly leftovers: Intent[] = [];
  readonly guard = new DestinationGuard();
  /** Whether some change is missing from the record. */
  unrecorded = false;
  private readonly record: RecordWriter;
  private readonly control: Control;
  private readonly trash: Trash;
  private staging: Path | undefined;
  private serial = 0;

  constructor(record: RecordWriter, control: Control, trash: Trash) {
    this.record = record;
    this.control = control;
    this.trash = trash;
  }

  /** Lends a temporary name in a folder, and clears what is still under it if the work fails. */
  async stage<Result>(folder: Path, work: (staged: Path) => Promise<Result>): Promise<Result> {
    await this.guard.check();
    const staged = childPath(folder, this.stagingName());
    if (staged !== this.staging) await this.write({ staging: staged }, folder);
    this.staging = staged;
    try {
      return await work(staged);
    } catch (error) {
      await this.clearStaging(staged);
      if (errorCode(error) === 'EGONE')
        this.control.remark(staged, message('This unfinished copy could not be cleared'));
      throw error;
    }
  }

  async clearStaging(staged: Path): Promise<void> {
    // A second try gets past a passing fault.
    if ((await discard(staged)) || (await discard(staged))) return;
    this.leftovers.push({ staging: staged });
    this.renewStagingName();
  }

  /** Renames `step.from`, or else a finished entry that has been `staged`, to `step.to`. */
  async place(step: Making | Moving, staged: Path | undefined, how: Placement): Promise<void> {
    const { to } = step;
    if (!staged) await this.guard.check();
    const source = staged ?? step.from ?? to;
    const displaced = how.replaces && this.displacement(to, how.replaces);
    await this.commit(displaced ? [displaced, step] : [step], to, how.reverses, () => {
      const over = displaced && this.makeWay(displaced, step);
      if (step.step === 'move' && step.enters) writeInfo(to, step.enters);
      if (over) renameSync(native(source), native(to));
      else if (staged) publish(staged, to);
      else relocate(source, to);
      if (step.step === 'move' && step.leaves) dropInfo(step.from, step.leaves);
    });
    this.placed ??= to;
  }

  /** Renames that lead through a temporary name, which none may be left under. */
  async renameTogether(steps: readonly Moving[], reverses?: number[]): Promise<void> {
    const [first] = steps;
    if (!first) return;
    await this.commit([...steps], first.from, reverses, () => {
      for (const { from, to } of steps) relocate(from, to);
    });
    this.placed ??= steps.at(-1)?.to;
  }

  stagingName(): string {
    return `.topaz-${this.record.id}-${this.serial}.part`;
  }

  renewStagingName(): void {
    this.serial++;
  }

  asideName(folder: Path): Path {
    return childPath(folder, `.topaz-${this.record.id}-${this.serial++}.aside`);
  }

  /** Makes whatever is missing of a folder and its parents. */
  async ensureFolder(path: Path): Promise<void> {
    if (statusIfAny(path)) return;
    await this.ensureFolder(parentPath(path));
    await this.makeFolder(path);
  }

  async makeFolder(path: Path, like?: FolderStep, reverses?: number[]): Promise<void> {
    if (statusIfAny(path)) throw alreadyExists();
    const plain = { mode: 0, user: 0, group: 0, attributes: [] };
    await this.commit([{ ...plain, step: 'make-folder', path }], path, reverses, () => {
      mkdirSync(native(path), like ? 0o700 : 0o777);
      if (!like) return;
      const forbidden = writeOwner(path, like.user, like.group);
      writeAttributes(
        path,
        like.attributes.map(([name, value]) => [name, Buffer.from(value, 'base64')]),
      );
      writeMode(path, like.mode & ~forbidden);
    });
  }

  async removeEmptyFolder(path: Path, reverses?: number[]): Promise<void> {
    const { mode, uid, gid } = statusOf(path);
    const step: FolderStep = {
      step: 'remove-folder',
      path,
      mode: Number(mode) & 0o7777,
      user: Number(uid),
      group: Number(gid),
      attributes: readAttributes(path).map(([name, value]) => [name, value.toString('base64')]),
    };
    await this.commit([step], path, reverses, () => rmdirSync(native(path)));
  }

  async grant(path: Path, after: Access, reverses?: number[]): Promise<void> {
    const status = statusOf(path);
    const likeness = fileIdentityOf(path, undefined, status);
    const step: Step = { step: 'access', path, likeness, before: accessOf(status), after };
    await this.commit([step], path, reverses, () => writeAccess(path, after));
  }

  async comment(path: Path, after: string, reverses?: number[]): Promise<void> {
    const step: Step = { step: 'comment', path, before: readComment(path) ?? '', after };
    if (step.before !== after)
      await this.commit([step], path, reverses, () => writeComment(path, after));
  }

  /** Only for the log: deleting must work on a disk too full to record it. */
  noteDeletion(path: Path, reverses?: number[]): void {
    this.count++;
    attempt(() => this.record.append({ steps: [{ step: 'delete', path }], reverses }));
  }

  noteOnServer(path: Path, change: ServerChange, from?: Path): void {
    this.count++;
    if (change === 'put' || change === 'renamed') this.placed ??= path;
    const steps = [{ step: 'server', path, from, change } as const];
    if (!attempt(() => this.record.append({ steps }) ?? true)) this.unrecorded = true;
  }

  private displacement(path: Path, { item, bin }: NonNullable<Placement['replaces']>): Step {
    const now = statusOf(path);
    requireAsAgreed(item, localItem(path));
    if (!bin) return { step: 'delete', path };
    const slot = this.trash.slotFor(path, bin, now.isDirectory());
    return { step: 'move', from: path, ...slot, likeness: fileIdentityOf(path, undefined, now) };
  }

  /** Returns whether the old entry still has its name, which the new one then takes in one step. */
  private makeWay(displaced: Step, { likeness }: Making | Moving): boolean {
    if (displaced.step !== 'move') return true;
    const { from, to, enters = '' } = displaced;
    writeInfo(to, enters);
    if (likeness.of === 'file' && linked(from, to)) return true;
    relocate(from, to);
    return false;
  }

  private async commit(
    steps: Step[],
    subject: Path,
    reverses: number[] | undefined,
    take: () => void,
  ): Promise<void> {
    const recorded = await this.write({ steps, reverses }, subject);
    try {
      take();
    } catch (error) {
      const taken = attempt(() => settle(steps)) ?? attempt(() => settle(steps));
      if (!taken && recorded) this.record.retract();
      if (taken === undefined && !this.keepDisplacement(steps)) this.leftovers.push({ steps });
      if (!taken) {
        throw error;
      }
    }
    this.count++;
  }

  /** An old file that cannot be fetched back from the trash is recorded as trashed, so that undo knows of it. */
  private keepDisplacement([first, second]: readonly Step[]): boolean {
    if (!second || first?.step !== 'move' || !first.enters) return false;
    if (!attempt(() => holds(first.to, first.likeness) && !statusIfAny(first.from))) return false;
    attempt(() => this.record.append({ steps: [first] }));
    this.control.remark(first.from, message('It is in the trash already'));
    this.count++;
    return true;
  }

  private async write(line: Intent, path: Path): Promise<boolean> {
    try {
      this.record.append(line);
      return true;
    } catch (error) {
      const cause = message('The undo history cannot be written: {cause}', {
        cause: causeOf(error),
      });
      if (!this.unrecorded) await this.control.insist({ kind: 'no-history', path, cause });
      this.unrecorded = true;
      return false;
    }
  }
}
