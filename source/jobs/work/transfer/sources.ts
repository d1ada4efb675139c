import { hasIconName, iconSuffixes, ownerOf } from '../../../amiga/icons/files.ts';
import { attempt } from '../../../base/errors.ts';
import { message } from '../../../base/messages.ts';
import { baseName, childPath, type Path } from '../../../base/path.ts';
import { outsideArchives } from '../../../base/virtual-path.ts';
import type { FileSystem, Item } from '../../../file-systems/file-system.ts';
import { fileSystemAt, isNative, throughArchives } from '../../../file-systems/registry.ts';
import { statusIfAny } from '../../disk/entries.ts';
import { pathsOf, type Selection } from '../../selection.ts';
import { iconsAmong } from '../icons.ts';
import { type JobContext, resolveFolder } from '../job-context.ts';

export interface Source {
  readonly fileSystem: FileSystem;
  readonly item: Item;
  readonly icon?: Item | undefined;
}

/** A source that has gone since it was chosen is reported; there is nothing to ask about it. */
export function* stillThere({ control }: JobContext, sources: Selection): Generator<Path> {
  for (const path of pathsOf(sources)) {
    if (attempt(() => !statusIfAny(path))) control.fail(path, message('No such file or folder'));
    else yield path;
  }
}

/** Several are looked up in one listing of their folder. `withIcons` gives each its icon, which is then no source itself. */
export async function sourcesOf(
  job: JobContext,
  selection: Selection,
  withIcons = false,
): Promise<Source[]> {
  const { control } = job;
  const sources: Source[] = [];
  let listed: { folder: Path; items: Map<string, Item> } | undefined;
  for (const { folder: given, names, count } of selection) {
    const folder = isNative(given) ? await throughArchives(given, true) : given;
    if (isNative(outsideArchives(folder))) resolveFolder(job, outsideArchives(folder));
    await control.attempt(folder, async () => {
      const fileSystem = await fileSystemAt(folder);
      if (count > 8 && fileSystem.capabilities.remote && listed?.folder !== folder)
        listed = {
          folder,
          items: new Map(
            (await fileSystem.list(folder)).map((item) => [baseName(item.path), item]),
          ),
        };
      const known = listed?.folder === folder ? listed.items : undefined;
      const lookUp = async (name: string): Promise<Item | undefined> =>
        known ? known.get(name) : fileSystem.stat(childPath(folder, name));
      const [found, candidates] = [[] as Item[], [] as Item[]];
      for (const name of names.split('/')) {
        const wanted = withIcons && !hasIconName(name) ? ['', ...iconSuffixes] : [''];
        const [item, ...others] = await Promise.all(
          wanted.map((suffix, index) =>
            index === 0 ? lookUp(name) : lookUp(name + suffix).catch(() => undefined),
          ),
        );
        if (item) found.push(item);
        else control.fail(childPath(folder, name), message('No such file or folder'));
        for (const other of others) if (item && other) candidates.push(other);
      }
      const icons = new Map(
        (await iconsAmong(fileSystem, candidates))
          .reverse()
          .map((icon) => [ownerOf(icon.path), icon]),
      );
      for (const item of found) sources.push({ fileSystem, item, icon: icons.get(item.path) });
    });
  }
  const sidecars = new Set(sources.map(({ icon }) => icon?.path));
  return sources.filter(({ item }) => !sidecars.has(item.path));
}
