import { userShell } from '../actions/programs.ts';
import { describeFailure, runInTerminal } from '../actions/run.ts';
import { failureAt, Refusal } from '../base/errors.ts';
import { message, phrase } from '../base/messages.ts';
import { abbreviateHome, type Path } from '../base/path.ts';
import { text } from '../base/value-kinds.ts';
import { localDisk } from '../places/local/local-place.ts';
import { targetPaths } from '../state/marks.ts';
import { cursorEntry } from '../state/rows.ts';
import { suspend } from '../terminal/signals.ts';
import { type Context, command, type Feature, optional } from './command.ts';
import { currentFolder, openPrompt } from './windows/prompt.ts';

/** Asks first, because a shell stuck on its way into a dead mount would hold the terminal. */
async function reachableFolder({ store, signal }: Context): Promise<Path> {
  const folder = currentFolder(store.state);
  await localDisk('stamp', folder, undefined, { signal }).catch((error: unknown) =>
    Promise.reject(failureAt(abbreviateHome(folder), error)),
  );
  return folder;
}

async function runLine(context: Context, line: string): Promise<void> {
  const { state } = context.store;
  const shell = userShell();
  // Many marks would overflow the command line even of a line that has no use for them.
  const files = /\$\{?([@*#1-9]|argv)/.test(line) ? targetPaths(state) : [];
  const zeroth = shell.endsWith('fish') ? [] : ['topaz'];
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
      run(context, { line }) {
        if (line !== undefined) return runLine(context, line);
        const hint = message('"$f" is the file under the cursor, "$@" the marked ones');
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
        const values = [userShell(), message('Type "exit" to return to Topaz.')];
        const code = 'command -v "$1" >/dev/null || exit 127; printf \'%s\\n\' "$2"; "$1"; exit 0';
        const failure = describeFailure(
          await runInTerminal(context.terminal, { code, values, folder }),
        );
        context.refresh();
        if (failure) throw failureAt(userShell(), new Refusal(failure));
      },
    }),
    command({
      name: 'suspend',
      title: phrase('Suspend Topaz; fg brings it back'),
      run: ({ terminal }) => suspend(terminal),
    }),
  ],
};
