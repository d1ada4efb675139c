// Keeps the jobs in the store, and tells of their ends.
import { message, plural } from '../base/messages.ts';
import { openFolder, recordsIn } from '../jobs/journal/records.ts';
import { type Job, JobQueue } from '../jobs/queue.ts';
import { describeOutcome, wentWrong } from '../jobs/words.ts';
import { withJob } from '../state/jobs.ts';
import { type State, withNotice } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Session } from './session.ts';

function announce(state: State, { kind, title, outcome }: Job): State {
  if (!outcome) return state;
  if (kind !== 'recover') {
    return withNotice(
      state,
      describeOutcome(title, outcome),
      wentWrong(outcome) ? 'error' : 'information',
    );
  }
  const { earlier = [] } = outcome;
  const told = earlier.find(wentWrong) ?? earlier.at(-1);
  if (!told) return state;
  const text = plural(
    earlier.length,
    'Last time: {outcome}',
    'Last time, among {count} jobs: {outcome}',
    {
      outcome: describeOutcome(told.title ?? message('A job'), told),
    },
  );
  return withNotice(state, text, wentWrong(told) ? 'error' : 'information');
}

export function startJobs(store: Store<State>, refresh: () => void): JobQueue {
  return new JobQueue((job) => {
    store.update((state) => announce(withJob(state, job), job));
    // The kernel announces no changes on a server, or in the trash.
    if (job.outcome) refresh();
  });
}

/** Clears what killed jobs have left, and reports those that ended with nobody looking. */
export function recoverJobs({ jobs }: Session): void {
  if (recordsIn(openFolder()).length > 0) jobs.submit({ kind: 'recover' }, undefined);
}
