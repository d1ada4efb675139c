// Why a recorded step cannot be taken back as the disk now is.

import { attempt, causeOf } from '../../base/errors.ts';
import { shallowEqual } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { ancestorsOf, isWithin, type Path, rootPath } from '../../base/path.ts';
import { readComment } from '../../file-systems/local/comment.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import { infoTextOf } from '../../file-systems/trash/bins.ts';
import { accessOf, letsOwnerIn, setIdBits } from '../disk/access.ts';
import { statusIfAny } from '../disk/entries.ts';
import { entryFingerprint, hasIdentity, isUnchanged } from '../disk/file-identity.ts';
import { FingerprintTable } from '../disk/fingerprints.ts';
import type { Problem } from '../job.ts';
import type { Commenting, Granting, Making, Moving, Step } from '../journal/format.ts';
import { isRespelling } from '../renames.ts';
import { type Control, Stopped } from './control.ts';
import { diskGone, isMounted } from './destination-guard.ts';
import type { JobContext } from './job-context.ts';
import { readsBackEqual } from './read-back.ts';

/** Whether the source of a move across file systems is still there, whole or in part. */
export async function hasLeftover(control: Control, step: Making | Moving): Promise<boolean> {
  if (step.step !== 'move' || !step.partial) return false;
  const status = attempt(() => statusIfAny(step.from));
  if (!status) return false;
  // What stayed of a folder may have been removed by a later step, and made again by its undoing.
  if (step.likeness.of !== 'file') return status.isDirectory();
  if (hasIdentity(status, step.original)) return true;
  // It may have been to another disk and back meanwhile.
  return (
    entryFingerprint('', status) === step.likeness.print &&
    readsBackEqual(control, step.from, step.to)
  );
}

/** What came from a disk must not go back under its bare mount point. */
export function objectionToReturning(step: Making | Moving): Problem | undefined {
  if (
    step.step !== 'move' ||
    !step.volume ||
    attempt(() => statusIfAny(step.from)) ||
    isMounted(step.volume)
  )
    return undefined;
  return { path: step.from, cause: diskGone(step.volume).message };
}

/** Looks at the entry that a step has put in place. */
export async function objectionToTaking(
  { control, accepted }: JobContext,
  step: Making | Moving,
): Promise<Problem | undefined> {
  const { to: path, likeness } = step;
  const status = statusIfAny(path);
  // Another item may have got its name there since.
  if (step.step === 'move' && step.enters && (!status || infoTextOf(path) !== step.enters)) {
    return { path: step.from, cause: message('It is no longer in the trash') };
  }
  if (!status) return { path, cause: message('It is no longer there') };
  // An edit goes along when its file is moved back, but would be lost to sight in the trash.
  const goesToTrash =
    step.step === 'make' || step.leaves !== undefined || (await hasLeftover(control, step));
  if (!goesToTrash && hasIdentity(status, likeness.identity)) return undefined;
  if (await isUnchanged(path, status, likeness, () => control.checkpoint())) return undefined;
  // Most editors save a new file in place of the old one, and moving that back loses nothing.
  if (!goesToTrash && status.isFile() && likeness.of === 'file') {
    const cause = message('It has been saved anew or replaced since');
    if (!accepted.has(path) && !(await control.permits({ kind: 'replaced', path, cause })))
      return { path, cause };
    accepted.add(path);
    return undefined;
  }
  const cause = status.isDirectory()
    ? message('Something in it has changed since')
    : message('It has changed since');
  return { path, cause };
}

/** Looks at the entry whose mode or owner a step has changed. */
export function objectionToGranting({
  path,
  likeness,
  before,
  after,
}: Granting): Problem | undefined {
  const status = statusIfAny(path);
  if (!status) return { path, cause: message('It is no longer there') };
  if (!shallowEqual(accessOf(status), after))
    return { path, cause: message('Its mode or owner has changed since') };
  const unchanged = status.isDirectory()
    ? likeness.of !== 'file'
    : entryFingerprint('', status) === likeness.print;
  // Setuid must not come back to what another owner has written meanwhile.
  const lends = status.isFile() && (before.mode & setIdBits) !== 0;
  const same = unchanged || (!lends && hasIdentity(status, likeness.identity));
  return same ? undefined : { path, cause: message('It has changed since') };
}

