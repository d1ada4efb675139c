import { buttonIds } from '../../actions/buttons-file.ts';
import { perform } from '../../actions/perform.ts';
import { type Context, command, type Feature } from '../../app/commands/command.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import { Errand } from '../../app/commands/dialog-flow.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { integer } from '../../base/value-kinds.ts';
import { screenHost } from '../files/screen-host.ts';
import { narrowMarks, runOnEach } from './press.ts';

function buttonAt({ store }: Context, number: number) {
  const button = store.state.buttons[number - 1];
  if (!button) throw new Refusal(message('F{number} is empty; B edits the buttons', { number }));
  return button;
}

export const buttons: Feature = {
  name: 'buttons',
  title: phrase('The twelve buttons'),
  priority: 0,
  commands: [
    command({
      name: 'button',
      title: phrase('Press a button'),
      parameters: { number: integer(1, buttonIds.length) },
      run(context, { number }) {
        const { command: line, on, pattern, confirm } = buttonAt(context, number);
        // Help and Quit must not wait for a folder that does not answer.
        const plain =
          line &&
          !(on ?? pattern ?? confirm) &&
          !(line === 'view' && activeTab(context.store.state).marks.size > 0);
        context.next(
          plain ? parseLine(context.features, line) : ['button-on-rows', String(number)],
        );
      },
    }),
    command({
      name: 'button-on-rows',
      title: phrase('Press a button once the folder has been read'),
      listed: () => false,
      parameters: { number: integer(1, buttonIds.length) },
      needsRows: true,
      run(context, { number }) {
        const button = buttonAt(context, number);
        if (!button.command || button.command === 'view')
          return Errand.run(context, (errand) => runOnEach(errand, button));
        if (button.on ?? button.pattern) narrowMarks(context, button);
        return Errand.run(context, async (errand) => {
          await perform(screenHost(errand), { action: button, targets: [] });
        });
      },
    }),
  ],
};
