import { memoizeLast } from '../../base/memo.ts';
import { warmDecoder } from '../../previews/pictures/client.ts';
import { features } from '../feature.ts';
import { isPictureAt } from '../state/identity.ts';
import { previewPage } from '../state/pages.ts';
import type { Pane, State } from '../state/state.ts';
import type { Store, Subscriber } from '../state/store.ts';
import { focusedPane } from '../state/tabs.ts';
import { type PictureFitter, PictureSlot } from './pictures.ts';

export function followPreviewPicture(store: Store<State>, fitter: PictureFitter): Subscriber {
  const slot = new PictureSlot(store, 'preview');
  const lookAhead = memoizeLast((pane: Pane, _types: State['types']): void => {
    const { state } = store;
    if (previewPage(state) && [0, 1].some((step) => isPictureAt(state, pane, pane.cursor + step)))
      warmDecoder();
  });
  return () => {
    const { state } = store;
    const shown =
      state.preview?.kind === 'file' && !features.some((own) => own.hidesPreview?.(state))
        ? state.preview.reader
        : undefined;
    slot.want(shown && fitter.fitted(state, shown, previewPage(state)));
    lookAhead(focusedPane(state), state.types);
  };
}
