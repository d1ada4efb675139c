import { plural } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import type { TypeList } from '../../file-types/type-list.ts';
import { describeProblem } from '../../settings/config-file.ts';
import { needsEveryKeyEvent } from '../../settings/keymap/sendable.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { useVirtualSettings } from '../../workers/virtual-options.ts';
import { confineToRoot } from '../state/navigation.ts';
import { type Configured, type State, withNotice } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Session } from './session.ts';

/** Puts a configuration into force. */
export function reconfigure(
  { store, terminal }: { store: Store<State>; terminal: Terminal },
  configured: Configured,
): void {
  const { settings, keymap } = configured;
  const everyKeyEvent = keymap.some(
    (own) => own.edited && own.bindings.some(({ sequence }) => sequence.some(needsEveryKeyEvent)),
  );
  useVirtualSettings(settings);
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

/** The file types, which are read now if they have not been yet. */
export function loadTypes({ store, configuration }: Session): TypeList {
  const types = configuration.types();
  if (store.state.types === types) return types;
  const { problems } = configuration.current;
  const fresh = problems.length > store.state.problems.length;
  store.update((state) =>
    fresh ? withProblemNotice({ ...state, types, problems }) : { ...state, types },
  );
  return types;
}

/** After the first frame and its preview, which should not wait for a hundred types to be parsed. */
export function loadTypesSoon(session: Session): void {
  setTimeout(() => loadTypes(session), 20);
}
