import { isFar, isOnServer, outsideArchives } from '../../../base/far-path.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path } from '../../../base/path.ts';
import { throughArchives, treeOf } from '../../../trees/open.ts';
import type { Item, Tree } from '../../../trees/tree.ts';
import type { Selection } from '../../selection.ts';
import { resolveFolder, type Workshop } from '../workshop.ts';

export interface Source {
  readonly tree: Tree;
  readonly item: Item;
}

/** Several are looked up in one listing of their folder. */
export async function sourcesOf(workshop: Workshop, selection: Selection): Promise<Source[]> {
  const { control } = workshop;
  const sources: Source[] = [];
  let listed: { folder: Path; items: Map<string, Item> } | undefined;
  for (const { folder: given, names, count } of selection) {
    const folder = isFar(given) ? given : await throughArchives(given, true);
    if (!isOnServer(folder)) resolveFolder(workshop, outsideArchives(folder));
    await control.attempt(folder, async () => {
      const tree = await treeOf(folder);
      if (count > 8 && tree.isServer && listed?.folder !== folder)
        listed = {
          folder,
          items: new Map((await tree.children(folder)).map((item) => [baseName(item.path), item])),
        };
      const found: Source[] = [];
      for (const name of names.split('/')) {
        const item =
          (listed?.folder === folder && listed.items.get(name)) ||
          (await tree.look(childPath(folder, name)));
        if (item) found.push({ tree, item });
        else control.fail(childPath(folder, name), message('No such file or folder'));
      }
      sources.push(...found);
    });
  }
  return sources;
}
