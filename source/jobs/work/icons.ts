// An icon goes where its owner goes.

import { looksLikeIcon } from '../../amiga/icons/fields.ts';
import { hasIconName, iconBeside, iconSuffix, ownerOf } from '../../amiga/icons/files.ts';
import { attempt } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import { type FileSystem, headsOf, type Item } from '../../file-systems/file-system.ts';
import { fileSystemAt } from '../../file-systems/registry.ts';
import { statusIfAny } from '../disk/entries.ts';
import type { Rename } from '../job.ts';
import { isRespelling } from '../renames.ts';
import { pathsOf, type Selection, selectionOf } from '../selection.ts';
import type { JobContext } from './job-context.ts';

/** Leaves out the icons whose owners are among the sources. */
export function withoutSidecarIcons(sources: Selection): Selection {
  const icons = new Map<Path, Path>();
  for (const path of pathsOf(sources)) if (hasIconName(path)) icons.set(ownerOf(path), path);
  if (icons.size === 0) return sources;
  const sidecars = new Set<Path>();
  for (const path of pathsOf(sources)) {
    const icon = icons.get(path);
    if (icon && !hasIconName(path) && icon === iconBeside(path)) sidecars.add(icon);
  }
  function* others(): Generator<Path> {
    for (const path of pathsOf(sources)) if (!sidecars.has(path)) yield path;
  }
  return sidecars.size === 0 ? sources : selectionOf(others());
}

/** An icon has none of its own. */
export function sidecarIconOf(owner: Path): Path | undefined {
  return hasIconName(owner) ? undefined : iconBeside(owner);
}

/** Those of the entries that are Amiga icons, as their first bytes tell. */
export async function iconsAmong(fileSystem: FileSystem, items: readonly Item[]): Promise<Item[]> {
  const files = items.filter(({ kind, path }) => kind === 'file' && hasIconName(path));
  const heads = await headsOf(fileSystem, files, 8);
  return files.filter(({ path }) => looksLikeIcon(heads.get(path) ?? Buffer.alloc(0)));
}

export async function iconAt(path: Path): Promise<Item | undefined> {
  const fileSystem = await fileSystemAt(path);
  const item = await fileSystem.stat(path).catch(() => undefined);
  return item && (await iconsAmong(fileSystem, [item]))[0];
}

export const iconPathBeside = (icon: Path, owner: Path): Path =>
  (owner + icon.slice(-iconSuffix.length)) as Path;

/** Where the icon goes, now that its owner has arrived. Nowhere if another kind of file has that name. */
export async function iconTarget(
  { control }: JobContext,
  icon: Path,
  arrived: Path,
): Promise<Path | undefined> {
  const target = iconPathBeside(icon, arrived);
  const standing = await (await fileSystemAt(target)).stat(target).catch(() => undefined);
  if (!standing || (await iconAt(target))) return target;
  const name = baseName(target);
  control.skip(
    icon,
    message('It has stayed behind, since the {name} at the destination is no icon', { name }),
  );
  return undefined;
}

/** Adds the icons that the list does not mention, as far as their new names are free. */
export function withIconRenames({ control }: JobContext, renames: readonly Rename[]): Rename[] {
  const sources = new Set(renames.map(([from]) => from));
  const targets = new Set(renames.map(([, to]) => to));
  let icons = renames.flatMap(([from, to]): Rename[] => {
    const icon = sidecarIconOf(from);
    return icon && !sources.has(icon) ? [[icon, iconPathBeside(icon, to)]] : [];
  });
  // An icon that stays keeps its name from the next.
  for (let count = -1; count !== icons.length; ) {
    count = icons.length;
    const vacated = new Set([...sources, ...icons.map(([from]) => from)]);
    icons = icons.filter(([from, to]) => {
      const taken = attempt(() => Boolean(statusIfAny(to)) && !isRespelling(from, to)) ?? true;
      if (!targets.has(to) && (vacated.has(to) || !taken)) return true;
      control.skip(
        from,
        message('It has stayed behind, since {name} exists', { name: baseName(to) }),
      );
      return false;
    });
  }
  return [...renames, ...icons];
}
