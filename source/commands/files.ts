import { desktopOpener, editorCommand, safeSearchPath } from '../actions/programs.ts';
import { describeFailure, runDetached, runInTerminal } from '../actions/run.ts';
import { callingCode, type Script } from '../actions/spawn.ts';
import { encodeBytes } from '../base/bytes.ts';
import { failureAt, Refusal } from '../base/errors.ts';
import { message, phrase, plural } from '../base/messages.ts';
import { baseName, type Path, parentPath } from '../base/path.ts';
import { choice } from '../base/value-kinds.ts';
import { isLocal } from '../places/address.ts';
import { isFolderKind } from '../places/listing.ts';
import { previewDisk } from '../previews/client.ts';
import { markCount, targetPaths } from '../state/marks.ts';
import { cursorEntry } from '../state/rows.ts';
import { withNotice } from '../state/state.ts';
import { activeTab, focusedPane } from '../state/tabs.ts';
import type { Item } from '../state/windows.ts';
import { clipboardSequence } from '../terminal/modes.ts';
import { type Context, command, type Feature, optional } from './command.ts';
import { enterOr } from './enter.ts';
import { openViewer } from './viewer.ts';
import { openMenu } from './windows/menu.ts';

/** Terminals drop longer clipboard sequences without a word. */
const longestClipboard = 74_000;

/** Also refuses pipes, devices and links out of the root, which no program should be handed. */
function classify({ store, signal }: Context, path: Path): Promise<'text' | 'program' | 'data'> {
  return previewDisk('classify', path, path, { signal, within: store.state.root }).catch(
    (error: unknown) => Promise.reject(failureAt(baseName(path), error)),
  );
}

/** With a relative entry on PATH, opening a file could run a program that lies beside it. */
function openingScript(code: string, values: readonly string[], folder: Path): Script {
  const PATH = safeSearchPath();
  return { code, values, folder, variables: PATH ? { PATH } : {} };
}

async function edit(
  context: Context,
  editor: string,
  paths: readonly Path[],
  folder: Path,
): Promise<void> {
  const failure = describeFailure(
    await runInTerminal(context.terminal, openingScript(callingCode(editor), paths, folder)),
  );
  context.refresh();
  if (failure) throw failureAt(editor, new Refusal(failure));
}

async function openFile(context: Context, path: Path): Promise<void> {
  const { store } = context;
  const content = await classify(context, path);
  const editor = content === 'text' && editorCommand();
  if (editor) return edit(context, editor, [path], parentPath(path));
  const opener = content === 'data' && desktopOpener();
  if (!opener) return openViewer(context, path);
  const name = baseName(path);
  store.update((state) => withNotice(state, message('Opening {name}', { name })));
  const report = (cause: string | undefined): void => {
    const text = message('Could not open {name} with {opener}: {cause}', {
      name,
      opener,
      cause: cause ?? '',
    });
    if (cause) store.update((state) => withNotice(state, text, 'error'));
  };
  runDetached(openingScript('exec "$@"', [opener, path], parentPath(path)))
    .then(describeFailure, String)
    .then(report);
}

function menuItems({ store: { state }, choosing }: Context, isFolder: boolean): Item[] {
  const item = (keys: string, label: string, ...run: [string, ...string[]]): Item => ({
    keys,
    label,
    run,
  });
  const marked = markCount(activeTab(state).marks) > 0;
  return [
    ...(choosing ? [item('c', message('Choose'), 'choose')] : []),
    ...(isFolder || !choosing
      ? [item('o', isFolder ? message('Enter') : message('Open'), 'open')]
      : []),
    ...(isFolder ? [item('t', message('Open in a new tab'), 'tab-open')] : []),
    ...(isFolder ? [] : [item('v', message('View'), 'view')]),
    ...(isFolder || !editorCommand()
      ? []
      : [item('e', marked ? message('Edit marked') : message('Edit'), 'edit')]),
    item('y', marked ? message('Copy marked paths') : message('Copy path'), 'copy-path'),
  ];
}

export const files: Feature = {
  name: 'files',
  title: phrase('Files'),
  priority: 0,
  commands: [
    command({
      name: 'open',
      title: phrase('Open the file or folder'),
      short: phrase('Open'),
      needsRows: true,
      run: (context) =>
        enterOr(context, ({ path }) =>
          context.choosing ? context.next(['choose']) : openFile(context, path),
        ),
    }),
    command({
      name: 'actions',
      title: phrase('Show the action menu'),
      short: phrase('Actions'),
      needsRows: true,
      run(context) {
        const entry = cursorEntry(context.store.state);
        if (entry) openMenu(context, entry.name, menuItems(context, isFolderKind(entry.kind)));
      },
    }),
    command({
      name: 'view',
      title: phrase('View the file full screen'),
      short: phrase('View'),
      needsRows: true,
      run: (context) => enterOr(context, ({ path }) => openViewer(context, path)),
    }),
    command({
      name: 'edit',
      title: phrase('Edit the file, or the marked files'),
      short: phrase('Edit'),
      needsRows: true,
      async run(context) {
        const { state } = context.store;
        const paths = targetPaths(state);
        const editor = editorCommand();
        if (!editor) throw new Refusal(message('No editor was found. Set $EDITOR'));
        const [first] = paths;
        if (!first) return;
        for (const path of paths) await classify(context, path);
        const { address } = focusedPane(state);
        await edit(context, editor, paths, isLocal(address) ? address : parentPath(first));
      },
    }),
    command({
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
            ? [focusedPane(store.state).address].filter(isLocal)
            : targetPaths(store.state);
        const text = (part === 'name' ? paths.map(baseName) : paths).join('\n');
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
        store.update((state) => withNotice(state, done));
      },
    }),
    command({
      name: 'choose',
      title: phrase('Choose for the calling program'),
      needsRows: true,
      run({ store, choosing, quit }) {
        if (!choosing) throw new Refusal(message('Topaz was not started with --chooser-file'));
        const chosen = targetPaths(store.state);
        if (chosen.length > 0) quit({ chosen });
      },
    }),
  ],
};
