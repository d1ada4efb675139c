import { command, type KeyTable } from '../../app/commands/command.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { addTab, closeTab, selectTab, stepTab, toggleSplit } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { integer } from '../../base/value-kinds.ts';
import { isFolderKind } from '../../places/listing.ts';

export const tabs: KeyTable = {
  name: 'tabs',
  title: phrase('Tabs'),
  commands: [
    command({
      name: 'tab-new',
      title: phrase('Open a new tab'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update(addTab),
    }),
    command({
      name: 'tab-open',
      title: phrase('Open the folder in a new tab'),
      needsRows: true,
      onlyAtCursor: true,
      run({ store, next }) {
        const entry = cursorEntry(store.state);
        if (!entry || !isFolderKind(entry.kind))
          throw new Refusal(message('The cursor is not on a folder'));
        store.update(addTab);
        next(['enter']);
      },
    }),
    command({
      name: 'tab-next',
      title: phrase('Next tab, or the other side'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update((state) => stepTab(state, 1)),
    }),
    command({
      name: 'tab-previous',
      title: phrase('Previous tab'),
      whileWaiting: 'leaves',
      run: ({ store }) => store.update((state) => stepTab(state, -1)),
    }),
    command({
      name: 'tab',
      title: phrase('Go to a tab'),
      whileWaiting: 'leaves',
      parameters: { number: integer(1, 999) },
      run({ store }, { number }) {
        const tab = store.state.tabs[number - 1];
        if (!tab) throw new Refusal(message('There is no tab {number}', { number }));
        store.update((state) => selectTab(state, tab.id));
      },
    }),
    command({
      name: 'tab-close',
      title: phrase('Close the tab'),
      whileWaiting: 'leaves',
      run({ store }) {
        if (store.state.tabs.length === 1) throw new Refusal(message('This is the only tab'));
        store.update(closeTab);
      },
    }),
    command({
      name: 'split',
      title: phrase('Show two tabs side by side, or one'),
      whileWaiting: 'leaves',
      short: phrase('Split'),
      run: ({ store }) => store.update(toggleSplit),
    }),
  ],
};
