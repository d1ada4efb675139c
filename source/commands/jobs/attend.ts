// Staying with a job for its first moments, and coming back to it when it has a question.

import { setTimeout as sleep } from 'node:timers/promises';
import { isFar } from '../../base/far-path.ts';
import type { Outcome, Task } from '../../jobs/job.ts';
import type { Job } from '../../jobs/queue.ts';
import type { Session } from '../../session/session.ts';
import { pointAt, withRevealed } from '../../state/cursor.ts';
import { isReady } from '../../state/rows.ts';
import { withRenamedHits } from '../../state/searches.ts';
import type { State } from '../../state/state.ts';
import { focusedPane } from '../../state/tabs.ts';
import type { Invocation } from '../../state/windows.ts';
import { unlockAround } from '../far/passwords.ts';
import type { Errand } from '../files/errand.ts';
import { answerFor } from './job-questions.ts';

/** Keys wait this long at most for a job that says nothing, unless it only gives a name. */
const longestHold = 280;
/** A question comes no sooner after the key that led to it, so that a second key is not its answer. */
const shortestHold = 220;
/** A question that comes up by itself waits for a pause in the typing. */
const typingPause = 400;

const attended = new Set<number>();

function jobIn({ jobs }: State, id: number): Job | undefined {
  return jobs.find((job) => job.id === id);
}

/** Resolves when the job has ended, asks, or turns out to take its time. */
async function firstNews({ context: { store } }: Errand, id: number): Promise<Job | undefined> {
  const news = store.until((state) => {
    const job = jobIn(state, id);
    return job?.stage !== 'running' || Boolean(job.question ?? job.progress);
  });
  const instant = /^(rename|create|revise|trash|restore|undo|redo)$/.test(
    jobIn(store.state, id)?.kind ?? '',
  );
  await (instant ? news : Promise.race([news, sleep(longestHold)]));
  return jobIn(store.state, id);
}

/** Keys typed ahead then find the folder as the job has left it, with the cursor on what is new. */
async function showResult({ context }: Errand, { placed }: Outcome): Promise<void> {
  const { store, signal } = context;
  const { address } = focusedPane(store.state);
  context.reread(address);
  if (!placed) return;
  // A job can be quicker than the first listing, without which the new name cannot be placed.
  for (const step of [withRevealed, pointAt]) {
    await store.until((state) => isReady(state, focusedPane(state)));
    if (!signal.aborted) store.update((state) => step(state, placed));
  }
}

/** Keys wait while a quick job is done, so that they act on its result. */
export async function attend(errand: Errand, id: number, unbidden = false): Promise<void> {
  const { jobs, signal, store } = errand.context;
  attended.add(id);
  try {
    for (let first = true; ; first = false) {
      const job = await firstNews(errand, id);
      if (signal.aborted) return;
      if (job?.outcome) return await showResult(errand, job.outcome);
      if (!job?.question) return;
      if (first && !unbidden)
        await sleep(Math.max(0, errand.heldSince + shortestHold - performance.now()));
      const answer = await answerFor(errand, job, first && unbidden);
      jobs.answer(id, answer);
      if (answer.choice === 'cancel') return;
    }
  } finally {
    attended.delete(id);
    // A question that came just too late is for the follower.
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
  errand: Errand,
  task: Task,
  onEnd?: (outcome: Outcome) => unknown,
): Promise<void> {
  const { store } = errand.context;
  const folders = 'sources' in task ? task.sources.map(({ folder }) => folder) : [];
  if (folders.some(isFar) && !(await unlockAround(errand, folders))) return;
  if (task.kind === 'rename')
    store.update((state) =>
      withRenamedHits(
        state,
        task.renames.map(([, to]) => to),
      ),
    );
  const { id, told } = submitJob(errand.context, task, onEnd);
  await attend(errand, id);
  if (jobIn(store.state, id)?.outcome) await told;
}

export function isAttended(id: number): boolean {
  return attended.has(id);
}

/** Returns a follower that brings up a waiting question once the user is not busy elsewhere. */
export function followQuestions(
  { store, terminal }: Session,
  run: (invocation: Invocation) => void,
): () => void {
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
