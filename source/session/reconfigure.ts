import { plural } from '../base/messages.ts';
import { baseName } from '../base/path.ts';
import { needsEveryKeyEvent } from '../keymap/sendable.ts';
import { describeProblem } from '../settings/config-file.ts';
import { confineToRoot } from '../state/navigation.ts';
import { type State, withNotice } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Terminal } from '../terminal/terminal.ts';
import type { Configured } from './configuration.ts';

/** Puts a configuration into force. */
export function reconfigure(
  { store, terminal }: { store: Store<State>; terminal: Terminal },
  configured: Configured,
): void {
  const { settings, keymap } = configured;
  const everyKeyEvent = keymap.some(({ bindings }) =>
    bindings.some(({ sequence }) => sequence.some(needsEveryKeyEvent)),
  );
  terminal.keyboard.escapeDelay = settings.escape_delay;
  terminal.setModes({ mouse: settings.mouse, everyKeyEvent });
  store.update((state) => confineToRoot({ ...state, ...configured }));
}

/** Shows the first problem in the user's files, and says where the others are. */
export function withProblemNotice(state: State): State {
  const [first, ...others] = state.problems;
  if (!first) return state;
  const problem = describeProblem(first, baseName);
  const more = plural(
    others.length,
    '{problem} (and one more: see :problems)',
    '{problem} (and {count} more: see :problems)',
    { problem },
  );
  return withNotice(state, others.length > 0 ? more : problem, 'error');
}
