import { mkdirSync } from 'node:fs';
import { message } from '../../base/messages.ts';
import { childPath, native, type Path } from '../../base/path.ts';
import { isNative, writableAt } from '../../file-systems/registry.ts';
import type { Changes } from './changes.ts';
import type { Control } from './control.ts';
import { Draft } from './draft.ts';

/** Lends a folder with a name that has never been used, here or on a server, and clears it afterwards. */
export async function withPrivateFolder<Result>(
  { changes, control }: { readonly changes: Changes; readonly control: Control },
  parent: Path,
  work: (folder: Path) => Promise<Result>,
): Promise<Result> {
  changes.renewStagingName();
  if (isNative(parent)) {
    return changes.stage(parent, async (folder) => {
      mkdirSync(native(folder), 0o700);
      const result = await work(folder);
      await changes.clearStaging(folder);
      return result;
    });
  }
  await changes.guard.check();
  const server = await writableAt(parent);
  const draft = new Draft(childPath(parent, changes.stagingName()));
  try {
    await draft.createOnServer(() => server.makeFolder(draft.path, 0o700));
    return await work(draft.path);
  } finally {
    // A server that does not answer is not waited for a second time.
    const cleared =
      server.isConnected &&
      (await draft.discard().then(
        () => true,
        () => false,
      ));
    if (!cleared) control.remark(draft.path, message('This unfinished copy could not be cleared'));
  }
}
