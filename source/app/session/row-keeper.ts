import { trashAddress } from '../../places/address.ts';
import { pageHeight } from '../state/layout.ts';
import { carryMarks } from '../state/marks.ts';
import {
  type Selection,
  sameSelection,
  selectionFor,
  selectRows,
  withRows,
  withSlip,
} from '../state/rows.ts';
import type { Pane, Rows, State, Tab } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { panesOf, updateTab, visibleTabs } from '../state/tabs.ts';

/** Milliseconds of filtering between looks at the keyboard. */
const slice = 5;

/** Runs a generator until it ends or its slice of time is used up. */
export function advance<Result>(steps: Generator<void, Result>): Result | undefined {
  const deadline = performance.now() + slice;
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (performance.now() > deadline) return undefined;
  }
}

function renewed(state: State, former: Pane, rows: Rows): Pane {
  const pane = withRows(former, rows, pageHeight(state));
  const byItself = former.rows !== undefined && former.rows.listing !== rows.listing;
  return byItself && pane.cursorName !== former.cursorName
    ? withSlip(pane, former.cursorName, performance.now())
    : pane;
}

function withPane(state: State, tab: Tab, former: Pane, rows: Rows | undefined): State {
  const pane = rows ? renewed(state, former, rows) : { ...former, rows };
  const swap = (other: Pane): Pane => (other === former ? pane : other);
  const change = (current: Tab): Tab => {
    const swapped = { ...current, parents: current.parents.map(swap), pane: swap(current.pane) };
    // In the trash, a name may pass to another item when one comes or goes.
    if (
      pane.address === trashAddress &&
      rows?.listing !== current.marks.get(trashAddress)?.listing
    ) {
      return {
        ...swapped,
        marks: new Map([...swapped.marks].filter(([place]) => place !== trashAddress)),
      };
    }
    return rows ? carryMarks(swapped, pane.address, rows.listing, former.rows?.listing) : swapped;
  };
  return updateTab(state, change, tab.id);
}

interface Filtering {
  readonly selection: Selection;
  readonly steps: Generator<void, Rows>;
}

/** Keeps each pane's rows in step with its folder, its filter and the hidden-files setting. */
export class RowKeeper {
  private readonly store: Store<State>;
  private jobs: Filtering[] = [];
  private resting = false;

  constructor(store: Store<State>) {
    this.store = store;
  }

  follow(): void {
    const former = this.jobs;
    this.jobs = [];
    for (const tab of visibleTabs(this.store.state)) {
      for (const pane of panesOf(tab)) this.keep(tab, pane, former);
    }
    if (this.jobs.length === 0 || this.resting) return;
    this.resting = true;
    setImmediate(() => {
      this.resting = false;
      this.follow();
    });
  }

  private keep(tab: Tab, pane: Pane, unfinished: readonly Filtering[]): void {
    const { store } = this;
    const selection = selectionFor(store.state, pane);
    if (!selection) {
      const failed = store.state.folders.get(pane.address)?.error !== undefined;
      if (failed && pane.rows) store.update((state) => withPane(state, tab, pane, undefined));
      return;
    }
    if (sameSelection(pane.rows, selection)) return;
    const begun = unfinished.find((job) => sameSelection(job.selection, selection));
    const job = begun ?? { selection, steps: selectRows(selection) };
    const rows = begun && this.resting ? undefined : advance(job.steps);
    if (rows) store.update((state) => withPane(state, tab, pane, rows));
    else this.jobs.push(job);
  }
}
