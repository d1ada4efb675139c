// Opening Start from the corner of the screen, and closing it when the user has gone.

import type { Session } from '../../app/session/session.ts';
import type { State } from '../../app/state/state.ts';
import type { Store } from '../../app/state/store.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { isMenu } from '../../places/address.ts';
import type { Terminal } from '../../terminal/terminal.ts';

/** Returns a follower that asks for the pointer's every move while the corner or the magnifier needs it. */
export function followPointer(store: Store<State>, terminal: Terminal): () => void {
  return () => {
    const { magnifier: lens, settings } = store.state;
    const magnifies = lens?.visible && lens.active && !lens.frozen && lens.source === 'screen';
    terminal.followPointer(settings.start_corner || Boolean(magnifies));
  };
}

/** Returns a follower. An open window, a drag or a child program is no idleness. */
export function followIdleness(
  { store, terminal, resident }: Session,
  run: (line: string) => void,
): () => void {
  let timer: NodeJS.Timeout | undefined;
  let armed = '';
  const check = (line: string, patience: number): void => {
    const busy = terminal.lentWithin(patience);
    const left = busy ? patience : terminal.lastInput + patience - performance.now();
    if (left > 0) timer = setTimeout(check, left, line, patience);
    else run(line);
  };
  return () => {
    const { state } = store;
    const patience = state.settings.start_timeout * 1000;
    const rests = patience > 0 && !state.hidden && state.windows.length === 0 && !state.drag;
    const inStart = rests && isMenu(focusedPane(state).address);
    const line = rests && resident.isPopup ? 'shell' : inStart && 'start-close';
    if (`${line} ${patience}` === armed) return;
    armed = `${line} ${patience}`;
    clearTimeout(timer);
    if (line) timer = setTimeout(check, patience, line, patience);
  };
}
