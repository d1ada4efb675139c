import { PictureSlot } from '../../app/session/pictures.ts';
import { reread } from '../../app/session/reading.ts';
import type { Session } from '../../app/session/session.ts';
import { scrollReader } from '../../app/state/reader.ts';
import type { State } from '../../app/state/state.ts';
import type { Store, Subscriber } from '../../app/state/store.ts';
import { reviseWindow } from '../../app/state/windows.ts';
import { type Viewer, viewerPage } from './state.ts';

/** Returns a subscriber that reads again after a resize, since an excerpt is cut to fit its page. */
export function followViewerSize(store: Store<State>): Subscriber {
  let fitted = store.state.size;
  let refitting: { viewer: Viewer; size: State['size']; stop: AbortController } | undefined;

  async function refit(viewer: Viewer, signal: AbortSignal): Promise<void> {
    const page = viewerPage(store.state);
    const fresh = await reread({ store, signal, page }, viewer.reader).catch(() => viewer.reader);
    if (signal.aborted) return;
    fitted = store.state.size;
    refitting = undefined;
    store.update((state) => reviseWindow(state, viewer, { reader: scrollReader(fresh, 0, page) }));
  }

  return () => {
    const { size, windows } = store.state;
    const viewer = windows.findLast((window) => window.kind === 'viewer');
    if (refitting && refitting.viewer === viewer && refitting.size === size) return;
    refitting?.stop.abort();
    refitting = undefined;
    if (!viewer) fitted = size;
    if (!viewer || size === fitted) return;
    refitting = { viewer, size, stop: new AbortController() };
    void refit(viewer, refitting.stop.signal);
  };
}

export function followPicture({ store, pictures }: Session): Subscriber {
  const slot = new PictureSlot(store, 'viewer');
  return () => {
    const { state } = store;
    const viewer = state.windows.findLast((window) => window.kind === 'viewer');
    slot.want(viewer && pictures.fitted(state, viewer.reader, viewerPage(state)));
  };
}
