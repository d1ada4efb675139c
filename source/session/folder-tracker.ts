import { type FSWatcher, watch } from 'node:fs';
import { attempt, causeOf, errorCode, isMissing } from '../base/errors.ts';
import { shallowEqual } from '../base/memo.ts';
import { message } from '../base/messages.ts';
import { abbreviateHome, native, rootPath } from '../base/path.ts';
import { type Address, isLocal } from '../places/address.ts';
import { sameListing } from '../places/listing.ts';
import { localPlace } from '../places/local/local-place.ts';
import type { Contents, Described, ListRequest, Place } from '../places/place.ts';
import type { Order } from '../places/sort.ts';
import { startPlace } from '../places/start.ts';
import { retreatFrom } from '../state/navigation.ts';
import { type Folder, type State, withNotice } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import type { Poller } from './poller.ts';
import { Throttle } from './throttle.ts';

/** A preview reads no more of a folder than this. */
const previewLimit = 5000;
const mostDetails = 1500;

export function orderOf({ settings: { sort, sort_reverse, folders } }: State): Order {
  return { sort, sort_reverse, folders };
}

/** Keeps one place in the store up to date for as long as it is on the screen. */
export class FolderTracker {
  /** Counts the changes seen, for those who derive something from the folder. */
  revision = 0;
  private readonly address: Address;
  private readonly store: Store<State>;
  private readonly poller: Poller;
  private readonly ended = new AbortController();
  private readonly reloading = new Throttle(100, () => this.reload());
  private readonly described = new Set<string>();
  private request: ListRequest | undefined;
  private listing: AbortController | undefined;
  private entriesChanged = false;
  private watcher: FSWatcher | undefined;
  private stopPolling: (() => void) | undefined;

  constructor(address: Address, store: Store<State>, poller: Poller) {
    this.address = address;
    this.store = store;
    this.poller = poller;
  }

  /** Called on every update, with whether a pane shows the place or only the preview. */
  want(inPane: boolean): void {
    const order = orderOf(this.store.state);
    const former = this.request;
    const sameOrder = former !== undefined && shallowEqual(former.order, order);
    if (sameOrder && (former.limit === undefined) === inPane) return;
    const { contents, loading } = this.folder;
    const complete =
      sameOrder && contents && loading === undefined && !(inPane && contents.partial);
    this.request = { order, limit: inPane ? undefined : previewLimit };
    if (complete) {
      this.listing?.abort();
      this.watch(contents);
      return;
    }
    this.change({ loading: 0 });
    void this.list();
  }

  /** Fetches details for `nearby` names, if any of the `needed` ones lack them. */
  describe(needed: readonly string[], nearby: () => string[]): void {
    if (needed.every((name) => this.described.has(name))) return;
    const wanted = nearby();
    if (this.folder.details.size > mostDetails) this.forgetDetailsBut(wanted);
    const names = wanted.filter((name) => !this.described.has(name));
    for (const name of names) this.described.add(name);
    const merge = (found: Described): void =>
      this.change({ details: new Map([...this.folder.details, ...found]) });
    this.place()
      .describe(names, { signal: this.ended.signal, onProgress: merge })
      .catch(() => merge(new Map(names.map((name) => [name, null]))));
  }

  noteChange(entries: boolean): void {
    this.entriesChanged ||= entries;
    this.reloading.request();
  }

  stop(): void {
    this.ended.abort();
    this.listing?.abort();
    this.reloading.stop();
    this.unwatch();
  }

  private get folder(): Folder {
    return this.store.state.folders.get(this.address) ?? { details: new Map() };
  }

  private place(): Place {
    const { root, bookmarks } = this.store.state;
    return isLocal(this.address) ? localPlace(this.address, root) : startPlace(bookmarks);
  }

  private change(fields: Partial<Folder>): void {
    if (this.ended.signal.aborted) return;
    const folders = new Map(this.store.state.folders);
    this.store.set({ folders: folders.set(this.address, { ...this.folder, ...fields }) });
  }

  private forgetDetailsBut(kept: readonly string[]): void {
    const details = new Map([...this.folder.details].filter(([name]) => kept.includes(name)));
    for (const name of this.described) if (!details.has(name)) this.described.delete(name);
    this.change({ details });
  }

  private async reload(): Promise<void> {
    const measured = this.request?.order.sort === 'size' || this.request?.order.sort === 'date';
    if (this.folder.loading !== undefined) {
      this.reloading.request();
    } else if (this.entriesChanged || measured) {
      this.entriesChanged = false;
      await this.list();
    } else {
      this.renew({});
    }
  }

  /** The old details stay on the screen until the new ones come. */
  private renew(fields: Partial<Folder>): void {
    this.revision++;
    this.described.clear();
    this.change(fields);
  }

  private async list(): Promise<void> {
    if (!this.request) return;
    this.listing?.abort();
    const listing = new AbortController();
    this.listing = listing;
    const onProgress = (loading: number): void => {
      if (this.folder.loading !== undefined) this.change({ loading });
    };
    const outcome = await this.place()
      .list(this.request, { signal: listing.signal, onProgress })
      .then(
        (contents) => ({ contents }),
        (error: unknown) => ({ error }),
      );
    if (listing.signal.aborted) return;
    this.listing = undefined;
    if ('error' in outcome) {
      this.fail(outcome.error);
      return;
    }
    const [fresh, former] = [outcome.contents, this.folder.contents?.listing];
    const contents =
      former && sameListing(former, fresh.listing) ? { ...fresh, listing: former } : fresh;
    this.watch(contents);
    this.renew({ contents, error: undefined, loading: undefined });
  }

  private fail(error: unknown): void {
    const { address } = this;
    this.unwatch();
    if (isLocal(address))
      this.stopPolling = this.poller.watch(address, undefined, () => this.noteChange(true));
    this.renew({ contents: undefined, error: causeOf(error), loading: undefined });
    const isTop = address === (this.store.state.root ?? rootPath);
    if (!isMissing(error) || !isLocal(address) || isTop) return;
    this.store.update((state) => {
      const retreated = retreatFrom(state, address);
      // A file named in place of a folder is simply shown in its own folder.
      if (retreated === state || errorCode(error) === 'ENOTDIR') return retreated;
      return withNotice(
        retreated,
        message('{folder} no longer exists', { folder: abbreviateHome(address) }),
        'error',
      );
    });
  }

  private watch({ disk }: Contents): void {
    if (!disk || !isLocal(this.address)) return;
    const former = this.watcher;
    this.stopPolling?.();
    this.stopPolling = this.poller.watch(this.address, disk.stamp, () => this.noteChange(true));
    // Where the kernel has no watches left, or would have to ask a server, polling does the job.
    const announced = !disk.remote && this.request?.limit === undefined;
    const onEvent = (event: string): void => this.noteChange(event === 'rename');
    this.watcher = announced
      ? attempt(() =>
          watch(native(disk.realPath), onEvent).on('error', () => this.noteChange(true)),
        )
      : undefined;
    former?.close();
  }

  private unwatch(): void {
    this.watcher?.close();
    this.stopPolling?.();
  }
}
