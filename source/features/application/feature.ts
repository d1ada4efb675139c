import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { parseLine } from '../../app/commands/command-line.ts';
import { type Feature, keyTables } from '../../app/feature.ts';
import { reconfigure } from '../../app/session/reconfigure.ts';
import { withFilter } from '../../app/state/filter.ts';
import { notify } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { closeWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import { withSuggestion } from '../../base/suggest.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { isMenu } from '../../places/address.ts';
import { describeProblem } from '../../settings/config-file.ts';
import { stopSearch } from '../finder/index.ts';
import { requestQuit } from './quit.ts';

/** Undoes one thing at a time, the most recent kind first. */
function cancel({ store, next, resident }: Context): void {
  const { pane, marks } = activeTab(store.state);
  const unread = !pane.rows && store.state.folders.get(pane.address)?.loading !== undefined;
  if (stopSearch()) return;
  if (pane.range) next(['mark-range']);
  else if (pane.filter) store.update((state) => withFilter(state, ''));
  else if (store.state.held?.walking) store.set({ held: undefined });
  else if (unread && !resident.isPopup) next(['parent']);
  else if (marks.size > 0) next(['unmark-all']);
  else if (resident.isPopup) next(['shell']);
  else if (isMenu(pane.address)) next(['start-close']);
}

function controlCommodity(
  context: Context,
  action: 'enable' | 'disable' | 'show' | 'hide',
  name: string,
): void {
  const { store, configuration, next } = context;
  const candidates = keyTables.filter(({ inWindow }) => !inWindow);
  const table = candidates.find((candidate) => candidate.name === name);
  if (!table) {
    const complaint = message('There is no commodity "{name}"', { name });
    throw new Refusal(
      withSuggestion(
        complaint,
        name,
        candidates.map((candidate) => candidate.name),
      ),
    );
  }
  if (action === 'enable' || action === 'disable') {
    if (name === 'palette')
      throw new Refusal(message('The palette stays on, to enable the others with'));
    reconfigure(context, configuration.switchCommodity(name, action === 'enable'));
    const hint = message('Its keys are off; ":commodity enable {name}" brings them back', { name });
    if (action === 'disable') notify(store, hint);
    return;
  }
  if (!table.popup) throw new Refusal(message('"{name}" has nothing to pop up', { name }));
  if (table.isShown?.(store.state) === (action === 'show')) return;
  if (action === 'show') next(parseLine(table.popup));
  else if (table.hide) next(table.hide);
  else store.update(closeWindow);
}

const applicationKeys: KeyTable = {
  name: 'application',
  title: phrase('Topaz itself'),
  commands: [
    command({
      name: 'cancel',
      title: phrase(
        'Stop a search, end a range, clear the filter, unmark, or close Start or the popup',
      ),
      whileWaiting: 'dismisses',
      run: cancel,
    }),
    command({
      name: 'refresh',
      title: phrase('Read the folders and draw the screen again'),
      run({ terminal, refresh }) {
        refresh();
        terminal.emit('reset');
      },
    }),
    command({
      name: 'problems',
      title: phrase('List the problems in the configuration'),
      run(context) {
        const { store } = context;
        const all = store.state.problems.map((problem) => ({
          label: describeProblem(problem, baseName),
        }));
        if (all.length === 0) return notify(store, message('No problems found'));
        const hint = message('"topaz check" prints these in full');
        openPicker(context, {
          topic: 'configuration',
          title: message('Problems'),
          hint,
          all,
        });
      },
    }),
    command({
      name: 'commodity',
      title: phrase('Enable, disable, show or hide a feature'),
      parameters: { action: choice('enable', 'disable', 'show', 'hide'), name: text },
      usesFolder: ([, action]) => action === 'show',
      run: (context, { action, name }) => controlCommodity(context, action, name),
    }),
    command({
      name: 'quit',
      alias: 'q',
      title: phrase('Quit'),
      whileWaiting: 'leaves',
      short: phrase('Quit'),
      parameters: { shell: optional(choice('stay')) },
      variants: { stay: phrase('Quit, and leave the shell where it was') },
      run: (context, { shell }) =>
        context.resident.isPopup
          ? context.next(['shell'])
          : requestQuit(context, { stay: shell === 'stay' }),
    }),
    command({
      name: 'exit',
      title: phrase('End Topaz, and the shell with it'),
      whileWaiting: 'leaves',
      run: (context) => requestQuit(context, {}),
    }),
  ],
};

export const application: Feature = {
  keyTables: [applicationKeys],
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    application: 'cancel' | 'commodity' | 'exit' | 'problems' | 'quit' | 'refresh';
  }
}
