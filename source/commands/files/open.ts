import { desktopOpener, editorCommand, safeSearchPath } from '../../actions/programs.ts';
import { describeFailure, runDetached, runInTerminal } from '../../actions/run.ts';
import { callingCode, type Script } from '../../actions/spawn.ts';
import { blame, failureAt, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path, parentPath } from '../../base/path.ts';
import { isLocal } from '../../places/address.ts';
import { previewDisk } from '../../previews/client.ts';
import { targetPaths } from '../../state/marks.ts';
import { withNotice } from '../../state/state.ts';
import { focusedPane } from '../../state/tabs.ts';
import type { Context } from '../command.ts';
import { openViewer } from '../viewer/window.ts';

/** Also refuses pipes, devices and links out of the root, which no program should be handed. */
function classify({ store, signal }: Context, path: Path): Promise<'text' | 'program' | 'data'> {
  return previewDisk('classify', path, path, { signal, within: store.state.root }).catch(
    blame(baseName(path)),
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

export async function openFile(context: Context, path: Path): Promise<void> {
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

export async function editTargets(context: Context): Promise<void> {
  const { state } = context.store;
  const paths = targetPaths(state);
  const editor = editorCommand();
  if (!editor) throw new Refusal(message('No editor was found. Set $EDITOR'));
  const [first] = paths;
  if (!first) return;
  for (const path of paths) await classify(context, path);
  const { address } = focusedPane(state);
  await edit(context, editor, paths, isLocal(address) ? address : parentPath(first));
}
