import { shallowEqual } from '../../base/memo.ts';
import type { Address } from '../../places/address.ts';
import { layoutOf, type PanePlacement } from '../state/layout.ts';
import { previewedPlace } from '../state/previewed.ts';
import { cursorEntry, nameOfRow } from '../state/rows.ts';
import type { Rows, State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { visibleTabs } from '../state/tabs.ts';
import { FolderTracker } from './folder-tracker.ts';
import type { Poller } from './poller.ts';

/** Rows beyond the visible ones that have details ready before they scroll in. */
const lookAhead = 8;

/** Each place on the screen, the most urgent first, and whether a pane shows it. */
function wantedPlaces(state: State): Map<Address, boolean> {
  const { panes, preview } = layoutOf(state);
  const shown = [...visibleTabs(state), ...panes.toReversed()].map(({ pane }) => pane.address);
  const wanted = new Map(shown.map((address) => [address, true]));
  const entry = preview && cursorEntry(state);
  const previewed = entry && previewedPlace(state, entry);
  if (previewed && !wanted.has(previewed)) wanted.set(previewed, false);
  return wanted;
}

function namesOf(rows: Rows | undefined, from: number, to: number): string[] {
  return Array.from({ length: to - from }, (_, row) => nameOfRow(rows, from + row) ?? []).flat();
}

/** Starts and stops a tracker for each place as it comes onto the screen and leaves it. */
export class Folders {
  private readonly trackers = new Map<Address, FolderTracker>();
  private readonly store: Store<State>;
  private readonly poller: Poller;
  private describedViews: unknown[] = [];

  constructor(store: Store<State>, poller: Poller) {
    this.store = store;
    this.poller = poller;
  }

  follow(): void {
    const wanted = wantedPlaces(this.store.state);
    for (const [address, tracker] of this.trackers) {
      if (wanted.has(address)) continue;
      tracker.stop();
      this.trackers.delete(address);
      const folders = new Map(this.store.state.folders);
      folders.delete(address);
      this.store.set({ folders });
    }
    for (const [address, inPane] of wanted) {
      const tracker =
        this.trackers.get(address) ?? new FolderTracker(address, this.store, this.poller);
      this.trackers.set(address, tracker);
      tracker.want(inPane);
    }
    this.describeVisible(layoutOf(this.store.state).panes.toReversed());
  }

  refresh(address?: Address): void {
    for (const [own, tracker] of this.trackers)
      if (!address || own === address) tracker.noteChange(true);
  }

  reread(address: Address): void {
    this.trackers.get(address)?.reread();
  }

  revisionOf(address: Address): number {
    return this.trackers.get(address)?.revision ?? 0;
  }

  private describeVisible(placements: readonly PanePlacement[]): void {
    const former = this.describedViews;
    this.describedViews = placements.map(({ pane: { address, rows }, top, shown }, index) => {
      const height = shown + 2;
      const tracker = this.trackers.get(address);
      const view = { tracker, revision: tracker?.revision, rows, top, height };
      if (shallowEqual(view, former[index])) return view;
      const around = (extra: number): string[] => namesOf(rows, top - extra, top + height + extra);
      tracker?.describe(around(lookAhead), () => around(height + lookAhead));
      return view;
    });
  }
}