export function objectionToCommenting({ path, after }: Commenting): Problem | undefined {
  if (!statusIfAny(path)) return { path, cause: message('It is no longer there') };
  // It may be unreadable until its former mode is back.
  return (readComment(path) ?? after) === after
    ? undefined
    : { path, cause: message('It has changed since') };
}

const [vacated, filled] = [1, 2];

/**
 * Tries steps in the mind, the last first. What cannot be known until earlier ones have really
 * been taken back is let through, and looked at then.
 */
export class Rehearsal {
  private readonly job: JobContext;
  private readonly places = new FingerprintTable();
  private readonly changedInside = new FingerprintTable();
  private lastVacated = rootPath;

  constructor(job: JobContext) {
    this.job = job;
  }

  async objection(step: Step): Promise<Problem | undefined> {
    try {
      return this.outsideRoot(step) ?? (await this.tryOut(step));
    } catch (error) {
      if (error instanceof Stopped) throw error;
      return { path: 'to' in step ? step.to : step.path, cause: causeOf(error) };
    }
  }

  private outsideRoot(step: Step): Problem | undefined {
    const { within, trash } = this.job;
    const paths =
      'to' in step ? [step.to, step.step === 'move' ? step.from : step.to] : [step.path];
    const path = within && paths.find((own) => !isWithin(own, within) && !trash.binHolding(own));
    return path && { path, cause: message('It is outside the root folder') };
  }

  private async tryOut(step: Step): Promise<Problem | undefined> {
    if (step.step === 'make' || step.step === 'move') {
      const knowable = this.isUntouched(step.to) && !this.changedInside.get(step.to);
      const objection =
        objectionToReturning(step) ??
        (knowable ? await objectionToTaking(this.job, step) : undefined);
      if (objection) return objection;
      // On a disk that ignores case, a respelled entry answers to its former name too.
      const taken = step.step === 'move' && !step.leaves && this.isTaken(step.from);
      if (
        taken &&
        !(await hasLeftover(this.job.control, step)) &&
        !isRespelling(this.lastVacated, step.from)
      ) {
        return { path: step.from, cause: message('Something else has that name now') };
      }
      this.lastVacated = step.to;
      this.note(step.to, vacated);
      if (step.step === 'move') this.note(step.from, filled);
    } else if (step.step === 'access') {
      const objection = this.isUntouched(step.path) ? objectionToGranting(step) : undefined;
      if (objection) return objection;
      // What is inside cannot be looked at until it has its former mode.
      if (step.likeness.of !== 'file' && !letsOwnerIn(step.after)) this.note(step.path, filled);
    } else if (step.step === 'comment') {
      if (this.isUntouched(step.path)) return objectionToCommenting(step);
    } else if (step.step === 'make-folder') {
      if (!this.willBeEmpty(step.path)) {
        return { path: step.path, cause: message('Something has been put in it since') };
      }
      this.note(step.path, vacated);
    } else if (step.step === 'remove-folder') {
      if (this.isTaken(step.path) && !statusIfAny(step.path)?.isDirectory()) {
        return { path: step.path, cause: message('Something else has that name now') };
      }
    }
    return undefined;
  }

  private willBeEmpty(folder: Path): boolean {
    if (!this.isUntouched(folder) || !statusIfAny(folder)) return true;
    for (const { path } of childrenOf(folder)) if (this.places.get(path) !== vacated) return false;
    return true;
  }

  private isUntouched(path: Path): boolean {
    return [path, ...ancestorsOf(path)].every((place) => !this.places.get(place));
  }

  private isTaken(path: Path): boolean {
    return this.isUntouched(path) && statusIfAny(path) !== undefined;
  }

  private note(path: Path, state: number): void {
    this.places.set(path, state);
    for (const above of ancestorsOf(path)) this.changedInside.set(above, 1);
  }
}
