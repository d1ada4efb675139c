import { runTemplate } from '../../actions/perform.ts';
import { userShell } from '../../actions/programs.ts';
import type { Script } from '../../actions/spawn.ts';
import { parseTemplate } from '../../actions/template.ts';
import {
  type Command,
  type Context,
  command,
  type KeyTable,
  optional,
} from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import type { Feature } from '../../app/feature.ts';
import { localFolder } from '../../app/state/current-folder.ts';
import type { CommandName } from '../../app/state/invocation.ts';
import { targetPaths } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { openPrompt } from '../../app/windows/prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { text } from '../../base/value-kinds.ts';
import { suspend } from '../../terminal/signals.ts';
import { screenHost } from '../files/index.ts';
import { lastingCommands, resident } from './lasting.ts';
import { Resident } from './resident.ts';
import { installedShell, reachableFolder } from './user-shell.ts';

function isFish(): boolean {
  return userShell().endsWith('fish');
}

type Mode = 'terminal' | 'layer';

/** A line for the user's own shell, which finds the files in `$f` and its arguments. */
async function lineScript(context: Context, line: string): Promise<Script> {
  const { state } = context.store;
  // Many marks would overflow the command line even of a line that has no use for them.
  const files = /\$\{?([@*#1-9]|argv)/.test(line) ? targetPaths(state) : [];
  const zeroth = isFish() ? [] : ['topaz'];
  const values = [
    cursorEntry(state)?.path ?? '',
    installedShell(),
    '-c',
    line,
    ...zeroth,
    ...files,
  ];
  return {
    code: 'export f="$1"; shift; exec "$@"',
    values,
    folder: await reachableFolder(context),
  };
}

async function runLine(flow: DialogFlow, line: string, mode: Mode): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const host = screenHost(flow);
  const action = { id: 'line', label: line, mode, pause: true, folder: localFolder(state) };
  const template = parseTemplate(line, false);
  if (!template.hasPlaceholders) {
    await host.runScript(await lineScript(context, line), action);
    return;
  }
  const files = targetPaths(state);
  if (files.length === 0) throw new Refusal(message('There is no file here for the placeholders'));
  await runTemplate(host, action, template, files);
}

function lineCommand(name: CommandName, mode: Mode, title: Phrase, prompt: Phrase): Command {
  return command({
    name,
    title,
    parameters: { line: optional(text) },
    needsRows: 'with-arguments',
    run(context, { line }) {
      if (line !== undefined) return DialogFlow.run(context, (flow) => runLine(flow, line, mode));
      const hint = message('"$f" is the file under the cursor, {marks} the marked ones', {
        marks: isFish() ? '$argv' : '"$@"',
      });
      return openPrompt(context, {
        title: message(prompt),
        hint,
        command: [name],
      });
    },
  });
}

const shellKeys: KeyTable = {
  name: 'shell',
  title: phrase('Shell'),
  commands: [
    lineCommand('run', 'terminal', phrase('Run a shell line'), phrase('Run')),
    lineCommand(
      'run-in-layer',
      'layer',
      phrase('Run a shell line in a layer'),
      phrase('Run in a layer'),
    ),
    ...lastingCommands,
    command({
      name: 'suspend',
      title: phrase('Suspend Topaz; fg brings it back'),
      whileWaiting: 'leaves',
      run: ({ terminal }) => suspend(terminal),
    }),
  ],
};

export const shell: Feature = {
  keyTables: [shellKeys, resident],
  state: { resident: false, shellScreen: undefined },
  attach: ({ store, terminal }, run) => ({ resident: new Resident(store, terminal, run) }),
  // A popup leaves the last row free, where the shell's prompt mostly is.
  bottomRows: (state) => Number(state.resident && state.size.height >= 12),
  unbound({ store, resident: own }, input) {
    const inWindow = store.state.windows.length > 0 && own.isPopup;
    return inWindow && input.kind === 'key' && own.isShellKey(input)
      ? ['popup', 'hide']
      : undefined;
  },
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    shell: 'popup' | 'run' | 'run-in-layer' | 'shell' | 'shell-cd' | 'shell-type' | 'suspend';
  }
}
