import { buttonIds } from '../../actions/buttons-file.ts';
import { command } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { ask } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { buttonEntries, withButton } from './buttons-page.ts';
import { preferencesIn, soundPreferences, turnTo } from './editor.ts';

async function copyOrSwap(flow: DialogFlow, from: number, swaps: boolean): Promise<void> {
  const { context } = flow;
  const { buttons } = soundPreferences(context);
  const choices = buttonEntries(buttons).map(({ label }, value) => ({
    label,
    keys: '1234567890-='[value],
    value,
  }));
  const number = from + 1;
  const question = swaps
    ? message('Swap F{number} with', { number })
    : message('Copy F{number} over', { number });
  const to = await ask(flow, {
    title: message('Buttons'),
    text: [question],
    choices,
    cursor: from,
  });
  if (to === undefined) return;
  const copied = withButton(preferencesIn(context), to, buttons[from]);
  turnTo(context, swaps ? withButton(copied, from, buttons[to]) : copied);
}

export const changeButton = command({
  name: 'change-button',
  title: phrase('Copy, swap or clear the button'),
  parameters: { how: choice('copy', 'swap', 'clear') },
  variants: {
    copy: phrase('Copy the button over another'),
    swap: phrase('Swap the button with another'),
    clear: phrase('Clear the button'),
  },
  run(context, { how }) {
    const preferences = preferencesIn(context);
    const index = buttonIds.indexOf(preferences.chosen.buttons ?? '');
    if (preferences.page !== 'buttons' || index < 0)
      throw new Refusal(message('No button is chosen'));
    if (how === 'clear') return turnTo(context, withButton(preferences, index, undefined));
    return DialogFlow.run(context, (flow) => copyOrSwap(flow, index, how === 'swap'));
  },
});
