import { setImmediate as checkpoint } from 'node:timers/promises';
import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { advance } from '../../app/session/row-keeper.ts';
import { placeCursor } from '../../app/state/cursor.ts';
import type { CommandName } from '../../app/state/invocation.ts';
import { changeMarks, currentFlags, followRange, withoutMarks } from '../../app/state/marks.ts';
import { selectRows } from '../../app/state/rows.ts';
import { type Rows, type State, type Tab, withNotice } from '../../app/state/state.ts';
import { focusedPane, updateTab } from '../../app/state/tabs.ts';
import { openPrompt } from '../../app/windows/prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { compileQuery } from '../../base/patterns/query.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { listsVolumes } from '../../places/address.ts';

function mark(state: State, change: (flags: Uint8Array, rows: Rows) => void): State {
  if (listsVolumes(focusedPane(state).address))
    throw new Refusal(message('Nothing can be marked here'));
  return updateTab(state, (tab) =>
    changeMarks({ ...tab, pane: { ...tab.pane, range: undefined } }, change),
  );
}

function toggleRange(tab: Tab): Tab {
  const { pane } = tab;
  const range = pane.range ? undefined : { anchor: pane.cursor, before: currentFlags(tab) };
  return followRange({ ...tab, pane: { ...pane, range } });
}

async function markMatching(
  { store, signal }: Context,
  query: string,
  value: 0 | 1,
): Promise<void> {
  compileQuery(query);
  const { rows } = focusedPane(store.state);
  if (!rows) return;
  const steps = selectRows({ ...rows, filter: query });
  let matching = advance(steps);
  for (; !matching; matching = advance(steps)) await checkpoint(undefined, { signal });
  if (focusedPane(store.state).rows !== rows)
    throw new Refusal(message('The folder changed meanwhile; nothing was marked'));
  const shown = new Uint8Array(rows.listing.length);
  for (const index of rows.indexes) shown[index] = 1;
  const indexes = matching.indexes.filter((index) => shown[index]);
  const result = plural(indexes.length, 'One name matches {query}', '{count} names match {query}', {
    query,
  });
  store.update((state) =>
    withNotice(
      mark(state, (flags) => {
        for (const index of indexes) flags[index] = value;
      }),
      result,
    ),
  );
}

function askForPattern(context: Context, title: string, name: CommandName): void | Promise<void> {
  const hint = message('Part of a name, *.jpg, or #?.(c|h)');
  return openPrompt(context, { title, hint, command: [name] });
}

export const marks: KeyTable = {
  name: 'marks',
  title: phrase('Marks'),
  commands: [
    command({
      name: 'mark',
      title: phrase('Mark or unmark, and step down'),
      parameters: { cursor: optional(choice('stay')) },
      variants: { stay: phrase('Mark or unmark') },
      needsRows: true,
      run: ({ store }, { cursor: stays }) =>
        store.update((state) => {
          const { cursor } = focusedPane(state);
          const marked = mark(state, (flags, { indexes }) => {
            for (const index of indexes.subarray(cursor, cursor + 1))
              flags[index] = flags[index] ? 0 : 1;
          });
          return stays ? marked : placeCursor(marked, cursor + 1);
        }),
    }),
    command({
      name: 'mark-range',
      title: phrase('Begin or end marking a range'),
      needsRows: true,
      run: ({ store }) => store.update((state) => updateTab(state, toggleRange)),
    }),
    command({
      name: 'mark-all',
      title: phrase('Mark all'),
      needsRows: true,
      run: ({ store }) =>
        store.update((state) =>
          mark(state, (flags, { indexes }) => {
            for (const index of indexes) flags[index] = 1;
          }),
        ),
    }),
    command({
      name: 'mark-invert',
      title: phrase('Invert the marks'),
      needsRows: true,
      run: ({ store }) =>
        store.update((state) =>
          mark(state, (flags, { indexes }) => {
            for (const index of indexes) flags[index] = flags[index] ? 0 : 1;
          }),
        ),
    }),
    command({
      name: 'mark-pattern',
      title: phrase('Mark by pattern'),
      parameters: { query: optional(text) },
      needsRows: 'with-arguments',
      run: (context, { query }) =>
        query === undefined
          ? askForPattern(context, message('Mark'), 'mark-pattern')
          : markMatching(context, query, 1),
    }),
    command({
      name: 'unmark-pattern',
      title: phrase('Unmark by pattern'),
      parameters: { query: optional(text) },
      needsRows: 'with-arguments',
      run: (context, { query }) =>
        query === undefined
          ? askForPattern(context, message('Unmark'), 'unmark-pattern')
          : markMatching(context, query, 0),
    }),
    command({
      name: 'unmark-all',
      title: phrase('Unmark all, in every folder'),
      run: ({ store }) => store.update(withoutMarks),
    }),
  ],
};
