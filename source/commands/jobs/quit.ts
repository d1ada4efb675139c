import { message, plural } from '../../base/messages.ts';
import type { Farewell } from '../../session/session.ts';
import { unfinishedJobs } from '../../state/jobs.ts';
import { withNotice } from '../../state/state.ts';
import type { Context } from '../command.ts';
import { Errand } from '../files/errand.ts';
import { isChanged } from '../preferences/draft.ts';
import { show } from '../preferences/editor.ts';
import { endings } from '../preferences/finishing.ts';
import { ask } from '../windows/question.ts';

const mostNamed = 6;

/** If one of them goes wrong, Topaz stays, so that the user hears of it. */
async function quitAfterJobs({ store, quit }: Context, farewell: Farewell): Promise<void> {
  const awaited = unfinishedJobs(store.state).map(({ id }) => id);
  store.update((state) => withNotice(state, message('Topaz quits when the jobs are done')));
  await store.until((state) => unfinishedJobs(state).length === 0 && state.windows.length === 0);
  const outcomes = store.state.jobs
    .filter(({ id }) => awaited.includes(id))
    .map(({ outcome }) => outcome);
  if (outcomes.every((outcome) => outcome?.status === 'done' && outcome.failed === 0))
    quit(farewell);
}

/** Quits, but asks first while there are jobs, or unsaved preferences. */
export function requestQuit(context: Context, farewell: Farewell): void | Promise<void> {
  const { preferences } = context.store.state;
  if (preferences && isChanged(preferences)) {
    return Errand.run(context, async (errand) => {
      show(context, preferences);
      await endings.cancel(errand);
      if (!context.store.state.preferences) await requestQuit(context, farewell);
    });
  }
  const jobs = unfinishedJobs(context.store.state).reverse();
  if (jobs.length === 0) return context.quit(farewell);
  return Errand.run(context, async (errand) => {
    const wanted = await ask(errand, {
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
    if (wanted === 'now') context.quit(farewell);
    if (wanted === 'wait') void quitAfterJobs(context, farewell);
  });
}
