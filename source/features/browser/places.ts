import { assignedPath } from '../../actions/assigns.ts';
import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { shownFolder } from '../../app/state/current-folder.ts';
import {
  goTo,
  isAllowed,
  requireAllowed,
  reveal,
  stepHistory,
} from '../../app/state/navigation.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { openPrompt } from '../../app/windows/prompt.ts';
import { withContext } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome, homePath, rootPath, typedPath } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import { isPath } from '../../places/address.ts';
import { callWorker } from '../../workers/client.ts';
import { folderItems } from './folder-items.ts';

/** From the keys, `..` goes up the panes as `cd` does. A program that sends it means the kernel's. */
async function goToPath({ store, signal, remote }: Context, typed: string): Promise<void> {
  const base = shownFolder(store.state);
  const path =
    assignedPath(typed, store.state.settings.assigns) ??
    (remote ? await resolveTyped(base, typed, { signal }) : typedPath(base, typed));
  requireAllowed(store.state, path);
  const target = await callWorker('describe', path, undefined, {
    signal,
    within: store.state.root,
  }).catch(withContext(abbreviateHome(path)));
  const found = target?.at ?? path;
  store.update((state) => (target?.kind === 'folder' ? goTo(state, found) : reveal(state, found)));
}

export const places: KeyTable = {
  name: 'places',
  title: phrase('Going places'),
  commands: [
    command({
      name: 'go-to',
      alias: 'cd',
      title: phrase('Go to a path'),
      whileWaiting: 'leaves',
      parameters: { path: optional(text) },
      run(context, { path }) {
        if (path !== undefined) return goToPath(context, path);
        const hint = message('Tab completes');
        return openPrompt(context, {
          completes: 'place',
          topic: 'browsing# Going places',
          title: message('Go to'),
          hint,
          command: ['go-to'],
        });
      },
    }),
    command({
      name: 'back',
      title: phrase('Go back'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update((state) => stepHistory(state, 'back')),
    }),
    command({
      name: 'forward',
      title: phrase('Go forward'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update((state) => stepHistory(state, 'forward')),
    }),
    command({
      name: 'recent',
      title: phrase('Pick a recent folder'),
      whileWaiting: 'leaves',
      run(context) {
        const { state } = context.store;
        const { address } = focusedPane(state);
        const others = state.recentFolders.filter((path) => !isPath(address) || path !== address);
        openPicker(context, {
          topic: 'browsing# Going places',
          title: message('Recent folders'),
          all: folderItems(state, others),
        });
      },
    }),
    command({
      name: 'home',
      title: phrase('Go home'),
      whileWaiting: 'leaves',
      run: ({ store }) =>
        store.update((state) =>
          goTo(state, isAllowed(state, homePath()) ? homePath() : (state.root ?? rootPath)),
        ),
    }),
    command({
      name: 'root',
      title: phrase('Go to the root folder'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update((state) => goTo(state, state.root ?? rootPath)),
    }),
  ],
};
