import { constants } from 'node:os';
import type { Context } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { firstAnswer } from '../../app/feature.ts';
import type { QuitOptions } from '../../app/session/session.ts';
import { notify, type State } from '../../app/state/state.ts';
import { ask, confirm } from '../../app/windows/question.ts';
import { message, plural } from '../../base/messages.ts';
import { isComplete } from '../../jobs/words.ts';
import { unfinishedJobs } from '../jobs/index.ts';

const mostNamed = 6;

/** If one of them goes wrong, Topaz stays, so that the user hears of it. */
async function quitAfterJobs({ store, quit }: Context, options: QuitOptions): Promise<void> {
  const awaited = unfinishedJobs(store.state).map(({ id }) => id);
  notify(store, message('Topaz quits when the jobs are done'));
  await store.until((state) => unfinishedJobs(state).length === 0 && state.windows.length === 0);
  const outcomes = store.state.jobs
    .filter(({ id }) => awaited.includes(id))
    .map(({ outcome }) => outcome);
  if (outcomes.every((outcome) => outcome && isComplete(outcome))) quit(options);
}

function shellStatus({ resident: { ending } }: Context): number | undefined {
  return ending?.signal ? 128 + constants.signals[ending.signal] : (ending?.status ?? undefined);
}

/** Quits, but asks first while there is something unsaved, a program in the shell, or a job. */
export function requestQuit(context: Context, options: QuitOptions): void | Promise<void> {
  const { start } = context.store.state;
  const settle = firstAnswer(({ beforeQuit }) => beforeQuit?.(context.store.state));
  if (settle) {
    return DialogFlow.run(context, async (flow) => {
      if (await settle(flow)) await requestQuit(context, options);
    });
  }
  const losses = [
    ...(start.unsaved ? [message('The changes to Start have not been saved.')] : []),
    ...(context.resident.shell?.runsPrograms
      ? [message('A program still runs in the shell.')]
      : []),
  ];
  const parting = { ...options, status: shellStatus(context) };
  if (losses.length === 0) return quitAskingOfJobs(context, parting);
  return DialogFlow.run(context, async (flow) => {
    const words = { title: message('Quit?'), yes: message('Quit anyway'), no: message('Stay') };
    if (await confirm(flow, { ...words, text: losses, risky: true }))
      await quitAskingOfJobs(context, parting);
  });
}

function quitAskingOfJobs(context: Context, options: QuitOptions): void | Promise<void> {
  const jobs = unfinishedJobs(context.store.state).reverse();
  if (jobs.length === 0) return context.quit(options);
  return DialogFlow.run(context, async (flow) => {
    const wanted = await ask(flow, {
      title: message('Quit?'),
      text: [
        plural(jobs.length, 'A job is still running:', '{count} jobs are still running:'),
        ...jobs.slice(0, mostNamed).map(({ title }) => `  ${title}`),
      ],
      choices: [
        { label: message('Stay'), keys: 'n', value: 'stay' },
        { label: message('Quit when they are done'), keys: 'w', value: 'wait' },
        { label: message('Cancel them and quit'), keys: 'y', risky: true, value: 'now' },
      ],
    });
    if (wanted === 'now') context.quit(options);
    if (wanted === 'wait') void quitAfterJobs(context, options);
  });
}

declare module '../../app/feature.ts' {
  interface Feature {
    /** With unsaved work, a dialog about that, which returns whether Topaz may quit. */
    beforeQuit?(state: State): ((flow: DialogFlow) => Promise<boolean>) | undefined;
  }
}
