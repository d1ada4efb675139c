import type { Path } from '../../base/path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { selectionIn } from '../../jobs/selection.ts';
import { isPath } from '../../places/address.ts';
import { callWorker } from '../../workers/client.ts';
import type { Marks, State, Tab } from '../state/state.ts';
import type { Store, Subscriber } from '../state/store.ts';
import { activeTab } from '../state/tabs.ts';
import type { Folders } from './folders.ts';
import { Throttle } from './throttle.ts';

/** A few thousand names: all at once, a huge listing would be held three times over. */
const groupsPerRequest = 8;

async function sizeOf(
  folder: Path,
  { listing, flags }: Marks,
  signal: AbortSignal,
): Promise<number> {
  const groups = selectionIn(folder, listing, flags);
  // An archive or a server lists the whole folder for each request.
  const step = !isNative(folder) ? groups.length : groupsPerRequest;
  let size = 0;
  for (let start = 0; start < groups.length; start += step) {
    const names = groups
      .slice(start, start + step)
      .map((group) => group.names)
      .join('/');
    size += await callWorker('totalSize', folder, names, { signal });
  }
  return size;
}

/** Returns a subscriber that adds up the sizes of the marked files in the background. */
export function followMarkedSize(store: Store<State>, folders: Folders): Subscriber {
  const known = new WeakMap<Marks, { size: number; revision: number }>();
  let counted: Tab['marks'] | undefined;
  let countedRevisions = '';
  let counting: AbortController | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function addUp(signal: AbortSignal): Promise<void> {
    let total = 0;
    for (const [folder, marks] of activeTab(store.state).marks) {
      if (!isPath(folder)) continue;
      const revision = folders.revisionOf(folder);
      const former = known.get(marks);
      const size =
        former?.revision === revision ? former.size : await sizeOf(folder, marks, signal);
      known.set(marks, { size, revision });
      total += size;
    }
    if (!signal.aborted) store.set({ markedSize: total });
  }

  function count(): Promise<void> {
    counting?.abort();
    counting = new AbortController();
    return addUp(counting.signal).catch(() => {});
  }

  const recounting = new Throttle(500, count);

  return () => {
    const { marks } = activeTab(store.state);
    const revisions = Array.from(marks.keys(), (folder) => folders.revisionOf(folder)).join();
    if (marks === counted && revisions !== countedRevisions) recounting.request();
    countedRevisions = revisions;
    if (marks === counted) return;
    counted = marks;
    counting?.abort();
    clearTimeout(timer);
    store.set({ markedSize: undefined });
    // Waiting out a held key saves counting anew for every mark.
    if (marks.size > 0) timer = setTimeout(count, 60);
  };
}
