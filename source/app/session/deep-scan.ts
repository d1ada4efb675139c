import { shallowEqual } from '../../base/memo.ts';
import { childPath, type Path } from '../../base/path.ts';
import { isPath } from '../../places/address.ts';
import type { Details } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';
import { layoutOf, type PanePlacement } from '../state/layout.ts';
import { nameOfRow } from '../state/rows.ts';
import type { State } from '../state/state.ts';
import type { Store, Subscriber } from '../state/store.ts';

/** Files that only scroll past are not read. */
const restTime = 40;
const mostKept = 600;

function versionOf({ modified, size, mode }: Details, unpack: boolean): string {
  return [modified, size, mode, unpack].join();
}

/** The files in view whose heads have not been read as they are now. */
function unexamined(
  state: State,
  { pane, top, shown }: PanePlacement,
  folder: Path,
): Map<string, string> {
  const versions = new Map<string, string>();
  const described = state.folders.get(folder)?.details;
  for (let row = top; row < top + shown; row++) {
    const name = nameOfRow(pane.rows, row) ?? '';
    const details = described?.get(name);
    if (!details || (details.target ?? details.kind) !== 'file') continue;
    const version = versionOf(details, state.settings.unpack);
    if (state.examined.get(childPath(folder, name))?.version !== version)
      versions.set(name, version);
  }
  return versions;
}

/** Returns a subscriber that reads the heads of the files in each tab's current pane. */
export function followDeepScan(store: Store<State>): Subscriber {
  let seen: unknown;
  let timer: NodeJS.Timeout | undefined;
  const scans = new Map<Path, AbortController>();
  const currentPanes = (): PanePlacement[] =>
    layoutOf(store.state).panes.filter(({ pane, tab }) => pane === tab.pane);

  async function scan(
    folder: Path,
    versions: Map<string, string>,
    signal: AbortSignal,
  ): Promise<void> {
    const { root, settings } = store.state;
    const request = { names: [...versions.keys()], unpack: settings.unpack, within: root };
    const found = await callWorker('examineChildren', folder, request, { signal }).catch(() => []);
    if (signal.aborted) return;
    scans.delete(folder);
    const examined = new Map([...store.state.examined].slice(-mostKept));
    for (const [index, [name, version]] of [...versions].entries()) {
      examined.delete(childPath(folder, name));
      examined.set(childPath(folder, name), { version, facts: found[index] });
    }
    store.set({ examined });
  }

  function start(): void {
    const panes = currentPanes();
    for (const [folder, controller] of scans) {
      if (panes.some(({ pane }) => pane.address === folder)) continue;
      controller.abort();
      scans.delete(folder);
    }
    for (const placement of panes) {
      const folder = placement.pane.address;
      if (!isPath(folder) || scans.has(folder)) continue;
      const versions = unexamined(store.state, placement, folder);
      if (versions.size === 0) continue;
      const controller = new AbortController();
      scans.set(folder, controller);
      void scan(folder, versions, controller.signal);
    }
  }

  return () => {
    const { folders, examined, settings, types } = store.state;
    const view = [
      types,
      folders,
      examined,
      settings,
      ...currentPanes().flatMap(({ pane, top, shown }) => [pane.rows, top, shown]),
    ];
    if (!types || shallowEqual(view, seen)) return;
    seen = view;
    clearTimeout(timer);
    timer = setTimeout(start, restTime);
  };
}
