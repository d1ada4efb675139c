import { type Buttons, buttonIds, loadButtons } from '../../actions/buttons-file.ts';
import { perform } from '../../actions/perform.ts';
import { type Context, command, type KeyTable, unlisted } from '../../app/commands/command.ts';
import { findCommand, parseLine } from '../../app/commands/command-line.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { integer } from '../../base/value-kinds.ts';
import { screenHost } from '../files/index.ts';
import { behindButton } from './applying.ts';
import { narrowMarks, runOnEach } from './press.ts';

function buttonAt({ store }: Context, number: number) {
  const button = store.state.buttons[number - 1];
  if (!button) throw new Refusal(message('F{number} is empty; B edits the buttons', { number }));
  return button;
}

function showsEach(line: string): boolean {
  return findCommand(parseLine(line)[0]).command.showFile !== undefined;
}

const buttonsKeys: KeyTable = {
  name: 'buttons',
  title: phrase('The twelve buttons'),
  commands: [
    command({
      name: 'button',
      title: phrase('Press a button'),
      parameters: { number: integer(1, buttonIds.length) },
      standsFor: behindButton,
      run(context, { number }) {
        const { command: line, on, pattern, confirm } = buttonAt(context, number);
        // Help and Quit must not wait for a folder that does not answer.
        const plain =
          line &&
          !(on ?? pattern ?? confirm) &&
          !(showsEach(line) && activeTab(context.store.state).marks.size > 0);
        context.next(plain ? parseLine(line) : ['button-on-rows', String(number)]);
      },
    }),
    command({
      name: 'button-on-rows',
      title: phrase('Press a button once the folder has been read'),
      listed: unlisted,
      parameters: { number: integer(1, buttonIds.length) },
      needsRows: true,
      standsFor: behindButton,
      run(context, { number }) {
        const button = buttonAt(context, number);
        if (!button.command || showsEach(button.command))
          return DialogFlow.run(context, (flow) => runOnEach(flow, button));
        if (button.on ?? button.pattern) narrowMarks(context, button);
        return DialogFlow.run(context, async (flow) => {
          await perform(screenHost(flow), { action: button, targets: [] });
        });
      },
    }),
  ],
};

declare module '../../app/state/state.ts' {
  interface Configured {
    readonly buttons: Buttons;
  }
}

export const buttons: Feature = {
  keyTables: [buttonsKeys],
  configure: (configuration, problems) => ({
    buttons: loadButtons(
      configuration.open('buttons', problems),
      configuration.source.vocabulary.ownerOf,
    ),
  }),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    buttons: 'button' | 'button-on-rows';
  }
}
