import { Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, baseName, type Path, parentPath } from '../../base/path.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import { callWorker } from '../../workers/client.ts';
import type { DialogFlow } from '../commands/dialog-flow.ts';
import { currentFolder } from '../state/current-folder.ts';
import { askText } from './prompt.ts';
import { confirm } from './question.ts';

/** Asks for a path, unless it was `given` with the command. */
export async function askPath(
  flow: DialogFlow,
  title: string,
  given?: string,
  offered?: string,
): Promise<Path | undefined> {
  const { context } = flow;
  const hint = message('Tab completes');
  const typed = given ?? (await askText(flow, { completes: 'path', title, hint }, offered));
  return typed ? resolveTyped(currentFolder(context.store.state), typed, context) : undefined;
}

/** A file to write, which the user has agreed to replace if it exists. */
export async function askOutputFile(
  flow: DialogFlow,
  title: string,
  given?: string,
): Promise<Path | undefined> {
  const path = await askPath(flow, title, given);
  if (!path) return undefined;
  const { signal, store } = flow.context;
  const [file, name] = [abbreviateHome(path), baseName(path)];
  const found = await callWorker('describeChildren', parentPath(path), [name], {
    signal,
    within: store.state.root,
  }).catch(withContext(file));
  const existing = found.get(name);
  if (!existing) return path;
  if ((existing.target ?? existing.kind) !== 'file')
    withContext(file)(new Refusal(message('Not a regular file')));
  const text = [message('{file} exists. Replacing it cannot be undone.', { file })];
  const agreed = await confirm(flow, {
    title,
    text,
    yes: message('Replace it'),
    no: message('Keep it'),
    risky: true,
  });
  return agreed ? path : undefined;
}
