import { phrase } from '../../base/messages.ts';
import { command, type KeyTable } from '../commands/command.ts';
import { DialogFlow } from '../commands/dialog-flow.ts';
import { withFilter } from '../state/filter.ts';
import { closeWindow, topWindow } from '../state/windows.ts';

export const window: KeyTable = {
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
          closeWindow(topWindow(state, 'prompt')?.filters ? withFilter(state, '') : state),
        );
        return DialogFlow.resume(context);
      },
    }),
  ],
};
