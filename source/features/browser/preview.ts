import { type Context, command, type KeyTable, unlisted } from '../../app/commands/command.ts';
import { type Reading, readAt, scrollFile } from '../../app/session/reading.ts';
import { distanceOf, movements } from '../../app/state/cursor.ts';
import { previewPage } from '../../app/state/pages.ts';
import { type Page, type Reader, scrollReader } from '../../app/state/reader.ts';
import { clamp } from '../../base/geometry.ts';
import { phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';

async function movePreview(
  { store, signal }: Context,
  inFolder: (top: number, page: Page) => number,
  inFile: (reading: Reading, reader: Reader) => Reader | Promise<Reader>,
): Promise<void> {
  const { preview: shown } = store.state;
  const page = previewPage(store.state);
  if (!page || !shown) return;
  if (shown.kind === 'folder') {
    const top = clamp(inFolder(shown.top, page), 0, shown.rows.indexes.length - page.height);
    store.set({ preview: { ...shown, top } });
  } else if (shown.kind === 'file') {
    const reader = await inFile({ store, signal, page }, shown.reader);
    if (store.state.preview?.path === shown.path) store.set({ preview: { ...shown, reader } });
  }
}

export const preview: KeyTable = {
  name: 'preview',
  title: phrase('Preview'),
  popup: 'toggle preview',
  isShown: ({ settings }) => settings.preview,
  hide: ['toggle', 'preview'],
  commands: [
    command({
      name: 'preview-scroll',
      title: phrase('Scroll the preview'),
      parameters: { where: choice(...movements) },
      variants: {
        'half-down': phrase('Scroll the preview down'),
        'half-up': phrase('Scroll the preview up'),
      },
      run: (context, { where }) =>
        movePreview(
          context,
          (top, page) => top + distanceOf(where, page.height),
          (reading, reader) => scrollFile(reading, reader, distanceOf(where, reading.page.height)),
        ),
    }),
    command({
      name: 'preview-at',
      listed: unlisted,
      title: phrase('Scroll the preview to an entry or a byte'),
      parameters: { number: integer(1, Number.MAX_SAFE_INTEGER) },
      run: (context, { number }) =>
        movePreview(
          context,
          () => number - 1,
          async (reading, { path }) =>
            scrollReader(await readAt(reading, path, { position: number - 1 }), 0, reading.page),
        ),
    }),
  ],
};
