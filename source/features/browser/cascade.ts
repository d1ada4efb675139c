import { command, type KeyTable, unlisted } from '../../app/commands/command.ts';
import { enterOr } from '../../app/commands/enter.ts';
import { movementTitles } from '../../app/commands/titles.ts';
import { distanceOf, movements, placeCursor } from '../../app/state/cursor.ts';
import { focusedPlacement, pageHeight } from '../../app/state/layout.ts';
import { focusDepth, goUp } from '../../app/state/navigation.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';

const count = integer(1, Number.MAX_SAFE_INTEGER);

export const cascade: KeyTable = {
  name: 'cascade',
  title: phrase('Moving in the cascade'),
  commands: [
    command({
      name: 'move',
      title: phrase('Move the cursor'),
      parameters: { where: choice(...movements) },
      variants: movementTitles,
      needsRows: true,
      moves: true,
      run: ({ store }, { where }) =>
        store.update((state) => {
          const grid = focusedPlacement(state)?.grid;
          const distance = grid
            ? grid.columns * distanceOf(where, grid.lines + 1)
            : distanceOf(where, pageHeight(state));
          // Paging moves the rows under the cursor, so that the eye can stay where it is.
          const scroll = /^(page|half)/.test(where) ? distance : 0;
          const row = focusedPane(state).cursor + distance;
          // Up in a grid's first line stays in its column.
          return grid && where === 'up' && row < 0 ? state : placeCursor(state, row, scroll);
        }),
    }),
    command({
      name: 'enter',
      title: phrase("Enter the folder or archive, or show the file's menu"),
      needsRows: true,
      onlyAtCursor: true,
      run: (context) =>
        enterOr(context, () =>
          context.next(
            context.store.state.settings.right_opens_file ? ['open'] : ['actions', 'or-enter'],
          ),
        ),
    }),
    command({
      name: 'parent',
      title: phrase('Go to the parent folder'),
      whileWaiting: 'leaves',
      run({ store }) {
        const { state } = store;
        store.update(goUp);
        if (store.state === state && state.root)
          throw new Refusal(message('This is the root folder'));
      },
    }),
    command({
      name: 'row',
      title: phrase('Put the cursor on a row'),
      parameters: { number: count },
      needsRows: true,
      run: ({ store }, { number }) => store.update((state) => placeCursor(state, number - 1)),
    }),
    command({
      name: 'pane',
      listed: unlisted,
      title: phrase('Close the panes after the given one'),
      parameters: { number: count },
      run: ({ store }, { number }) => store.update((state) => focusDepth(state, number - 1)),
    }),
  ],
};
