import { localDisk } from '../places/local/local-place.ts';
import type { Marks, State, Tab } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { activeTab } from '../state/tabs.ts';

/** Returns a follower that adds up the sizes of the marked files in the background. */
export function followMarkedSize(store: Store<State>): () => void {
  const known = new WeakMap<Marks, number>();
  let counted: Tab['marks'] | undefined;
  let counting: AbortController | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function count(all: Tab['marks'], signal: AbortSignal): Promise<void> {
    let total = 0;
    for (const [folder, marks] of all) {
      const size = known.get(marks) ?? (await localDisk('totalSize', folder, marks, { signal }));
      known.set(marks, size);
      total += size;
    }
    if (!signal.aborted) store.set({ markedSize: total });
  }

  return () => {
    const { marks } = activeTab(store.state);
    if (marks === counted) return;
    counted = marks;
    counting?.abort();
    clearTimeout(timer);
    store.set({ markedSize: undefined });
    if (marks.size === 0) return;
    // Waiting out a held key saves copying a large listing to a thread for every mark.
    timer = setTimeout(() => {
      counting = new AbortController();
      count(marks, counting.signal).catch(() => {});
    }, 60);
  };
}
