import { type Context, command, type KeyTable } from '../../app/commands/command.ts';
import type { Feature } from '../../app/feature.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { withNotice } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { closeWindow, topWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import { isPath, startAddress } from '../../places/address.ts';
import { bookmarksFile } from '../../settings/stored.ts';
import { folderItems } from '../browser/index.ts';
import { loadBookmarks } from './state.ts';

async function setBookmark({ store }: Context, path: Path, wanted: boolean): Promise<void> {
  const saved = await bookmarksFile.change(({ bookmarks: former }) => {
    const others = former.filter((bookmark) => bookmark.path !== path);
    if (wanted && others.length < former.length) return { bookmarks: former };
    return { bookmarks: wanted ? [...others, { path }] : others };
  });
  const values = { folder: abbreviateHome(path) };
  const text = wanted
    ? message('Bookmarked {folder}', values)
    : message('Removed the bookmark {folder}', values);
  store.update((state) =>
    withNotice({ ...state, bookmarks: saved.bookmarks.map((bookmark) => bookmark.path) }, text),
  );
}

function showBookmarks(context: Context, typed = ''): void {
  loadBookmarks(context.store);
  const { state } = context.store;
  const all = folderItems(state, state.bookmarks);
  const hint =
    all.length > 0 ? message('Enter goes there, Delete removes') : message('No bookmarks yet');
  openPicker(
    context,
    { openedBy: 'bookmarks', narrow: true, title: message('Bookmarks'), hint, all },
    typed,
  );
}

const bookmarksKeys: KeyTable = {
  name: 'bookmarks',
  title: phrase('Bookmarks'),
  popup: 'bookmarks',
  isShown: (state) => topWindow(state, 'picker')?.openedBy === 'bookmarks',
  commands: [
    command({
      name: 'bookmark',
      title: phrase('Bookmark this folder'),
      run(context) {
        const { state } = context.store;
        const { address } = focusedPane(state);
        const path = address === startAddress ? cursorEntry(state)?.address : address;
        if (!path || !isPath(path))
          throw new Refusal(message('There is no folder here to bookmark'));
        return setBookmark(context, path, true);
      },
    }),
    command({
      name: 'bookmarks',
      title: phrase('Pick a bookmark'),
      whileWaiting: 'leaves',
      run: (context) => showBookmarks(context),
    }),
  ],
};

const bookmarkList: KeyTable = {
  name: 'bookmark-list',
  title: phrase('In the list of bookmarks'),
  inWindow: true,
  commands: [
    command({
      name: 'bookmark-remove',
      title: phrase('Remove the bookmark'),
      async run(context) {
        const { store } = context;
        const picker = topWindow(store.state, 'picker');
        const chosen = picker?.items[picker.cursor]?.run?.[1];
        const path = store.state.bookmarks.find((bookmark) => bookmark === chosen);
        if (!picker || !path) return;
        await setBookmark(context, path, false);
        if (topWindow(store.state, 'picker') !== picker) return;
        store.update(closeWindow);
        showBookmarks(context, picker.field.text);
        context.next(['list-row', String(picker.cursor + 1)]);
      },
    }),
  ],
};

export const bookmarks: Feature = {
  keyTables: [bookmarksKeys, bookmarkList],
  windows: { bookmarks: { keyTables: () => [bookmarkList.name], topic: 'browsing# Going places' } },
  state: { bookmarks: [] },
  attach({ store }) {
    loadBookmarks(store);
    return {};
  },
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    bookmarks: 'bookmark' | 'bookmark-remove' | 'bookmarks';
  }
}
