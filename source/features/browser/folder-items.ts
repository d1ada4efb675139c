import { isAllowed } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import type { Item } from '../../app/state/windows.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';

export function folderItems(state: State, paths: readonly Path[]): Item[] {
  return paths
    .filter((path) => isAllowed(state, path))
    .map((path) => ({ label: abbreviateHome(path), run: ['go-to', path] }));
}
