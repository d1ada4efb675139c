// Staying with a job for its first moments, and coming back to it when it has a question.

import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { typingPause } from '../../app/commands/type-ahead.ts';
import type { Session } from '../../app/session/session.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import type { State } from '../../app/state/state.ts';
import type { Subscriber } from '../../app/state/store.ts';
import { isNative } from '../../file-systems/registry.ts';
import type { Outcome, Task } from '../../jobs/job.ts';
import type { Job } from '../../jobs/queue.ts';
import { unlockAround } from '../archives/index.ts';
import { withRenamedHits } from '../finder/index.ts';
import { answerFor } from './job-questions.ts';
import { awaitListing, JobResult } from './result.ts';

/** A job that has said nothing for this long holds the keys only until another is typed. */
const firmHold = 280;
/** Keys typed ahead wait this long at most for a job that says nothing, unless it only gives a name. */
const longestHold = 3000;
/** A question comes no sooner after the key that led to it, so that a second key is not its answer. */
const shortestHold = 220;

const attended = new Set<number>();

function jobIn({ jobs }: State, id: number): Job | undefined {
  return jobs.find((job) => job.id === id);
}

/** Resolves at the first key that is typed after the user could see that the job takes its time. */
async function typesOn({ terminal }: Session, signal: AbortSignal): Promise<void> {
  await sleep(firmHold, undefined, { signal });
  if (!terminal.lent) await terminal.catchUp();
  const { lastInput } = terminal;
  while (terminal.lastInput === lastInput) await once(terminal, 'input', { signal });
}

/** Keys typed ahead count on `work`, but a user who types on does not wait for it. */
async function holdFor({ context }: DialogFlow, work: Promise<unknown>): Promise<void> {
  const ended = new AbortController();
  const { signal } = ended;
  const limit = context.remote
    ? [sleep(firmHold, undefined, { signal })]
    : [sleep(longestHold, undefined, { signal }), typesOn(context, signal)];
  await Promise.race([work, ...limit]);
  ended.abort();
}

/** Resolves when the job has ended, asks, or turns out to take its time. */
async function firstNews(flow: DialogFlow, id: number): Promise<Job | undefined> {
  const { store } = flow.context;
  const news = store.until((state) => {
    const job = jobIn(state, id);
    return job?.stage !== 'running' || Boolean(job.question ?? job.progress);
  });
  const instant = /^(rename|create|revise|trash|restore|undo|redo)$/.test(
    jobIn(store.state, id)?.kind ?? '',
  );
  await (instant ? news : holdFor(flow, news));
  return jobIn(store.state, id);
}

/** Keys wait while a quick job is done, so that they act on its result. */
export async function attend(flow: DialogFlow, id: number, unbidden = false): Promise<void> {
  const { jobs, signal, store } = flow.context;
  attended.add(id);
  try {
    for (let first = true; ; first = false) {
      const job = await firstNews(flow, id);
      if (signal.aborted || !job?.question) return;
      if (first && !unbidden)
        await sleep(Math.max(0, flow.heldSince + shortestHold - performance.now()));
      const answer = await answerFor(flow, job, first && unbidden);
      jobs.answer(id, answer);
      if (answer.choice === 'cancel') return;
    }
  } finally {
    attended.delete(id);
    // A question that came just too late is for the subscriber.
    store.update((state) => ({ ...state }));
  }
}

/** `onEnd` is told of the job's outcome, however late. */
export function submitJob(
  { jobs, store }: Session,
  task: Task,
  onEnd?: (outcome: Outcome) => unknown,
): { id: number; told: Promise<unknown> | undefined } {
  const id = jobs.submit(task, store.state.root);
  const outcome = (): Outcome | undefined => jobIn(store.state, id)?.outcome;
  const tell = (known = outcome()): unknown => known && onEnd?.(known);
  return { id, told: onEnd && store.until(() => outcome() !== undefined).then(() => tell()) };
}

/** Starts a job, and stays with it for its first moments. */
export async function startJob(
  flow: DialogFlow,
  task: Task,
  onEnd?: (outcome: Outcome) => unknown,
): Promise<void> {
  const { store } = flow.context;
  const folders = 'sources' in task ? task.sources.map(({ folder }) => folder) : [];
  if (!folders.every(isNative) && !(await unlockAround(flow, folders))) return;
  if (task.kind === 'rename')
    store.update((state) =>
      withRenamedHits(
        state,
        task.renames.map(([, to]) => to),
      ),
    );
  await awaitListing(flow.context, task);
  const result = new JobResult(flow.context, task);
  const { id, told } = submitJob(flow.context, task, onEnd);
  await attend(flow, id);
  const outcome = (): Outcome | undefined => jobIn(store.state, id)?.outcome;
  const shown = store.until(() => outcome() !== undefined).then(() => result.show(outcome()));
  // Keys typed ahead then find the folder as the job has left it, with the cursor on what is new.
  if (outcome()) await Promise.all([holdFor(flow, shown), told]);
  result.release();
}

export function isAttended(id: number): boolean {
  return attended.has(id);
}

/** Returns a subscriber that brings up a waiting question once the user is not busy elsewhere. */
export function followQuestions(
  { store, terminal }: Session,
  run: (invocation: Invocation) => void,
): Subscriber {
  let timer: NodeJS.Timeout | undefined;
  const waiting = (): Job | undefined =>
    store.state.jobs.findLast(({ id, question }) => question && !attended.has(id));
  const check = (): void => {
    const job = waiting();
    timer = job && setTimeout(check, typingPause / 2);
    const { windows, pendingKeys, drag } = store.state;
    const busy = windows.length > 0 || pendingKeys.length > 0 || drag || terminal.lent;
    if (job && !busy && performance.now() - terminal.lastInput > typingPause)
      run(['job', 'ask', String(job.id)]);
  };
  return () => {
    if (!timer && waiting()) timer = setTimeout(check);
  };
}
