// Keeps the magnifier on its source, and wakes it as often as the settings say.

import { PictureSlot } from '../../app/session/pictures.ts';
import type { State } from '../../app/state/state.ts';
import type { Store, Subscriber } from '../../app/state/store.ts';
import { shallowEqual } from '../../base/memo.ts';
import { callWorker } from '../../workers/client.ts';
import { magnifierView, sourcePath, withMagnifier } from './geometry.ts';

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

export function followMagnifier(store: Store<State>): Subscriber {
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

export function followPicture(store: Store<State>): Subscriber {
  const slot = new PictureSlot(store, 'magnifier');
  return () => {
    const { magnifier } = store.state;
    if (!magnifier?.path) slot.want(undefined);
    else if (magnifier.active && magnifier.visible)
      slot.want(
        { path: magnifier.path, view: magnifierView(store.state, magnifier) },
        magnifier.revision,
      );
  };
}
