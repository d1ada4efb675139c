import { isInstalled, userShell } from '../../actions/programs.ts';
import type { Context } from '../../app/commands/command.ts';
import { localFolder } from '../../app/state/current-folder.ts';
import { failureAt, Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import { callWorker } from '../../workers/client.ts';

/** Asks first, because a shell stuck on its way into a dead mount would hold the terminal. */
export async function reachableFolder({ store, signal }: Context): Promise<Path> {
  const folder = localFolder(store.state);
  await callWorker('reach', folder, undefined, { signal }).catch(
    withContext(abbreviateHome(folder)),
  );
  return folder;
}

export function installedShell(): string {
  const shell = userShell();
  if (!isInstalled(shell)) throw failureAt(shell, new Refusal(message('Program not found')));
  return shell;
}
