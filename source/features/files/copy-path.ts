import { command, optional } from '../../app/commands/command.ts';
import { targetPaths } from '../../app/state/marks.ts';
import { notify } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { encodeBytes } from '../../base/bytes.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import { choice } from '../../base/value-kinds.ts';
import { plainPath } from '../../base/virtual-path.ts';
import { isPath } from '../../places/address.ts';
import { clipboardSequence } from '../../terminal/modes.ts';

/** Terminals drop longer clipboard sequences without a word. */
const longestClipboard = 74_000;

export const copyPath = command({
  name: 'copy-path',
  title: phrase('Copy the path to the clipboard'),
  parameters: { part: optional(choice('name', 'folder')) },
  variants: {
    name: phrase('Copy the name to the clipboard'),
    folder: phrase("Copy this folder's path to the clipboard"),
  },
  needsRows: true,
  run({ store, terminal }, { part }) {
    const paths =
      part === 'folder'
        ? [focusedPane(store.state).address].filter(isPath)
        : targetPaths(store.state);
    const text = (part === 'name' ? paths.map(baseName) : paths.map(plainPath)).join('\n');
    const bytes = encodeBytes(text);
    if (bytes.length === 0) throw new Refusal(message('There is nothing to copy'));
    if (bytes.length > longestClipboard)
      throw new Refusal(message('A terminal takes at most 74 kB for the clipboard'));
    terminal.output.write(clipboardSequence(bytes));
    const done = plural(
      paths.length,
      'Sent to the clipboard: {text}',
      'Sent {count} lines to the clipboard',
      { text },
    );
    notify(store, done);
  },
});
