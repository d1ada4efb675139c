// Keeps the jobs in the store, and tells of their ends.

import type { Session } from '../../app/session/session.ts';
import { type State, withNotice } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { message } from '../../base/messages.ts';
import { openFolder, ownerState, recordsIn } from '../../jobs/journal/records.ts';
import { type Job, JobQueue } from '../../jobs/queue.ts';
import { describeOutcome, describeStatus, wentWrong } from '../../jobs/words.ts';
import { withJob } from './state.ts';

function announce(state: State, { kind, title, outcome }: Job): State {
  if (!outcome) return state;
  if (kind !== 'recover') {
    return withNotice(
      state,
      describeOutcome(title, outcome),
      wentWrong(outcome) ? 'error' : 'information',
    );
  }
  const { earlier = [], elsewhere: [running] = [] } = outcome;
  const told = earlier.find(wentWrong) ?? earlier.at(-1);
  if (!told)
    return running
      ? withNotice(state, message('Still running from before: {title}', { title: running }))
      : state;
  const values = { title: told.title ?? '', status: describeStatus(told) };
  const text =
    wentWrong(told) || earlier.length > 1
      ? message('Last time: {title}: {status}; see w', values)
      : message('Last time: {title}: {status}', values);
  return withNotice(state, text, wentWrong(told) ? 'error' : 'information');
}

export function startJobs(store: Store<State>, refresh: () => void): JobQueue {
  const onChange = (job: Job): void => {
    store.update((state) => announce(withJob(state, job), job));
    if (job.outcome?.changes)
      store.set({ searches: store.state.searches.map((search) => ({ ...search, stale: true })) });
    // The kernel announces no changes on a server, or in the trash.
    if (job.outcome) refresh();
  };
  return new JobQueue(onChange, () => store.state.settings.verify);
}

const watchInterval = 1000;

/**
 * Clears what killed jobs have left, and reports those that ended with nobody looking. After a
 * quick reconnect some may still be running; those are reported when their process has gone.
 */
export function recoverJobs({ jobs }: Session): void {
  const open = recordsIn(openFolder());
  if (open.length === 0) return;
  jobs.submit({ kind: 'recover' }, undefined);
  let awaited = open.filter((record) => ownerState(record) === 'alive');
  const timer = setInterval(() => {
    const stillOpen = recordsIn(openFolder()).filter(({ path }) =>
      awaited.some((record) => record.path === path),
    );
    awaited = stillOpen.filter((record) => ownerState(record) === 'alive');
    if (awaited.length < stillOpen.length) jobs.submit({ kind: 'recover' }, undefined);
    if (awaited.length === 0) clearInterval(timer);
  }, watchInterval);
}

declare module '../../app/session/session.ts' {
  interface Session {
    readonly jobs: JobQueue;
  }
}
