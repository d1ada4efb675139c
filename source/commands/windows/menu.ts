import { phrase } from '../../base/messages.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { closeWindow, type Item, openWindow, topWindow } from '../../state/windows.ts';
import { type Context, command, type Feature } from '../command.ts';

export function openMenu({ store }: Context, title: string, items: readonly Item[]): void {
  const cursor = Math.max(
    0,
    items.findIndex(({ checked }) => checked),
  );
  store.update((state) => openWindow(state, { kind: 'menu', title, items, cursor }));
}

export const menu: Feature = {
  name: 'menu',
  title: phrase('In a menu'),
  priority: 127,
  inWindow: true,
  commands: [
    command({
      name: 'menu',
      title: phrase('Move in the menu, or take its item'),
      parameters: { key: choice('up', 'down', 'accept') },
      variants: { down: phrase('Down'), up: phrase('Up'), accept: phrase('Take this item') },
      run: ({ view }, { key }) => view.pressInMenu(key),
    }),
    command({
      name: 'menu-letter',
      title: phrase('Take the item with this letter or label'),
      parameters: { letter: text },
      run({ store, next }, { letter }) {
        const items = topWindow(store.state, 'menu')?.items ?? [];
        const run = items.find(({ keys, label }) => keys === letter || label === letter)?.run;
        if (!run) return;
        store.update(closeWindow);
        next(run);
      },
    }),
  ],
};
