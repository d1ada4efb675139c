import { changeSettings } from '../../app/commands/change-settings.ts';
import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import { requireAllowed, revealIn } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import { closeWindow, openWindow, reviseWindow, topWindow } from '../../app/state/windows.ts';
import { Refusal } from '../../base/errors.ts';
import { clamp } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { groupAddress } from '../../places/address.ts';
import { taskbarGroup } from './menu.ts';
import { showsTaskbar, tasksOf } from './tasks.ts';

const withoutFocus = (state: State): State =>
  topWindow(state, 'taskbar') ? closeWindow(state) : state;

export const taskbar: KeyTable = {
  name: 'taskbar',
  title: phrase('Taskbar'),
  popup: 'taskbar',
  isShown: ({ settings }) => settings.taskbar,
  hide: ['taskbar', 'hide'],
  commands: [
    command({
      name: 'taskbar',
      title: phrase('Show the taskbar, and give it the keys'),
      parameters: { how: optional(choice('hide')) },
      variants: { hide: phrase('Hide the taskbar') },
      run(context, { how }) {
        const { store } = context;
        store.update(withoutFocus);
        changeSettings(context, { taskbar: !how });
        if (how) return;
        if (!showsTaskbar(store.state)) throw new Refusal(message('The screen is too low for it'));
        store.update((state) => openWindow(state, { kind: 'taskbar', cursor: 0 }));
      },
    }),
  ],
};

export const taskbarKeys: KeyTable = {
  name: 'in-taskbar',
  title: phrase('In the taskbar'),
  inWindow: true,
  commands: [
    command({
      name: 'taskbar-move',
      title: phrase('Move in the taskbar'),
      parameters: { where: choice('left', 'right') },
      variants: { left: phrase('Previous button'), right: phrase('Next button') },
      run({ store }, { where }) {
        const focus = topWindow(store.state, 'taskbar');
        if (!focus) return;
        const { length } = tasksOf(store.state);
        const cursor =
          (clamp(focus.cursor, 0, length - 1) + (where === 'left' ? length - 1 : 1)) % length;
        store.update((state) => reviseWindow(state, focus, { cursor }));
      },
    }),
    command({
      name: 'taskbar-press',
      title: phrase('Press this button'),
      run({ store, next }) {
        const task = tasksOf(store.state)[topWindow(store.state, 'taskbar')?.cursor ?? -1];
        store.update(withoutFocus);
        if (task) next(task.run);
      },
    }),
    command({
      name: 'taskbar-edit',
      title: phrase("Edit the taskbar's items in Start"),
      parameters: { label: optional(text) },
      run({ store }, { label }) {
        const { item } =
          tasksOf(store.state)[topWindow(store.state, 'taskbar')?.cursor ?? -1] ?? {};
        const address = groupAddress(taskbarGroup, message('Taskbar'));
        requireAllowed(store.state, address);
        store.update((state) =>
          revealIn(withoutFocus(state), address, message(label ?? item?.label ?? '')),
        );
      },
    }),
    command({
      name: 'taskbar-leave',
      title: phrase('Give the keys back to the list'),
      run: ({ store }) => store.update(withoutFocus),
    }),
  ],
};
