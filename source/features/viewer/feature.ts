import { command, type KeyTable } from '../../app/commands/command.ts';
import { movementTitles } from '../../app/commands/titles.ts';
import type { Feature } from '../../app/feature.ts';
import { reread, scrollFile } from '../../app/session/reading.ts';
import { distanceOf, movements } from '../../app/state/cursor.ts';
import { scrollReader } from '../../app/state/reader.ts';
import { phrase } from '../../base/messages.ts';
import { textWidth } from '../../base/text-width.ts';
import { choice } from '../../base/value-kinds.ts';
import { needsProgram } from '../../previews/picture-kind.ts';
import { searchCommands } from './search.ts';
import { viewerPage, viewerTopic } from './state.ts';
import { followPicture, followViewerSize } from './subscribers.ts';
import { readingOf, revise, viewerOf } from './window.ts';

const viewerKeys: KeyTable = {
  name: 'viewer',
  title: phrase('In the viewer'),
  inWindow: true,
  commands: [
    command({
      name: 'scroll',
      title: phrase('Scroll'),
      parameters: { where: choice(...movements) },
      variants: movementTitles,
      async run(context, { where }) {
        const reading = readingOf(context);
        const distance = distanceOf(where, reading.page.height);
        revise(context, { reader: await scrollFile(reading, viewerOf(context).reader, distance) });
      },
    }),
    command({
      name: 'scroll-sideways',
      title: phrase('Scroll sideways'),
      parameters: { where: choice('left', 'right') },
      variants: {
        left: phrase('Left, when lines are not wrapped'),
        right: phrase('Right, when lines are not wrapped'),
      },
      run(context, { where }) {
        const { reader } = viewerOf(context);
        const { width, height, wrap } = viewerPage(context.store.state);
        const lines = reader.excerpt.lines.slice(reader.line, reader.line + height);
        const overhang = wrap
          ? 0
          : Math.max(0, ...lines.map((line) => textWidth(line.text) - width));
        const step = where === 'left' ? -(width >> 2) : width >> 2;
        revise(context, {
          reader: { ...reader, left: Math.max(0, Math.min(overhang, reader.left + step)) },
        });
      },
    }),
    ...searchCommands,
    command({
      name: 'wrap',
      title: phrase('Wrap long lines, or not'),
      short: phrase('Wrap'),
      run(context) {
        revise(context, { reader: { ...viewerOf(context).reader, row: 0, left: 0 } });
        context.next(['toggle', 'wrap']);
      },
    }),
    command({
      name: 'hex',
      title: phrase('Switch between text, hex and picture'),
      short: phrase('Hex'),
      async run(context) {
        const { reader, raw } = viewerOf(context);
        const { picture, hex } = reader.excerpt;
        const drawn =
          picture &&
          !raw &&
          !(needsProgram(picture.kind) && context.store.state.pictures.viewer?.error);
        if (drawn) return revise(context, { raw: true });
        const reading = readingOf(context);
        const other = await reread(
          reading,
          reader,
          raw && hex && !reader.excerpt.form ? true : !hex,
        );
        revise(context, {
          reader: scrollReader(other, 0, reading.page),
          match: undefined,
          raw: Boolean(raw && !hex),
        });
      },
    }),
  ],
};

export const viewer: Feature = {
  keyTables: [viewerKeys],
  windows: {
    viewer: {
      keyTables: () => [viewerKeys.name, 'window'],
      topic: viewerTopic,
      paletteTable: viewerKeys.name,
      covers: () => true,
      scrollingArea: (state) =>
        state.size.height > 2 ? { x: 0, y: 1, ...viewerPage(state) } : undefined,
    },
  },
  subscribers: (session) => [followViewerSize(session.store), followPicture(session)],
  hidesPreview: ({ windows }) => windows.some(({ kind }) => kind === 'viewer'),
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    viewer:
      | 'hex'
      | 'jump'
      | 'scroll'
      | 'scroll-sideways'
      | 'search'
      | 'search-again'
      | 'search-back'
      | 'wrap';
  }
}
