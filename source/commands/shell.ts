import { runTemplate } from '../actions/perform.ts';
import { isInstalled, userShell } from '../actions/programs.ts';
import { runInTerminal } from '../actions/run.ts';
import { parseTemplate } from '../actions/template.ts';
import { blame, failureAt, Refusal } from '../base/errors.ts';
import { message, phrase } from '../base/messages.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import { text } from '../base/value-kinds.ts';
import { localDisk } from '../places/local/local-place.ts';
import { targetPaths } from '../state/marks.ts';
import { cursorEntry } from '../state/rows.ts';
import { suspend } from '../terminal/signals.ts';
import { type Context, command, type Feature, optional } from './command.ts';
import { Errand } from './files/errand.ts';
import { screenHost } from './files/screen-host.ts';
import { currentFolder, openPrompt } from './windows/prompt.ts';

/** Asks first, because a shell stuck on its way into a dead mount would hold the terminal. */
async function reachableFolder({ store, signal }: Context): Promise<Path> {
  const folder = currentFolder(store.state);
  await localDisk('reach', folder, undefined, { signal }).catch(blame(abbreviateHome(folder)));
  return folder;
}

function installedShell(): string {
  const shell = userShell();
  if (!isInstalled(shell)) throw failureAt(shell, new Refusal(message('Program not found')));
  return shell;
}

function isFish(): boolean {
  return userShell().endsWith('fish');
}

async function runLine(context: Context, line: string): Promise<void> {
  const template = parseTemplate(line, false);
  if (template.hasPlaceholders) {
    const action = {
      id: 'line',
      label: line,
      pause: true,
      folder: currentFolder(context.store.state),
    };
    const files = targetPaths(context.store.state);
    if (files.length === 0)
      throw new Refusal(message('There is no file here for the placeholders'));
    return Errand.run(context, async (errand) => {
      await runTemplate(screenHost(errand), action, template, files);
    });
  }
  const shell = installedShell();
  const { state } = context.store;
  // Many marks would overflow the command line even of a line that has no use for them.
  const files = /\$\{?([@*#1-9]|argv)/.test(line) ? targetPaths(state) : [];
  const zeroth = isFish() ? [] : ['topaz'];
  const values = [cursorEntry(state)?.path ?? '', shell, '-c', line, ...zeroth, ...files];
  const folder = await reachableFolder(context);
  await runInTerminal(
    context.terminal,
    { code: 'export f="$1"; shift; exec "$@"', values, folder },
    true,
  );
  context.refresh();
}

export const shell: Feature = {
  name: 'shell',
  title: phrase('Shell'),
  priority: 0,
  commands: [
    command({
      name: 'run',
      title: phrase('Run a shell line'),
      parameters: { line: optional(text) },
      needsRows: 'with-arguments',
      run(context, { line }) {
        if (line !== undefined) return runLine(context, line);
        const hint = message('"$f" is the file under the cursor, {marks} the marked ones', {
          marks: isFish() ? '$argv' : '"$@"',
        });
        return openPrompt(context, {
          purpose: 'text',
          title: message('Run'),
          hint,
          command: ['run'],
        });
      },
    }),
    command({
      name: 'shell',
      title: phrase('Open a shell in this folder'),
      short: phrase('Shell'),
      async run(context) {
        const folder = await reachableFolder(context);
        const values = [installedShell(), message('Type "exit" to return to Topaz.')];
        const code = 'printf \'%s\\n\' "$2"; exec "$1"';
        // A shell ends with the status of its last command, which is no failure of the shell.
        await runInTerminal(context.terminal, { code, values, folder });
        context.refresh();
      },
    }),
    command({
      name: 'suspend',
      title: phrase('Suspend Topaz; fg brings it back'),
      whileWaiting: 'leaves',
      run: ({ terminal }) => suspend(terminal),
    }),
  ],
};
