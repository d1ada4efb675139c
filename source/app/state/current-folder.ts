import { homePath, type Path, parentPath } from '../../base/path.ts';
import { asMember, outsideArchives } from '../../base/virtual-path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { isPath } from '../../places/address.ts';
import type { State } from './state.ts';
import { activeTab, panesOf } from './tabs.ts';

/** The folder in view, also in an archive. */
export function shownFolder(state: State): Path {
  const open = panesOf(activeTab(state)).map(({ address }) => address);
  return open.findLast(isPath) ?? state.root ?? homePath();
}

/** What typed paths start from: a folder that can be written to. */
export function currentFolder(state: State): Path {
  const shown = shownFolder(state);
  return asMember(shown) ? parentPath(outsideArchives(shown)) : shown;
}

/** Where shells and programs start. */
export function localFolder(state: State): Path {
  const current = currentFolder(state);
  const earlier = activeTab(state).back.filter(isPath);
  return [...earlier, current].findLast((path) => isNative(path)) ?? homePath();
}
