import { attempt } from '../../base/errors.ts';
import { text } from '../../base/value-kinds.ts';
import { behindButton } from '../../features/buttons/applying.ts';
import type { State } from '../state/state.ts';
import type { Invocation } from '../state/windows.ts';
import type { Feature } from './command.ts';
import { findCommand } from './command-line.ts';
import type { Intent } from './type-ahead.ts';

/** A command that is not given the text that it takes is expected to ask for it. */
export function intentOf(
  features: readonly Feature[],
  state: State,
  invocation: Invocation,
): Intent {
  const [name, ...words] = behindButton(features, state, invocation);
  const command = attempt(() => findCommand(features, name).command);
  if (!command) return {};
  const lacksText = Object.values(command.parameters ?? {})
    .slice(words.length)
    .some(({ schema }) => schema === text.schema);
  return {
    moves: command.name === 'move',
    opensField: command.opensField ?? lacksText,
    ...(command.whileWaiting && { whileWaiting: command.whileWaiting }),
  };
}
