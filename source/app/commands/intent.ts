import { attempt } from '../../base/errors.ts';
import { text } from '../../base/value-kinds.ts';
import type { Invocation } from '../state/invocation.ts';
import type { State } from '../state/state.ts';
import type { Command } from './command.ts';
import { findCommand } from './command-line.ts';
import type { Intent } from './type-ahead.ts';

/** A command that is not given the text that it takes is expected to ask for it. */
export function intentOf(state: State, invocation: Invocation): Intent {
  const commandOf = ([name]: Invocation): Command | undefined =>
    attempt(() => findCommand(name).command);
  const meant = commandOf(invocation)?.standsFor?.(state, invocation) ?? invocation;
  const command = commandOf(meant);
  if (!command) return {};
  const lacksText = Object.values(command.parameters ?? {})
    .slice(meant.length - 1)
    .some(({ schema }) => schema === text.schema);
  return {
    moves: command.moves ?? false,
    opensField: command.opensField ?? lacksText,
    ...(command.whileWaiting && { whileWaiting: command.whileWaiting }),
  };
}
