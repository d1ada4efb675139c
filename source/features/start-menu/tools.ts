import { freemem } from 'node:os';
import { collectOutput } from '../../actions/collect.ts';
import type { State } from '../../app/state/state.ts';
import type { Store, Subscriber } from '../../app/state/store.ts';
import { causeOf } from '../../base/errors.ts';
import { formatSize } from '../../base/format.ts';
import { message } from '../../base/messages.ts';
import { homePath } from '../../base/path.ts';
import { itemsIn, type StartItem, type StartMenu, taskbarGroup } from './menu.ts';
import { showsTaskbar } from './tasks.ts';

const usualSeconds = 5;
const bounds = { seconds: 30, mebibytes: 1 };

async function reading({ tool, run = '' }: StartItem, signal: AbortSignal): Promise<string> {
  if (tool === 'memory') return message('{size} memory', { size: formatSize(freemem()) });
  const script = { code: run, values: [], folder: homePath() };
  const output = await collectOutput(script, { ...bounds, signal });
  return (
    output
      .replace(/\x1b\[[\d;]*m/g, '')
      .trim()
      .split('\n', 1)[0] ?? ''
  );
}

/** The pause begins when a run has ended, so that a slow command never runs twice at once. */
async function keepReading(
  store: Store<State>,
  item: StartItem,
  signal: AbortSignal,
): Promise<void> {
  if (signal.aborted) return;
  const text = await reading(item, signal).catch((error: unknown) => `× ${causeOf(error)}`);
  if (signal.aborted) return;
  if (store.state.tools.get(item.id) !== text)
    store.set({ tools: new Map(store.state.tools).set(item.id, text) });
  setTimeout(keepReading, (item.every ?? usualSeconds) * 1000, store, item, signal);
}

/** Returns a subscriber that runs the taskbar's tools for as long as they can be seen. */
export function followTools(store: Store<State>): Subscriber {
  let followed: StartMenu | undefined;
  let running: AbortController | undefined;
  return () => {
    const { state } = store;
    const wanted = showsTaskbar(state) && !state.hidden ? state.start : undefined;
    if (wanted === followed) return;
    followed = wanted;
    running?.abort();
    running = new AbortController();
    // The clock and the free disk are in the store anyway.
    for (const item of wanted ? itemsIn(wanted, taskbarGroup) : [])
      if (item.tool === 'memory' || item.tool === 'output')
        setImmediate(keepReading, store, item, running.signal);
  };
}
