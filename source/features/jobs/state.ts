import type { State } from '../../app/state/state.ts';
import type { Item } from '../../app/state/windows.ts';
import { clamp } from '../../base/geometry.ts';
import { describeStage, figuresOf } from '../../jobs/progress-words.ts';
import type { Job } from '../../jobs/queue.ts';
import { isComplete, wentWrong } from '../../jobs/words.ts';

const mostKept = 100;

/** Tidying up is the program's own business, and holds nothing up. */
export function unfinishedJobs({ jobs }: Pick<State, 'jobs'>): Job[] {
  return jobs.filter(({ stage, kind }) => stage !== 'ended' && kind !== 'recover');
}

export function jobItem(job: Job): Item {
  const { id, title, outcome } = job;
  const stage = [describeStage(job), figuresOf(job).percent].filter(Boolean).join(' ');
  const mark = outcome && wentWrong(outcome) ? '×' : outcome && isComplete(outcome) ? '✓' : ' ';
  return { label: title, keys: stage, icon: mark, run: ['job', 'show', String(id)] };
}

/** Adds or replaces a job, the latest first. In an open list the cursor stays on its job. */
export function withJob(state: State, job: Job): State {
  const spent = job.kind === 'recover' && job.outcome?.earlier !== undefined;
  const jobs = [...state.jobs.filter(({ id }) => id !== job.id), ...(spent ? [] : [job])]
    .sort((first, second) => second.id - first.id)
    .filter(({ stage }, index) => index < mostKept || stage !== 'ended');
  const windows = state.windows.map((window) => {
    if (window.kind !== 'picker' || window.openedBy !== 'jobs') return window;
    const items = jobs.map(jobItem);
    const row = jobs.findIndex(({ id }) => id === state.jobs[window.cursor]?.id);
    return { ...window, all: items, items, cursor: clamp(row, 0, items.length - 1) };
  });
  const listed = windows.some((window, index) => window !== state.windows[index]);
  return { ...state, jobs, windows: listed ? windows : state.windows };
}

declare module '../../app/state/state.ts' {
  interface State {
    /** Newest first. */
    readonly jobs: readonly Job[];
  }
}
