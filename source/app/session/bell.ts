import type { Notice } from '../state/state.ts';
import type { Subscriber } from '../state/store.ts';
import type { Session } from './session.ts';

/** Returns a subscriber that rings once for each error, if that is set. */
export function followErrors({ store, terminal }: Session): Subscriber {
  let seen: Notice | undefined;
  return () => {
    const { notice, settings } = store.state;
    if (notice !== seen && notice?.level === 'error' && settings.bell && !terminal.lent)
      terminal.output.write('\x07');
    seen = notice;
  };
}
