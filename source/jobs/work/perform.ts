// One job from its start to its outcome.

import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { disconnectAll, isNative } from '../../file-systems/registry.ts';
import { useLanguage } from '../../settings/language.ts';
import { setVirtualOptions } from '../../workers/virtual-options.ts';
import { realFolder } from '../disk/entries.ts';
import { Trash } from '../disk/trash.ts';
import {
  type Assignment,
  canVerify,
  isReversal,
  type Outcome,
  type Reversal,
  refusedOutcome,
  type Task,
} from '../job.ts';
import type { Ending, Header } from '../journal/format.ts';
import { readHistory } from '../journal/history.ts';
import { RecordWriter } from '../journal/writer.ts';
import { describeRecord } from '../words.ts';
import { Changes } from './changes.ts';
import { type Control, isFailure } from './control.ts';
import { requireDestination } from './destination-guard.ts';
import { deleteAll, emptyTrash, restore, trashAll } from './disposal.ts';
import type { JobContext } from './job-context.ts';
import { Mover } from './mover.ts';
import { create, rename } from './naming.ts';
import { Probes } from './probes.ts';
import { deferCleanup, recover } from './recover.ts';
import { changeOnServer } from './remote-changes.ts';
import { chooseRecord, reverse } from './reverse.ts';
import { revise } from './revise.ts';
import { scanAsJob } from './scanning.ts';
import { extract, pack } from './transfer/archiving.ts';
import { duplicate, transfer } from './transfer/transfer.ts';
import { writeBack } from './transfer/write-back.ts';
import { verify } from './verify.ts';

interface Plan {
  readonly header: Omit<Header, 'version' | 'time'>;
  run(job: JobContext): Promise<unknown>;
}

const watchInterval = 250;

/** Whether it changes entries in place on a file system that the journal does not cover. */
function isRemoteChange(task: Task): boolean {
  if (task.kind === 'create') return !isNative(task.path);
  if (task.kind === 'rename') return !task.renames.flat().every(isNative);
  return (
    /^(trash|restore|delete|revise)$/.test(task.kind) &&
    'sources' in task &&
    !task.sources.every(({ folder }) => isNative(folder))
  );
}

function run(
  job: JobContext,
  task: Exclude<Task, Reversal | { kind: 'recover' | 'scan' | 'verify' }>,
): Promise<void> {
  if (isRemoteChange(task)) return changeOnServer(job, task);
  switch (task.kind) {
    case 'extract':
      return extract(job, task);
    case 'pack':
      return pack(job, task);
    case 'write-back':
      return writeBack(job, task);
    case 'duplicate':
      return duplicate(job, task.sources);
    case 'trash':
      return trashAll(job, task.sources);
    case 'restore':
      return restore(job, task.sources);
    case 'delete':
      return deleteAll(job, task.sources);
    case 'empty-trash':
      return emptyTrash(job, task.sources);
    case 'rename':
      return rename(job, task.renames);
    case 'revise':
      return revise(job, task);
    case 'create':
      return create(job, task.path, task.isFolder);
    default:
      return transfer(job, task);
  }
}

function planReversal(task: Reversal): Plan {
  const history = readHistory();
  const record = chooseRecord(history, task);
  const kind = record.kind === 'undo' ? 'redo' : 'undo';
  return {
    header: { kind, title: record.title, reverses: record.id },
    async run(job) {
      const result = await reverse(job, history, record, task.partly ?? false);
      if (result !== 'deleted' && result !== 'on-server') return result;
      const text =
        result === 'deleted'
          ? message('That was deleted for good. Undo again to go further back')
          : message('A change on a server cannot be undone. Undo again to go further back');
      job.control.fail(undefined, text);
      return 'impossible';
    },
  };
}

/** Gives the work's result, or says that a failure has ended it. */
function resultOf(control: Control, work: Promise<unknown>): Promise<unknown> {
  return work.catch((error: unknown) => {
    if (!isFailure(error) || control.cutShort) return undefined;
    control.fail(undefined, causeOf(error));
    return 'refused';
  });
}

/** What the user agreed to when asking for the job may no longer hold when its turn comes. */
async function confirmStart(
  { task, mount, afterIncomplete: title }: Assignment,
  control: Control,
): Promise<void> {
  if (title !== undefined) {
    const cause = message('It has waited for "{title}", which is incomplete', { title });
    if (!(await control.permits({ kind: 'earlier', cause }))) throw new Refusal(cause);
  }
  await requireDestination('existing' in task ? task.existing : undefined, mount);
}

async function carryOut(plan: Plan, assignment: Assignment, control: Control): Promise<Outcome> {
  const { task, within } = assignment;
  const root = within && realFolder(within);
  const record = RecordWriter.create(plan.header);
  const trash = new Trash();
  const changes = new Changes(record, control, trash);
  const [mover, probes] = [new Mover(control, changes), new Probes(control, changes)];
  const job: JobContext = {
    control,
    changes,
    mover,
    probes,
    trash,
    accepted: new Set(),
    within: root,
  };
  const result = await resultOf(
    control,
    confirmStart(assignment, control).then(() => plan.run(job)),
  );
  await mover.finish();
  // A move has read its copies back before removing their sources.
  if (control.verifies && canVerify(task.kind) && task.kind !== 'move' && changes.count > 0) {
    if (changes.unrecorded)
      control.fail(undefined, message('Copies that are not in the history cannot be verified'));
    await resultOf(control, verify(control, record.id));
  }

  if (control.stoppedAt && changes.count > 0 && canVerify(task.kind))
    control.remark(control.stoppedAt, message('The job stopped here, with only a part done'));

  const refused = (result === 'refused' || result === 'impossible') && changes.count === 0;
  const ending: Ending = {
    status: (control.cutShort && control.stop) || (refused ? 'refused' : 'done'),
    changes: changes.count,
    ...control.tally,
    complete: result === 'complete' || result === 'impossible' || undefined,
  };
  const kept = changes.count > 0 || ending.complete ? 'kept' : 'dropped';
  deferCleanup(changes.leftovers);
  record.close(ending, control.alone ? 'left' : kept);
  return {
    ...ending,
    title: describeRecord(plan.header),
    placed: changes.placed,
    record: record.id,
  };
}

async function verifyAsJob(record: string, control: Control): Promise<Outcome> {
  const result = await resultOf(control, verify(control, record));
  const status = (control.cutShort && control.stop) || (result === 'refused' ? result : 'done');
  return { status, changes: 0, ...control.tally };
}

export async function perform(assignment: Assignment, control: Control): Promise<Outcome> {
  const { task, title, virtual, language } = assignment;
  useLanguage(language);
  if (virtual) setVirtualOptions(virtual);
  control.verifies ||= assignment.verifies ?? false;
  // A server that still answers is needed to clear what is unfinished.
  const watch = setInterval(() => control.stop && disconnectAll(true), watchInterval);
  try {
    if (task.kind === 'recover') {
      return { status: 'done', changes: 0, ...control.tally, ...(await recover()) };
    }
    if (task.kind === 'scan') return await scanAsJob(task, control);
    if (task.kind === 'verify') return await verifyAsJob(task.record, control);
    const plan: Plan = isReversal(task)
      ? planReversal(task)
      : { header: { kind: task.kind, title }, run: (job) => run(job, task) };
    return await carryOut(plan, assignment, control);
  } catch (error) {
    return refusedOutcome(causeOf(error));
  } finally {
    clearInterval(watch);
    disconnectAll();
  }
}
