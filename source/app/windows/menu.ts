import { Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { type Context, command, type KeyTable } from '../commands/command.ts';
import { findCommand } from '../commands/command-line.ts';
import { movementTitles } from '../commands/titles.ts';
import { distanceOf, movements } from '../state/cursor.ts';
import { menuLayout } from '../state/menu-layout.ts';
import { cursorEntry } from '../state/rows.ts';
import { type State, withNotice } from '../state/state.ts';
import {
  closeWindow,
  type Item,
  type Menu,
  openWindow,
  reviseWindow,
  topWindow,
} from '../state/windows.ts';

let menusOpened = 0;

/** A choice in a submenu closes the menus that it hangs from as well. */
function closeMenus(state: State): State {
  const menu = topWindow(state, 'menu');
  return menu && !menu.text && menu.from !== undefined
    ? closeMenus(closeWindow(state))
    : closeWindow(state);
}

function refuseTypeAhead(state: State): State {
  return withNotice(state, message('Keys typed ahead do not answer this question'));
}

/** Returns the menu's serial number. */
export function openMenu(
  { store }: Context,
  title: string,
  items: readonly Item[],
  question: Partial<Pick<Menu, 'text' | 'cursor' | 'guard' | 'takesKey' | 'topic'>> = {},
): number {
  const cursor = Math.max(
    0,
    items.findIndex(({ checked }) => checked),
  );
  const serial = ++menusOpened;
  const subject = cursorEntry(store.state)?.path;
  const from = topWindow(store.state, 'menu')?.items.findIndex(({ submenu }) => submenu);
  store.update((state) =>
    openWindow(state, { kind: 'menu', serial, subject, title, items, cursor, from, ...question }),
  );
  return serial;
}

export const menu: KeyTable = {
  name: 'menu',
  title: phrase('In a menu'),
  inWindow: true,
  commands: [
    command({
      name: 'menu',
      title: phrase('Move in the menu, or take its item'),
      parameters: { key: choice('up', 'down', 'accept') },
      variants: { down: phrase('Down'), up: phrase('Up'), accept: phrase('Take this item') },
      run({ store, view }, { key }) {
        if (topWindow(store.state, 'menu')?.guard === 'all') store.update(refuseTypeAhead);
        else view.pressInMenu(key);
      },
    }),
    command({
      name: 'menu-scroll',
      title: phrase('Scroll the text of a question'),
      parameters: { where: choice(...movements) },
      variants: movementTitles,
      run({ store }, { where }) {
        const window = topWindow(store.state, 'menu');
        if (!window?.text) return;
        const { rows, shown } = menuLayout(window, store.state.size);
        const textTop = clamp(
          (window.textTop ?? 0) + distanceOf(where, shown),
          0,
          rows.length - shown,
        );
        store.update((state) => reviseWindow(state, window, { textTop }));
      },
    }),
    command({
      name: 'menu-letter',
      title: phrase('Take the item with this letter or label'),
      parameters: { letter: text },
      run({ store, next }, { letter }) {
        const { items = [], subject, guard } = topWindow(store.state, 'menu') ?? {};
        const { run, submenu, stays, risky } =
          items.find(({ keys, otherKeys, label }) => [keys, otherKeys, label].includes(letter)) ??
          {};
        if (!run) return;
        if (guard === 'all' || (guard && risky)) return store.update(refuseTypeAhead);
        if (!submenu && !stays) store.update(closeMenus);
        // When an entry goes, the cursor falls on its neighbour, which the user has not chosen.
        const actsOnCursor = findCommand(run[0]).command.needsRows;
        if (actsOnCursor && subject && subject !== cursorEntry(store.state)?.path)
          throw new Refusal(message('{name} no longer exists', { name: baseName(subject) }));
        next(run);
      },
    }),
  ],
};
