import fuzzysort from 'fuzzysort';
import { attempt } from '../../base/errors.ts';
import { clamp, scrollTop } from '../../base/geometry.ts';
import { phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { type Context, command, type KeyTable, optional } from '../commands/command.ts';
import { parseLine, titleOf } from '../commands/command-line.ts';
import { movementTitles } from '../commands/titles.ts';
import { distanceOf, movements } from '../state/cursor.ts';
import { type Field, fieldOf } from '../state/field.ts';
import {
  closeWindow,
  type Item,
  isKeysOnly,
  listHeight,
  openWindow,
  type Picker,
  reviseWindow,
  topWindow,
} from '../state/windows.ts';

function matchingItems(
  { all, takesLine }: Pick<Picker, 'all' | 'takesLine'>,
  query: string,
): readonly Item[] {
  if (query.trim() === '') return all;
  const options = { keys: ['label', 'detail', 'keys'] };
  const found = fuzzysort.go(query.slice(0, 100), all, options).map(({ obj }) => obj);
  // A line that is a whole command comes before whatever resembles it.
  const run = takesLine ? attempt(() => parseLine(query)) : undefined;
  if (!run) return found;
  const detail = run.join(' ');
  const exact = all.find((item) => item.detail === detail) ?? {
    label: titleOf(run),
    detail,
    run,
  };
  return [exact, ...found.filter((item) => item !== exact)];
}

export function openPicker(
  context: Context,
  content: Omit<Picker, 'kind' | 'field' | 'items' | 'cursor' | 'top'>,
  typed = '',
): void {
  const items = matchingItems(content, typed);
  const opened: Picker = {
    ...content,
    kind: 'picker',
    field: fieldOf(typed),
    items,
    cursor: 0,
    top: 0,
  };
  context.store.update((state) => openWindow(state, opened));
}

export function editPicker(context: Context, window: Picker, field: Field): void {
  const narrowed = field.text !== window.field.text && {
    items: matchingItems(window, field.text),
    cursor: 0,
    top: 0,
  };
  context.store.update((state) => reviseWindow(state, window, { field, ...narrowed }));
}

function moveCursor({ store }: Context, move: (cursor: number) => number): void {
  const window = topWindow(store.state, 'picker');
  if (!window) return;
  const { length } = window.items;
  const cursor = clamp(move(window.cursor), 0, length - 1);
  const top = scrollTop({ top: window.top, cursor, length }, listHeight(store.state));
  store.update((state) => reviseWindow(state, window, { cursor, top }));
}

export const picker: KeyTable = {
  name: 'picker',
  title: phrase('In help, the palette and other lists'),
  inWindow: true,
  commands: [
    command({
      name: 'list-move',
      title: phrase('Move in the list'),
      parameters: { where: choice(...movements) },
      variants: movementTitles,
      run: (context, { where }) =>
        moveCursor(
          context,
          (cursor) => cursor + distanceOf(where, listHeight(context.store.state)),
        ),
    }),
    command({
      name: 'list-row',
      title: phrase('Put the cursor on a row of the list'),
      parameters: { number: integer(1, Number.MAX_SAFE_INTEGER) },
      run: (context, { number }) => moveCursor(context, () => number - 1),
    }),
    command({
      name: 'list-accept',
      title: phrase('Take this item'),
      parameters: { number: optional(integer(1, Number.MAX_SAFE_INTEGER)) },
      run({ store, next }, { number }) {
        const window = topWindow(store.state, 'picker');
        if (!window) return;
        const item = window.items[number === undefined ? window.cursor : number - 1];
        if (!isKeysOnly(window)) store.update(closeWindow);
        // With nothing to take, parsing the line says what is wrong with it.
        const run = !item && window.takesLine ? parseLine(window.field.text) : item?.run;
        if (run) next(run);
      },
    }),
  ],
};
