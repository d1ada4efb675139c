// Keeping Start up to date, and closing it when the user has gone.

import type { Session } from '../../app/session/session.ts';
import type { CommandName, Run } from '../../app/state/invocation.ts';
import type { Subscriber } from '../../app/state/store.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { shallowEqual } from '../../base/memo.ts';
import { isMenu, startAddress } from '../../places/address.ts';

/** Returns a subscriber. An open window, a drag or a child program is no idleness. */
export function followIdleness({ store, terminal, resident }: Session, run: Run): Subscriber {
  let timer: NodeJS.Timeout | undefined;
  let armed = '';
  const check = (line: CommandName, timeoutMs: number): void => {
    const busy = terminal.lentWithin(timeoutMs);
    const left = busy ? timeoutMs : terminal.lastInput + timeoutMs - performance.now();
    if (left > 0) timer = setTimeout(check, left, line, timeoutMs);
    else run([line]);
  };
  return () => {
    const { state } = store;
    const timeoutMs = state.settings.start_timeout * 1000;
    const rests = timeoutMs > 0 && !state.hidden && state.windows.length === 0 && !state.drag;
    const inStart = rests && isMenu(focusedPane(state).address);
    const line = rests && resident.isPopup ? 'shell' : inStart && 'start-close';
    if (`${line} ${timeoutMs}` === armed) return;
    armed = `${line} ${timeoutMs}`;
    clearTimeout(timer);
    if (line) timer = setTimeout(check, timeoutMs, line, timeoutMs);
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
