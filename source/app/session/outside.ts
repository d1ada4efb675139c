import { attempt } from '../../base/errors.ts';
import { formatClock } from '../../base/format.ts';
import { message } from '../../base/messages.ts';
import { currentMounts, isVolume } from '../../base/mounts.ts';
import { type Path, rootPath } from '../../base/path.ts';
import { stampOf } from '../../file-systems/local/describe.ts';
import type { EventClass } from '../../settings/keymap/vocabulary.ts';
import { withNotice } from '../state/state.ts';
import type { Subscriber } from '../state/store.ts';
import { focusedPane } from '../state/tabs.ts';
import type { Folders } from './folders.ts';
import type { Poller } from './poller.ts';
import { reconfigure, withProblemNotice } from './reconfigure.ts';
import type { Session } from './session.ts';

const beatInterval = 1000;

type Announce = (event: EventClass) => void;

function volumePaths(): Path[] {
  return currentMounts()
    .filter(isVolume)
    .map(({ path }) => path);
}

/** Returns a subscriber that reloads the configuration when one of its files changes. */
export function followConfigFiles(
  session: Session,
  poller: Poller,
  announce: Announce,
): Subscriber {
  const { configuration, store } = session;
  let watched: readonly Path[] | undefined;
  let stops: (() => void)[] = [];
  const reload = (): void => {
    reconfigure(session, configuration.reload());
    store.update((state) =>
      withProblemNotice(withNotice(state, message('Configuration reloaded'))),
    );
    announce('newprefs');
  };
  // The files have just been read, so looking at them again cannot be what hangs.
  const stampNow = (path: Path): string => attempt(() => stampOf(path)) ?? '';
  return () => {
    if (watched === configuration.files) return;
    watched = configuration.files;
    for (const stop of stops) stop();
    stops = watched.map((path) => poller.watch(path, stampNow(path), reload));
  };
}

/** Returns a subscriber that keeps the process in the current folder, where tmux looks for it. */
export function followWorkingFolder({ store }: Session): Subscriber {
  let current: Path | undefined;
  return () => {
    const disk = store.state.folders.get(focusedPane(store.state).address)?.contents?.disk;
    const wanted = disk && !disk.remote && disk.realPath.isWellFormed() ? disk.realPath : rootPath;
    if (wanted !== current) attempt(() => process.chdir(wanted));
    current = wanted;
  };
}

/** The one timer of an idle Topaz: the clock, the mount table and the stamps. */
export function startHeartbeat(
  { store }: Session,
  folders: Folders,
  poller: Poller,
  announce: Announce,
): void {
  let volumes = volumePaths();
  setInterval(() => {
    store.set({ clock: formatClock(Date.now()) });
    void poller.beat();
    const [former, now] = [volumes, volumePaths()];
    volumes = now;
    const inserted = now.some((path) => !former.includes(path));
    const removed = former.some((path) => !now.includes(path));
    if (inserted || removed) folders.refresh();
    if (removed) announce('diskremoved');
    if (inserted) announce('diskinserted');
  }, beatInterval);
}
