import { formatClock } from '../../base/format.ts';
import { shallowEqual } from '../../base/memo.ts';
import { type Path, rootPath } from '../../base/path.ts';
import { Tiles } from '../../features/icons/tiles.ts';
import { startJobs } from '../../features/jobs/queue.ts';
import { followMagnifier } from '../../features/magnifier/subscribers.ts';
import { Resident } from '../../features/shell/resident.ts';
import { followIdleness, followPointer } from '../../features/start-menu/habits.ts';
import { followTools } from '../../features/start-menu/tools.ts';
import { followViewerSize } from '../../features/viewer/subscribers.ts';
import type { EventClass } from '../../settings/keymap/vocabulary.ts';
import { queries } from '../../terminal/modes.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import type { Configuration } from '../configuration/configuration.ts';
import { newPane, openTabAt } from '../state/navigation.ts';
import type { State } from '../state/state.ts';
import { Store } from '../state/store.ts';
import { addTab, selectTab } from '../state/tabs.ts';
import { followErrors } from './bell.ts';
import { followDeepScan } from './deep-scan.ts';
import { Folders } from './folders.ts';
import { GitMarks } from './git-marks.ts';
import { followVisits, loadBookmarks, loadHistory } from './history.ts';
import { followMarkedSize } from './marked-size.ts';
import { followConfigFiles, followWorkingFolder, startHeartbeat } from './outside.ts';
import { followPictures } from './pictures.ts';
import { Poller } from './poller.ts';
import { Previewer } from './previewer.ts';
import { reconfigure, withProblemNotice } from './reconfigure.ts';
import { RowKeeper } from './row-keeper.ts';
import type { Session } from './session.ts';

export interface Opening {
  readonly path: Path;
  readonly isFolder: boolean;
}

export interface SessionOptions
  extends Pick<Session, 'terminal' | 'configuration' | 'choosing' | 'quit'> {
  /** One tab each. */
  readonly openings: readonly Opening[];
  /** Told of events that keys can be bound to. */
  announce(event: EventClass): void;
  run(line: string): void;
  /** Makes Topaz a popup over this shell. */
  readonly shell?: { readonly program: string; readonly folder: Path } | undefined;
}

function initialState(
  terminal: Terminal,
  configuration: Configuration,
  openings: readonly Opening[],
  resident: boolean,
): State {
  const blank: State = {
    ...configuration.current,
    size: terminal.size(),
    clock: formatClock(Date.now()),
    resident,
    hidden: false,
    interrupted: false,
    shellScreen: undefined,
    tools: new Map(),
    tabs: [
      { id: 1, parents: [], pane: newPane(rootPath), back: [], forward: [], marks: new Map() },
    ],
    activeTab: 1,
    split: undefined,
    windows: [],
    preferences: undefined,
    aside: [],
    pendingKeys: [],
    notice: undefined,
    folders: new Map(),
    git: new Map(),
    examined: new Map(),
    preview: undefined,
    pictures: {},
    magnifier: undefined,
    tiles: new Map(),
    ownOrder: undefined,
    ownLook: undefined,
    markedSize: undefined,
    searches: [],
    jobs: [],
    held: undefined,
    drag: undefined,
    cursors: new Map(),
    bookmarks: [],
    recentFolders: [],
    recentLines: {},
  };
  const opened = openings.reduce(
    (state, { path, isFolder }, index) =>
      openTabAt(index > 0 ? addTab(state) : state, path, isFolder),
    blank,
  );
  return withProblemNotice(selectTab(opened, 1));
}

/** Builds the store and sets the background work going that keeps it true. */
export function startSession({
  openings,
  announce,
  run,
  shell,
  ...parts
}: SessionOptions): Session {
  const { terminal, configuration } = parts;
  if (configuration.current.settings.sort === 'type') configuration.types();
  const store = new Store(initialState(terminal, configuration, openings, shell !== undefined));
  loadBookmarks(store);
  loadHistory(store);

  const poller = new Poller();
  const folders = new Folders(store, poller);
  const refresh: Session['refresh'] = (address) => folders.refresh(address);
  const session: Session = {
    ...parts,
    store,
    refresh,
    reread: (address) => folders.reread(address),
    jobs: startJobs(store, refresh),
    resident: new Resident(store, terminal, run),
  };
  const followers = [
    new RowKeeper(store),
    folders,
    new Previewer(store),
    new Tiles(store, folders, configuration),
    new GitMarks(store, folders, poller),
  ];
  for (const follower of followers) store.subscribe(() => follower.follow());
  store.subscribe(followMarkedSize(store, folders));
  store.subscribe(followViewerSize(store));
  store.subscribe(followMagnifier(store));
  store.subscribe(followPointer(store, terminal));
  store.subscribe(followIdleness(session, run));
  store.subscribe(followTools(store));
  store.subscribe(followPictures(store, terminal));
  store.subscribe(followDeepScan(store));
  store.subscribe(followVisits(store));
  store.subscribe(followErrors(session));
  store.subscribe(followWorkingFolder(session));
  store.subscribe(followConfigFiles(session, poller, announce));
  startHeartbeat(session, folders, poller, announce);

  terminal.on('reset', () => {
    const size = terminal.size();
    if (!shallowEqual(size, store.state.size)) store.set({ size });
  });
  terminal.on('reply', (reply) => {
    if (reply.about === 'background') store.set(configuration.noteBackground(reply.color));
  });
  reconfigure(session, configuration.current);
  if (shell) session.resident.start(shell.program, shell.folder);
  else terminal.enter();
  if (store.state.theme.display.depth !== 'none') terminal.ask(queries.background, 'now');
  return session;
}
