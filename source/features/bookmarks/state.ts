import { notify, type State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { causeOf } from '../../base/errors.ts';
import type { Path } from '../../base/path.ts';
import { bookmarksFile } from '../../settings/stored.ts';

/** Also called before the list is shown, since another instance may have changed it. */
export function loadBookmarks(store: Store<State>): void {
  try {
    store.set({ bookmarks: bookmarksFile.read().bookmarks.map(({ path }) => path) });
  } catch (error) {
    notify(store, causeOf(error), 'error');
  }
}

declare module '../../app/state/state.ts' {
  interface State {
    readonly bookmarks: readonly Path[];
  }
}
