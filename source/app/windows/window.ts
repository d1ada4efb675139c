import { phrase } from '../../base/messages.ts';
import { command, type Feature } from '../commands/command.ts';
import { Errand } from '../commands/dialog-flow.ts';
import { withFilter } from '../state/filter.ts';
import { closeWindow, topWindow } from '../state/windows.ts';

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
      run(context) {
        context.store.update((state) =>
          closeWindow(
            topWindow(state, 'prompt')?.purpose === 'filter' ? withFilter(state, '') : state,
          ),
        );
        return Errand.resume(context);
      },
    }),
  ],
};
