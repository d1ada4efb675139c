import { formatClock } from '../../base/format.ts';
import { shallowEqual } from '../../base/memo.ts';
import { type Path, rootPath } from '../../base/path.ts';
import type { EventClass } from '../../settings/keymap/vocabulary.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { features } from '../feature.ts';
import type { Run } from '../state/invocation.ts';
import { newPane, openTabAt } from '../state/navigation.ts';
import type { State } from '../state/state.ts';
import { Store } from '../state/store.ts';
import { addTab, selectTab } from '../state/tabs.ts';
import { followErrors } from './bell.ts';
import type { Configuration } from './configuration.ts';
import { followDeepScan } from './deep-scan.ts';
import { Folders } from './folders.ts';
import { GitMarks } from './git-marks.ts';
import { followVisits, loadHistory } from './history.ts';
import { followMarkedSize } from './marked-size.ts';
import { followConfigFiles, followWorkingFolder, startHeartbeat } from './outside.ts';
import { PictureFitter } from './pictures.ts';
import { Poller } from './poller.ts';
import { followPreviewPicture } from './preview-picture.ts';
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
  readonly run: Run;
  /** In place of what the features would begin with. */
  readonly state: Partial<State>;
}

function initialState(
  terminal: Terminal,
  configuration: Configuration,
  openings: readonly Opening[],
  given: Partial<State>,
): State {
  const own = {
    ...configuration.current,
    size: terminal.size(),
    clock: formatClock(Date.now()),
    hidden: false,
    interrupted: false,
    tabs: [
      { id: 1, parents: [], pane: newPane(rootPath), back: [], forward: [], marks: new Map() },
    ],
    activeTab: 1,
    split: undefined,
    windows: [],
    pendingKeys: [],
    notice: undefined,
    folders: new Map(),
    git: new Map(),
    examined: new Map(),
    preview: undefined,
    pictures: {},
    tiles: new Map(),
    ownOrder: undefined,
    ownLook: undefined,
    markedSize: undefined,
    cursors: new Map(),
    recentFolders: [],
    recentLines: {},
  } satisfies Partial<State>;
  const blank: State = Object.assign(own, ...features.map(({ state }) => state), given);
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
  state,
  ...parts
}: SessionOptions): Session {
  const { terminal, configuration } = parts;
  if (configuration.current.settings.sort === 'type') configuration.types();
  const store = new Store(initialState(terminal, configuration, openings, state));

  loadHistory(store);

  const poller = new Poller();
  const folders = new Folders(store, poller);
  const session = {
    ...parts,
    store,
    pictures: new PictureFitter(store, terminal),
    refresh: (address) => folders.refresh(address),
    reread: (address) => folders.reread(address),
    revisionOf: (address) => folders.revisionOf(address),
  } as Session;
  for (const { attach } of features) Object.assign(session, attach?.(session, run));
  const subscribers = [
    new RowKeeper(store),
    folders,
    new Previewer(store),
    new GitMarks(store, folders, poller),
  ];
  for (const subscriber of subscribers) store.subscribe(() => subscriber.follow());
  store.subscribe(followMarkedSize(store, folders));
  for (const { subscribers } of features)
    for (const subscriber of subscribers?.(session, run) ?? []) store.subscribe(subscriber);
  store.subscribe(() =>
    terminal.followPointer(features.some((own) => own.followsPointer?.(store.state))),
  );
  store.subscribe(followPreviewPicture(store, session.pictures));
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
  return session;
}
