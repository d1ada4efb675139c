// Keeping Start up to date, and closing it when the user has gone.

import type { Session } from '../../app/session/session.ts';
import type { CommandName, Run } from '../../app/state/invocation.ts';
import type { Subscriber } from '../../app/state/store.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { shallowEqual } from '../../base/memo.ts';
import { isMenu, startAddress } from '../../places/address.ts';

/** Returns a follower. An open window, a drag or a child program is no idleness. */
export function followIdleness({ store, terminal, resident }: Session, run: Run): () => void {
  let timer: NodeJS.Timeout | undefined;
  let armed = '';
  const check = (line: CommandName, patience: number): void => {
    const busy = terminal.lentWithin(patience);
    const left = busy ? patience : terminal.lastInput + patience - performance.now();
    if (left > 0) timer = setTimeout(check, left, line, patience);
    else run([line]);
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

export function followMaterial({ store, refresh }: Session): Subscriber {
  let seen: unknown;
  return () => {
    const { start, bookmarks, keymap, folders } = store.state;
    const material = { start, bookmarks, keymap };
    if (shallowEqual(material, seen)) return;
    for (const address of seen ? folders.keys() : [])
      if (address.startsWith(startAddress)) refresh(address);
    seen = material;
  };
}
