import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path } from '../../../base/path.ts';
import { isOnServer, isVirtual, outsideArchives } from '../../../base/virtual-path.ts';
import type { FileSystem, Item } from '../../../file-systems/file-system.ts';
import { fileSystemAt, throughArchives } from '../../../file-systems/registry.ts';
import type { Selection } from '../../selection.ts';
import { type JobContext, resolveFolder } from '../job-context.ts';

export interface Source {
  readonly fileSystem: FileSystem;
  readonly item: Item;
}

/** Several are looked up in one listing of their folder. */
export async function sourcesOf(job: JobContext, selection: Selection): Promise<Source[]> {
  const { control } = job;
  const sources: Source[] = [];
  let listed: { folder: Path; items: Map<string, Item> } | undefined;
  for (const { folder: given, names, count } of selection) {
    const folder = isVirtual(given) ? given : await throughArchives(given, true);
    if (!isOnServer(folder)) resolveFolder(job, outsideArchives(folder));
    await control.attempt(folder, async () => {
      const fileSystem = await fileSystemAt(folder);
      if (count > 8 && fileSystem.capabilities.remote && listed?.folder !== folder)
        listed = {
          folder,
          items: new Map((await fileSystem.list(folder)).map((item) => [baseName(item.path), item])),
        };
      const found: Source[] = [];
      for (const name of names.split('/')) {
        const item =
          (listed?.folder === folder && listed.items.get(name)) ||
          (await fileSystem.stat(childPath(folder, name)));
        if (item) found.push({ fileSystem, item });
        else control.fail(childPath(folder, name), message('No such file or folder'));
      }
      sources.push(...found);
    });
  }
  return sources;
}
