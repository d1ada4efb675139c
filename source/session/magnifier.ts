// Keeps the magnifier on its source, and wakes it as often as the settings say.

import { shallowEqual } from '../base/memo.ts';
import { sourcePath, withMagnifier } from '../state/magnifier-view.ts';
import type { State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { callWorker } from '../workers/client.ts';

function waker(store: Store<State>): () => Promise<void> {
  let seen: unknown;
  let looking = false;
  return async () => {
    const { path } = store.state.magnifier ?? {};
    if (looking) return;
    looking = true;
    const stamp = path && (await callWorker('stamp', path, undefined).catch(() => ''));
    looking = false;
    const { magnifier, ...rest } = store.state;
    const now = path ? { path, stamp } : rest;
    if (magnifier && !shallowEqual(now, seen))
      store.update((state) => withMagnifier(state, { revision: magnifier.revision + 1 }));
    seen = now;
  };
}

export function followMagnifier(store: Store<State>): () => void {
  const wake = waker(store);
  let timer: NodeJS.Timeout | undefined;
  let rate = 0;
  return () => {
    const { magnifier, settings } = store.state;
    const live = magnifier?.visible && magnifier.active;
    const wanted = live && settings.magnifier_redraw === 'always' ? settings.magnifier_rate : 0;
    if (wanted !== rate) {
      rate = wanted;
      clearInterval(timer);
      if (rate > 0) timer = setInterval(wake, 1000 / rate);
    }
    const follows = Boolean(live && !magnifier.frozen);
    const path = magnifier && follows ? sourcePath(store.state, magnifier) : magnifier?.path;
    if (path !== magnifier?.path)
      store.update((state) => withMagnifier(state, { path, centre: undefined }));
  };
}
