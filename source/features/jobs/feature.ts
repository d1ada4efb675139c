import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { notify, type State } from '../../app/state/state.ts';
import { topWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { tell } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { canVerify } from '../../jobs/job.ts';
import type { Job } from '../../jobs/queue.ts';
import { describeProblem, describeStatus, findingsOf } from '../../jobs/words.ts';
import { attend, followQuestions, isAttended } from './attend.ts';
import { historyCommands } from './history.ts';
import { recoverJobs, startJobs } from './queue.ts';
import { jobItem, unfinishedJobs } from './state.ts';

const actions = ['pause', 'resume', 'toggle', 'cancel', 'show', 'ask', 'verify'] as const;

/** The one with this number, else the one under the list's cursor, else the oldest under way. */
function chosenJob(state: State, number: number | undefined, fallback?: Job): Job {
  const list = topWindow(state, 'picker');
  const usual =
    list?.openedBy === 'jobs'
      ? state.jobs[list.cursor]
      : (unfinishedJobs(state).at(-1) ?? fallback);
  const job = number === undefined ? usual : state.jobs.find(({ id }) => id === number);
  if (!job) throw new Refusal(message('There is no such job'));
  return job;
}

async function showOutcome(flow: DialogFlow, { title, outcome }: Job): Promise<void> {
  if (!outcome) return;
  const { problems, skips = [], failed, skipped } = outcome;
  const unlisted = failed + skipped - problems.length - skips.length;
  const text = [
    message('{title}: {status}', { title, status: describeStatus(outcome) }),
    ...findingsOf(outcome).map((problem) => `• ${describeProblem(problem)}`),
    ...(unlisted > 0 ? [plural(unlisted, 'and one more', 'and {count} more')] : []),
  ];
  await tell(flow, message('Job'), text);
}

/** A job that has ended is verified by one of its own. */
function verify({ jobs, store }: Context, { id, kind, title, touched, outcome }: Job): void {
  if (!canVerify(kind)) throw new Refusal(message('Only copies can be verified'));
  if (!outcome) {
    jobs.verify(id);
    const text =
      kind === 'move'
        ? message('From now on, each copy is read back before its source goes')
        : message('The copies will be read back at the end');
    notify(store, text);
    return;
  }
  if (kind === 'move')
    throw new Refusal(message('A move can be verified only while its sources exist'));
  if (!outcome.record || outcome.changes === 0)
    throw new Refusal(message('That job has copied nothing'));
  jobs.submit({ kind: 'verify', record: outcome.record, title, touched }, store.state.root);
}

function control(
  context: Context,
  action: (typeof actions)[number],
  job: Job,
): void | Promise<void> {
  const { jobs, store } = context;
  const { id, question } = job;
  if (action === 'ask' || (action === 'show' && question)) {
    // Keys that were queued before this command may have opened a window meanwhile.
    const busy = action === 'ask' && store.state.windows.length > 0;
    if (!question || busy || isAttended(id)) return;
    return DialogFlow.run(context, (flow) => attend(flow, id, action === 'ask'));
  }
  if (action === 'show') return DialogFlow.run(context, (flow) => showOutcome(flow, job));
  if (action === 'verify') return verify(context, job);
  if (job.stage === 'ended') throw new Refusal(message('That job has ended'));
  if (action === 'cancel') jobs.cancel(id);
  else jobs.setPaused(id, action === 'toggle' ? !job.paused : action === 'pause');
}

const jobsKeys: KeyTable = {
  name: 'jobs',
  title: phrase('Jobs and undo'),
  popup: 'jobs',
  isShown: (state) => topWindow(state, 'picker')?.openedBy === 'jobs',
  commands: [
    ...historyCommands,
    command({
      name: 'jobs',
      title: phrase('List the jobs'),
      whileWaiting: 'leaves',
      run(context) {
        const { state } = context.store;
        const hint = message('p pauses, c cancels, v verifies, Enter shows errors, h the history');
        openPicker(context, {
          openedBy: 'jobs',
          keysOnly: true,
          empty: message('No jobs since Topaz started'),
          title: message('Jobs'),
          hint,
          all: state.jobs.map(jobItem),
        });
        const oldest = unfinishedJobs(state).at(-1);
        if (oldest) context.next(['list-row', String(state.jobs.indexOf(oldest) + 1)]);
      },
    }),
    command({
      name: 'job',
      title: phrase('Control a job'),
      parameters: {
        action: choice(...actions),
        number: optional(integer(1, Number.MAX_SAFE_INTEGER)),
      },
      variants: {
        toggle: phrase('Pause or resume the job'),
        resume: phrase('Resume the job'),
        cancel: phrase('Cancel the job'),
        verify: phrase("Verify the job's copies by reading them back"),
      },
      run(context, { action, number }) {
        const { state } = context.store;
        const latestCopy =
          action === 'verify' ? state.jobs.find(({ kind }) => canVerify(kind)) : undefined;
        return control(context, action, chosenJob(state, number, latestCopy));
      },
    }),
  ],
};

const jobList: KeyTable = {
  name: 'job-list',
  title: phrase('In the list of jobs'),
  inWindow: true,
  commands: [],
};

export const jobs: Feature = {
  keyTables: [jobsKeys, jobList],
  windows: { jobs: { keyTables: () => [jobList.name], topic: 'file-operations# Jobs' } },
  state: { jobs: [] },
  attach: ({ store, refresh }) => ({ jobs: startJobs(store, refresh) }),
  subscribers: (session, run) => [followQuestions(session, run)],
  started: recoverJobs,
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    jobs: 'history' | 'job' | 'jobs' | 'redo' | 'undo';
  }
}
