import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { readAt } from '../../app/session/reading.ts';
import type { CommandName } from '../../app/state/invocation.ts';
import {
  type Page,
  type Reader,
  rowsOfLine,
  scrollReader,
  visibleBytes,
} from '../../app/state/reader.ts';
import { notify } from '../../app/state/state.ts';
import { openPrompt } from '../../app/windows/prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { textWidth } from '../../base/text-width.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { searchPattern } from '../../previews/search-pattern.ts';
import type { DiskWork } from '../../workers/client.ts';
import { callWorker } from '../../workers/client.ts';
import { viewerTopic } from './state.ts';
import { readingOf, revise, viewerOf } from './window.ts';

/** Rows left above a match, for context. */
const matchMargin = 3;

/** Options for a long scan of the file, which shows how far it is. */
function scanning({ store, signal }: Context): DiskWork<number> {
  const onProgress = (share: number): void => {
    const progress = message('Searching… {percent}%. Esc stops', {
      percent: Math.floor(share * 100),
    });
    notify(store, progress, 'progress');
  };
  return { signal, within: store.state.root, onProgress };
}

/** Brings the first match in the reader's top line into view, however long that line is. */
function showingMatch(reader: Reader, query: string, page: Page): Reader {
  const line = reader.excerpt.lines[reader.line]?.text ?? '';
  const index = Math.max(0, line.search(searchPattern(query)));
  const row = rowsOfLine(reader, reader.line, page).findLastIndex((start) => start <= index);
  const column = textWidth(line.slice(0, index));
  const beyond = !page.wrap && column + textWidth(query) > page.width;
  const left = beyond ? column - (page.width >> 1) : 0;
  return scrollReader({ ...reader, row, left }, -Math.min(matchMargin, page.height - 1), page);
}

async function search(context: Context, query: string, backward: boolean): Promise<void> {
  const reading = readingOf(context);
  const { reader, match } = viewerOf(context);
  const { path, excerpt } = reader;
  // Go on from the last match while it is on the screen, else from the top of the screen.
  const visible = visibleBytes(reader, reading.page);
  const resumes = match !== undefined && match >= visible.from && match < visible.to;
  const afterMatch =
    excerpt.lines.find(({ offset }) => offset > (match ?? 0))?.offset ?? excerpt.end;
  const from = resumes ? (backward ? match : afterMatch) : visible.from;
  const find = (start: number): Promise<number | undefined> =>
    callWorker(
      'findText',
      path,
      { query, from: start, backward, form: excerpt.form, unpack: Boolean(excerpt.packing) },
      scanning(context),
    );

  const ahead = await find(from);
  const restart = backward ? excerpt.size : 0;
  const position = ahead ?? (from === restart ? undefined : await find(restart));
  if (position === undefined) throw new Refusal(message('Not found: {query}', { query }));
  const found = await readAt(reading, path, { position, hex: excerpt.hex });
  revise(context, {
    reader: showingMatch(found, query, reading.page),
    match: found.excerpt.lines[found.line]?.offset,
  });
  const wrapped = backward
    ? message('Continued from the end')
    : message('Continued from the start');
  if (ahead === undefined) notify(context.store, wrapped);
}

async function jump(context: Context, target: string): Promise<void> {
  const reading = readingOf(context);
  const { path, excerpt } = viewerOf(context).reader;
  const [, digits, percent] =
    /^\s*(0x[\da-f]+|\d+)\s*(%?)\s*$/i.exec(target.replaceAll(',', '')) ?? [];
  if (!digits)
    throw new Refusal(
      message('Type a line number, a share such as 50%, or an offset such as 0x400'),
    );
  const { form, hex, size, packing } = excerpt;
  let position = percent ? Math.floor((size * Number(digits)) / 100) : Number(digits);
  if (!percent && form && !hex && !/x/i.test(digits)) {
    const request = { line: position, form, unpack: Boolean(packing) };
    position = await callWorker('findLine', path, request, scanning(context));
  }
  revise(context, {
    reader: scrollReader(await readAt(reading, path, { position, hex }), 0, reading.page),
  });
}

function searchCommand(name: CommandName, backward: boolean, title: Phrase): Command {
  return command({
    name,
    title,
    short: phrase('Search'),
    parameters: { query: optional(text) },
    run(context, { query }) {
      if (query === undefined) {
        const hint = message('A capital makes case count');
        return openPrompt(context, {
          inBar: true,
          topic: viewerTopic,
          title: message(title),
          hint,
          command: [name],
        });
      }
      revise(context, { query, backward, match: undefined });
      return search(context, query, backward);
    },
  });
}

export const searchCommands: readonly Command[] = [
  searchCommand('search', false, phrase('Search')),
  searchCommand('search-back', true, phrase('Search backwards')),
  command({
    name: 'search-again',
    title: phrase('Next match'),
    parameters: { direction: optional(choice('reversed')) },
    variants: { reversed: phrase('Previous match') },
    run(context, { direction }) {
      const { query, backward } = viewerOf(context);
      return query
        ? search(context, query, backward !== Boolean(direction))
        : context.next(['search']);
    },
  }),
  command({
    name: 'jump',
    title: phrase('Go to a line, a share or an offset'),
    short: phrase('Go to'),
    parameters: { target: optional(text) },
    run(context, { target }) {
      if (target !== undefined) return jump(context, target);
      const hint = message('A line, 50% or 0x400');
      return openPrompt(context, {
        inBar: true,
        topic: viewerTopic,
        title: message('Go to'),
        hint,
        command: ['jump'],
      });
    },
  }),
];
