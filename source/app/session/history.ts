import { attempt } from '../../base/errors.ts';
import { isPath } from '../../places/address.ts';
import { historyFile } from '../../settings/stored.ts';
import type { State } from '../state/state.ts';
import type { Store, Subscriber } from '../state/store.ts';
import { focusedPane } from '../state/tabs.ts';

const mostKept = 200;

export function withLatest<Item>(latest: readonly Item[], earlier: readonly Item[]): Item[] {
  return [...new Set([...latest, ...earlier])].slice(0, mostKept);
}

export function loadHistory(store: Store<State>): void {
  const history = attempt(() => historyFile.read());
  if (history) store.set({ recentFolders: history.folders, recentLines: history.lines });
}

/** Merges with what other instances have saved meanwhile. */
export async function saveHistory({ recentFolders, recentLines }: State): Promise<void> {
  await historyFile.change(({ folders, lines }) => {
    const merged = Object.entries(recentLines).map(([name, own]) => [
      name,
      withLatest(own, lines[name] ?? []),
    ]);
    return {
      folders: withLatest(recentFolders, folders),
      lines: { ...lines, ...Object.fromEntries(merged) },
    };
  });
}

/** Returns a subscriber that notes each folder visited. */
export function followVisits(store: Store<State>): Subscriber {
  return () => {
    const { recentFolders, folders } = store.state;
    const { address } = focusedPane(store.state);
    const disk = folders.get(address)?.contents?.disk;
    if (!disk || !isPath(address) || recentFolders[0] === address) return;
    store.set({ recentFolders: withLatest([address], recentFolders) });
  };
}
