// Undo and redo. Both take back the steps of a record, and write one of their own as they go.

import { attempt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { childPath, type Path, parentPath } from '../../base/path.ts';
import { childrenOf } from '../../file-systems/local/walk.ts';
import { alreadyExists, statusIfAny } from '../disk/entries.ts';
import { fileIdentityOf } from '../disk/file-identity.ts';
import type { Reversal } from '../job.ts';
import type { Making, Moving, Step } from '../journal/format.ts';
import { changesOf, nextToReverse, type Summary } from '../journal/history.ts';
import { trashEntry } from './disposal.ts';
import type { JobContext } from './job-context.ts';
import {
  hasLeftover,
  objectionToCommenting,
  objectionToGranting,
  objectionToReturning,
  objectionToTaking,
  Rehearsal,
} from './objections.ts';
import { readsBackEqual } from './read-back.ts';
import { survey } from './survey.ts';

/** Steps that are taken back as one, in the order of their record, with their numbers in it. */
interface Unit {
  readonly steps: readonly Step[];
  readonly numbers: number[];
}

const isRename = (step: Step): step is Moving =>
  step.step === 'move' && !step.enters && !step.leaves && !step.original;

export function chooseRecord(history: readonly Summary[], { kind, record }: Reversal): Summary {
  const chosen = record ? history.find(({ id }) => id === record) : nextToReverse(history, kind);
  if (!chosen || chosen.reversed) {
    throw new Refusal(
      message(kind === 'undo' ? 'There is nothing to undo' : 'There is nothing to redo'),
    );
  }
  if (history.some(({ id, reverses, running }) => running && [id, reverses].includes(chosen.id))) {
    throw new Refusal(message('"{title}" is still running', { title: chosen.title }));
  }
  return chosen;
}

/** Follows what later jobs and their undoing have done to the entries of a step. */
function located(trash: JobContext['trash'], { ending }: Summary, step: Step): Step {
  if (step.step !== 'move') return step;
  const { to, enters, likeness, original } = step;
  // A job that ended without a problem has removed every source that it copied whole.
  const isClean = ending?.status === 'done' && ending.failed === 0;
  const partial = step.partial || (original !== undefined && !isClean);
  return enters
    ? { ...step, partial, to: trash.whereabouts({ to, enters }, likeness) }
    : { ...step, partial };
}

/** What is left to take back of a record, the last first. It is read anew for each pass. */
function remainingOf(
  { trash }: JobContext,
  history: readonly Summary[],
  record: Summary,
): () => Generator<Unit> {
  let count = 0;
  for (const { steps } of changesOf(record)) count += steps.length;
  const done = new Uint8Array(count);
  for (const later of history.filter(({ reverses }) => reverses === record.id)) {
    for (const { reverses = [] } of changesOf(later))
      for (const number of reverses) done[number] = 1;
  }
  return function* () {
    let end = count;
    for (const { steps } of changesOf(record)) {
      end -= steps.length;
      const numbers = steps.map((_, index) => end + index);
      const units = steps.every(isRename)
        ? [{ steps, numbers }]
        : steps.map((step, index) => ({ steps: [step], numbers: [end + index] })).reverse();
      for (const unit of units) {
        if (!done[unit.numbers[0] ?? 0])
          yield {
            ...unit,
            steps: unit.steps.map((step) => attempt(() => located(trash, record, step)) ?? step),
          };
      }
    }
  };
}

async function requireUnchanged(job: JobContext, step: Making | Moving): Promise<void> {
  const objection = objectionToReturning(step) ?? (await objectionToTaking(job, step));
  if (objection) throw new Refusal(objection.cause);
}

/** Moves back what the source of a partly moved folder lacks. Returns whether that has emptied the copy. */
async function refill(job: JobContext, copy: Path, source: Path): Promise<boolean> {
  const { mover, changes, control } = job;
  for (const { name, path, kind } of childrenOf(copy)) {
    const to = childPath(source, name);
    const present = statusIfAny(to);
    if (!present) await mover.move({ from: path, to }, { whole: true });
    else if (kind === 'folder' && present.isDirectory()) {
      if (await mover.inFolders([path, to], () => refill(job, path, to)))
        await changes.removeEmptyFolder(path);
    } else if (!(await readsBackEqual(control, to, path))) {
      control.remark(to, message('The version that had been moved is in the trash'));
    }
  }
  await mover.finish();
  const [stayed] = childrenOf(copy);
  return !stayed;
}

async function takeBack(job: JobContext, step: Making | Moving, reverses: number[]): Promise<void> {
  const { changes, mover } = job;
  const { to, likeness } = step;
  if (mover.awaits(to)) await mover.finish();
  await requireUnchanged(job, step);
  const how = { reverses, whole: true, tree: likeness.of === 'tree' ? likeness.print : undefined };
  if (step.step === 'make') return trashEntry(job, to, how);
  if (await hasLeftover(job.control, step)) {
    if (
      likeness.of !== 'file' &&
      (await mover.inFolders([to, step.from], () => refill(job, to, step.from)))
    )
      return changes.removeEmptyFolder(to, reverses);
    return trashEntry(job, to, { reverses });
  }
  if (step.leaves) return trashEntry(job, to, how, { to: step.from, enters: step.leaves });
  await changes.ensureFolder(parentPath(step.from));
  if (statusIfAny(step.from)) await mover.finish();
  if (statusIfAny(step.from)) throw alreadyExists();
  await mover.move({ from: to, to: step.from, leaves: step.enters }, how);
}

async function reverseUnit(job: JobContext, { steps, numbers }: Unit): Promise<void> {
  const { changes, mover, control } = job;
  const [step] = steps;
  if (steps.length > 1 && steps.every(isRename)) {
    // The first step led to the temporary name, and the last one away from it.
    for (const later of steps.slice(1)) await requireUnchanged(job, later);
    const inverse = steps.toReversed().map(({ from, to }, index): Moving => {
      const present = index === steps.length - 1 ? (steps.at(-1)?.to ?? to) : to;
      return { step: 'move', from: to, to: from, likeness: fileIdentityOf(present) };
    });
    await changes.renameTogether(inverse, numbers);
  } else if (step?.step === 'make' || step?.step === 'move') {
    await takeBack(job, step, numbers);
  } else if (step?.step === 'access') {
    const objection = objectionToGranting(step);
    if (objection) throw new Refusal(objection.cause);
    await changes.grant(step.path, step.before, numbers);
    control.progress.files++;
  } else if (step?.step === 'comment') {
    const objection = objectionToCommenting(step);
    if (objection) throw new Refusal(objection.cause);
    await changes.comment(step.path, step.before, numbers);
  } else if (step?.step === 'make-folder') {
    await mover.finish();
    if (statusIfAny(step.path)) await changes.removeEmptyFolder(step.path, numbers);
  } else if (step?.step === 'remove-folder' && !statusIfAny(step.path)) {
    await changes.ensureFolder(parentPath(step.path));
    await changes.makeFolder(step.path, step, numbers);
  } else if (step?.step === 'delete') {
    control.remark(step.path, message('It was deleted for good'));
  }
}

function* crossings(units: Iterable<Unit>): Generator<Path> {
  for (const { steps } of units) {
    for (const step of steps) if (step.step === 'move' && step.original) yield step.to;
  }
}

/** Says whether all of the record has been taken back, or it was refused, or never can be. */
export async function reverse(
  job: JobContext,
  history: readonly Summary[],
  record: Summary,
  partly: boolean,
): Promise<'complete' | 'incomplete' | 'refused' | 'deleted' | 'on-server'> {
  const { control, mover } = job;
  const remaining = remainingOf(job, history, record);
  // Taking back only this machine's half of a move would trash the one copy.
  for (const { steps } of remaining()) if (steps[0]?.step === 'server') return 'on-server';
  const rehearsal = new Rehearsal(job);
  const blocked = new Set<number | undefined>();
  let [units, deletions] = [0, 0];
  for (const { steps, numbers } of remaining()) {
    units++;
    if (steps[0]?.step === 'delete') deletions++;
    for (const step of steps.toReversed()) {
      const objection = blocked.has(numbers[0]) ? undefined : await rehearsal.objection(step);
      if (objection) control.fail(objection.path, objection.cause);
      if (objection) blocked.add(numbers[0]);
    }
    await control.checkpoint();
  }
  if (units > 0 && deletions === units) return 'deleted';
  if (blocked.size > 0 && (!partly || blocked.size === units)) return 'refused';

  mover.hardLinks.shared = await survey(control, crossings(remaining()), true);
  control.progress.totalFiles = Math.max(control.progress.totalFiles, units);
  let complete = true;
  for (const unit of remaining()) {
    const [step] = unit.steps;
    if (!step || blocked.has(unit.numbers[0])) continue;
    const path = 'to' in step ? step.to : step.path;
    // The job may have worked inside a folder that it had brought along read-only.
    const changed =
      step.step === 'move' ? [step.from, step.to] : /^make|^remove/.test(step.step) ? [path] : [];
    const work = (): Promise<void> =>
      mover.inFolders(changed.map(parentPath), () => reverseUnit(job, unit));
    complete = (await control.attempt(path, work)) && complete;
  }
  return complete && blocked.size === 0 ? 'complete' : 'incomplete';
}
