import { clamp } from '../base/geometry.ts';
import { phrase } from '../base/messages.ts';
import { choice } from '../base/value-kinds.ts';
import { scrollFile } from '../session/reading.ts';
import { distanceOf, movements } from '../state/cursor.ts';
import { previewPage } from '../state/pages.ts';
import { command, type Feature } from './command.ts';

export const preview: Feature = {
  name: 'preview',
  title: phrase('Preview'),
  priority: 0,
  popup: 'toggle preview',
  isShown: ({ settings }) => settings.preview,
  commands: [
    command({
      name: 'preview-scroll',
      title: phrase('Scroll the preview'),
      parameters: { where: choice(...movements) },
      variants: {
        'half-down': phrase('Scroll the preview down'),
        'half-up': phrase('Scroll the preview up'),
      },
      async run({ store, signal }, { where }) {
        const { preview: shown } = store.state;
        const page = previewPage(store.state);
        if (!page || !shown) return;
        const distance = distanceOf(where, page.height);
        if (shown.kind === 'folder') {
          const top = clamp(shown.top + distance, 0, shown.rows.indexes.length - page.height);
          store.set({ preview: { ...shown, top } });
        } else if (shown.kind === 'file') {
          const reader = await scrollFile({ store, signal, page }, shown.reader, distance);
          if (store.state.preview?.path === shown.path)
            store.set({ preview: { ...shown, reader } });
        }
      },
    }),
  ],
};
