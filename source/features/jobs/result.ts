// Showing what a job has made, without moving the cursor under the user's hands.

import type { Context } from '../../app/commands/command.ts';
import { nameToward, pointAt, withRevealed } from '../../app/state/cursor.ts';
import { isReady, withSlip } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane, updateFocusedPane } from '../../app/state/tabs.ts';
import { isWithin, type Path, parentPath } from '../../base/path.ts';
import type { Outcome, Task } from '../../jobs/job.ts';
import { isPath } from '../../places/address.ts';
import { indexOfName } from '../../places/listing.ts';

/** A job that ends later than this after the keys were let go leaves the cursor alone. */
const longestDelay = 3000;

function isListed(state: State): boolean {
  const pane = focusedPane(state);
  return isReady(state, pane) && state.folders.get(pane.address)?.loading === undefined;
}

/** A job can be quicker than the first listing, without which nothing is known to be new. */
export async function awaitListing({ store, signal }: Context, task: Task): Promise<void> {
  const { address, rows } = focusedPane(store.state);
  const target = task.kind === 'create' ? task.path : 'destination' in task && task.destination;
  if (rows || !target || !isPath(address) || !isWithin(target, address)) return;
  await store.until((state) => isReady(state, focusedPane(state)));
  signal.throwIfAborted();
}

/** Takes the cursor to the entry that a job has added to the current folder. */
export class JobResult {
  private readonly context: Context;
  private readonly task: Task;
  private readonly start: State;
  private released: { readonly state: State; readonly time: number } | undefined;

  /** To be made before the job starts. */
  constructor(context: Context, task: Task) {
    this.context = context;
    this.task = task;
    this.start = context.store.state;
    if (context.remote) this.release();
  }

  /** Notes that keys no longer wait for the job. */
  release(): void {
    this.released ??= { state: this.context.store.state, time: performance.now() };
  }

  async show(outcome: Outcome | undefined): Promise<void> {
    const { store, reread } = this.context;
    const placed = outcome?.placed;
    if (!(placed || outcome?.changes) || !this.isAwaited()) return;
    reread(focusedPane(store.state).address);
    for (const step of [withRevealed, pointAt]) {
      await store.until(isListed);
      if (!this.isAwaited()) return;
      if (placed && this.isNew(placed)) store.update((state) => step(state, placed));
    }
    const former = this.released && focusedPane(this.released.state).cursorName;
    store.update((state) =>
      updateFocusedPane(state, (pane) => withSlip(pane, former, performance.now())),
    );
  }

  private isNew(placed: Path): boolean {
    const { state } = this.context.store;
    const { address } = focusedPane(this.start);
    const name = nameToward(state, placed);
    const folder = state.folders.get(address)?.contents?.disk?.realPath;
    const isEntry = parentPath(placed) === folder;
    const { task } = this;
    // The cursor stays on a renamed entry, even if that has replaced another.
    if (isEntry && task.kind === 'rename' && task.renames.length === 1) return true;
    // The trash may lie below this folder, and have been made just now.
    if (!isEntry && /^(trash|undo|redo)$/.test(task.kind)) return false;
    const before = focusedPane(this.start).rows?.listing;
    return name !== undefined && before !== undefined && indexOfName(before, name) < 0;
  }

  /** Whether the user is still where the job was started, and has done nothing since. */
  private isAwaited(): boolean {
    const { store, signal, terminal } = this.context;
    const { state } = store;
    const { start, released } = this;
    const pane = focusedPane(state);
    const stayed =
      state.activeTab === start.activeTab && pane.address === focusedPane(start).address;
    if (signal.aborted || !stayed) return false;
    return (
      !released ||
      (terminal.lastInput < released.time &&
        performance.now() - released.time < longestDelay &&
        state.windows.length + state.pendingKeys.length === 0 &&
        pane.cursorName === focusedPane(released.state).cursorName)
    );
  }
}
