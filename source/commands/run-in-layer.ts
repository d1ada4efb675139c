import { causeOf } from '../base/errors.ts';
import { message, phrase } from '../base/messages.ts';
import { text } from '../base/value-kinds.ts';
import { targetPaths } from '../state/marks.ts';
import { cursorEntry } from '../state/rows.ts';
import { withNotice } from '../state/state.ts';
import { type Context, command, type Feature, optional } from './command.ts';
import { currentFolder, openPrompt } from './windows/prompt.ts';
import { runInLayer } from './windows/terminal-layer.ts';

function runLine(context: Context, line: string): void {
  const { store } = context;
  const { state } = store;
  // Many marks would overflow the command line even of a line that has no use for them.
  const files = /\$\{?[@*#1-9]/.test(line) ? targetPaths(state) : [];
  const script = {
    code: 'export f="$1"; shift; exec /bin/sh -c "$@"',
    values: [cursorEntry(state)?.path ?? '', line, 'topaz', ...files],
    folder: currentFolder(state),
  };
  runInLayer(context, script, line).catch((error: unknown) =>
    store.update((current) => withNotice(current, causeOf(error), 'error')),
  );
}

export const layers: Feature = {
  name: 'layers',
  title: phrase('Programs in a layer'),
  priority: 0,
  commands: [
    command({
      name: 'run-in-layer',
      title: phrase('Run a shell line in a layer'),
      parameters: { line: optional(text) },
      needsRows: 'with-arguments',
      run(context, { line }) {
        if (line !== undefined) return runLine(context, line);
        openPrompt(context, {
          purpose: 'text',
          title: message('Run in a layer'),
          hint: message('"$f" is the file under the cursor, {marks} the marked ones', {
            marks: '"$@"',
          }),
          command: ['run-in-layer'],
        });
      },
    }),
  ],
};
