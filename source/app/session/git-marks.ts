import { readGitStatus } from '../../actions/git-status.ts';
import { childPath, type Path } from '../../base/path.ts';
import { layoutOf } from '../state/layout.ts';
import type { State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Folders } from './folders.ts';
import type { Poller } from './poller.ts';
import { Throttle } from './throttle.ts';

interface Repository {
  /** Changes when one of its folders comes onto the screen, leaves it, or changes. */
  signature: string;
  readonly reading: Throttle;
  stop(): void;
}

/** Asks Git in the background about each repository that has a folder on the screen. */
export class GitMarks {
  private readonly repositories = new Map<Path, Repository>();
  private readonly store: Store<State>;
  private readonly folders: Folders;
  private readonly poller: Poller;

  constructor(store: Store<State>, folders: Folders, poller: Poller) {
    this.store = store;
    this.folders = folders;
    this.poller = poller;
  }

  follow(): void {
    const { state } = this.store;
    const signatures = new Map<Path, string>();
    for (const { pane } of state.settings.git ? layoutOf(state).panes : []) {
      const path = state.folders.get(pane.address)?.contents?.disk?.repository;
      const own = `${pane.address}\0${this.folders.revisionOf(pane.address)}\0`;
      if (path) signatures.set(path, (signatures.get(path) ?? '') + own);
    }
    for (const [path, repository] of this.repositories)
      if (!signatures.has(path)) repository.stop();
    for (const [path, signature] of signatures) {
      const repository = this.repositories.get(path) ?? this.start(path);
      if (repository.signature !== signature) repository.reading.request();
      repository.signature = signature;
    }
  }

  private start(path: Path): Repository {
    const stopped = new AbortController();
    const others = (): State['git'] =>
      new Map([...this.store.state.git].filter(([other]) => other !== path));
    const reading = new Throttle(700, async () => {
      const status = await readGitStatus(path, stopped.signal).catch(() => undefined);
      if (!stopped.signal.aborted)
        this.store.set({ git: new Map(others()).set(path, status ?? new Map()) });
    });
    // Staging, committing and switching branches all replace a file in this folder.
    const stopPolling = this.poller.watch(childPath(path, '.git'), '', () => reading.request());
    const stop = (): void => {
      stopped.abort();
      reading.stop();
      stopPolling();
      this.repositories.delete(path);
      this.store.set({ git: others() });
    };
    const repository = { signature: '', reading, stop };
    this.repositories.set(path, repository);
    return repository;
  }
}
