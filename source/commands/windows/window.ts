import { phrase } from '../../base/messages.ts';
import { withFilter } from '../../state/filter.ts';
import { closeWindow, topWindow } from '../../state/windows.ts';
import { command, type Feature } from '../command.ts';

export const window: Feature = {
  name: 'window',
  title: phrase('In every window'),
  priority: 125,
  inWindow: true,
  commands: [
    command({
      name: 'close',
      title: phrase('Close the window'),
      short: phrase('Close'),
      whileWaiting: 'dismisses',
      run: ({ store }) =>
        store.update((state) =>
          closeWindow(
            topWindow(state, 'prompt')?.purpose === 'filter' ? withFilter(state, '') : state,
          ),
        ),
    }),
  ],
};
