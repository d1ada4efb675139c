// The shell that lasts, and Topaz as a popup over it.

import { runInTerminal } from '../../actions/run.ts';
import type { LastingShell } from '../../actions/shell/lasting-shell.ts';
import { keysFor } from '../../app/commands/catalog.ts';
import {
  type Command,
  type Context,
  command,
  type KeyTable,
  optional,
} from '../../app/commands/command.ts';
import { localFolder } from '../../app/state/current-folder.ts';
import { targetPaths, withoutMarks } from '../../app/state/marks.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { plainPath } from '../../base/virtual-path.ts';
import { installedShell, reachableFolder } from './user-shell.ts';

async function startShell(context: Context): Promise<void> {
  const folder = await reachableFolder(context);
  const keys = keysFor(context.store.state, 'shell') ?? keysFor(context.store.state, 'popup');
  const plain = message('Type "exit" to return to Topaz.');
  const greeting = keys ? message('{keys} returns to Topaz; the shell stays.', { keys }) : plain;
  if (context.resident.start(installedShell(), folder, greeting)) return;
  const code = 'printf \'%s\\n\' "$2"; exec "$1"';
  // A shell ends with the status of its last command, which is no failure of the shell.
  await runInTerminal(context.terminal, { code, values: [installedShell(), plain], folder });
  context.refresh();
}

function whyBusy(shell: LastingShell): string | undefined {
  if (!shell.isIdle) return message('The shell is running a program');
  return shell.isMidLine ? message("Finish the shell's command line first") : undefined;
}

/** A popup leaves the shell as it was. From the full screen, the shell follows if it can. */
function goToShell(context: Context): void | Promise<void> {
  const { resident, store } = context;
  const { shell } = resident;
  if (store.state.hidden) return;
  if (!shell) return startShell(context);
  if (resident.isPopup) return resident.dismiss();
  const folder = localFolder(store.state);
  if (resident.hasLeft(folder) && !whyBusy(shell)) resident.lead(folder);
  else resident.hide();
}

async function runningShell(context: Context): Promise<LastingShell> {
  const { resident } = context;
  if (!resident.shell) await startShell(context);
  if (resident.shell) return resident.shell;
  throw new Refusal(message('That needs the package @lydell/node-pty'));
}

export const lastingCommands: readonly Command[] = [
  command({
    name: 'shell',
    title: phrase('Go to the shell'),
    short: phrase('Shell'),
    whileWaiting: 'leaves',
    usesFolder: () => true,
    run: goToShell,
  }),
  command({
    name: 'shell-type',
    title: phrase("Type the paths into the shell's command line"),
    needsRows: true,
    async run(context) {
      const { store, resident } = context;
      const paths = targetPaths(store.state);
      if (paths.length === 0) throw new Refusal(message('There is nothing here to act on'));
      const shell = await runningShell(context);
      // Such a program would take each letter for a command.
      if (!shell.isIdle && !shell.takesPaste)
        throw new Refusal(message('The program in the shell takes no pasted text'));
      store.update(withoutMarks);
      if (resident.isPopup) resident.dismiss();
      else resident.hide();
      shell.typeWords(paths.map(plainPath));
    },
  }),
  command({
    name: 'shell-cd',
    title: phrase('Change the shell to this folder'),
    usesFolder: () => true,
    run(context) {
      const { shell } = context.resident;
      if (!shell) return startShell(context);
      const reason = whyBusy(shell);
      if (reason) throw new Refusal(reason);
      return context.resident.lead(localFolder(context.store.state));
    },
  }),
];

/** Its keys also work in every program that the shell runs. */
export const resident: KeyTable = {
  name: 'resident',
  title: phrase('At any time, also in the shell'),
  priority: 127,
  everywhere: true,
  popup: 'popup',
  isShown: ({ hidden }) => !hidden,
  hide: ['popup', 'hide'],
  commands: [
    command({
      name: 'popup',
      title: phrase('Switch between Topaz and the shell'),
      whileWaiting: 'leaves',
      parameters: { how: optional(choice('show', 'hide')) },
      run: (context, { how }) =>
        how === 'show' || (!how && context.store.state.hidden)
          ? context.resident.show()
          : goToShell(context),
    }),
  ],
};
