import { layoutOf } from './layout.ts';
import type { Page } from './reader.ts';
import type { State } from './state.ts';

/** The preview's text lies inside its frame and a cell of padding. */
export function previewPage(state: State): Page | undefined {
  const area = layoutOf(state).preview;
  return area && { width: area.width - 4, height: area.height - 2, wrap: false };
}

/** The viewer has no frame, so that text can be selected with the mouse; only two bars. */
export function viewerPage({ size, settings }: State): Page {
  return { width: size.width, height: Math.max(1, size.height - 2), wrap: settings.wrap };
}
