import { causeOf, errorCode, isMissing } from '../../base/errors.ts';
import { shallowEqual } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, rootPath } from '../../base/path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { type Address, isPath } from '../../places/address.ts';
import { sameListing } from '../../places/listing.ts';
import type { Contents, Described, ListRequest, Place } from '../../places/place.ts';
import { findRenames, type Renames } from '../../places/renames.ts';
import type { Order } from '../../places/sort.ts';
import type { Work } from '../../workers/protocol.ts';
import { relocate, retreatFrom } from '../state/navigation.ts';
import { followRenames } from '../state/renames.ts';
import { viewFromStart } from '../state/rows.ts';
import { type Folder, type State, withNotice } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { watchFolder } from './folder-watch.ts';
import { placeAt } from './place-at.ts';
import type { Poller } from './poller.ts';
import { Throttle } from './throttle.ts';

/** A preview reads no more of a folder than this. */
const previewLimit = 5000;
const mostDetails = 1500;
const slowTime = 400;
/** To begin a watch the kernel visits every entry, which holds up the keys for 70 ms a million. */
const mostWatched = 250_000;

export function orderOf({ settings: { sort, sort_reverse, folders }, types }: State): Order {
  return { sort, sort_reverse, folders, types: sort === 'type' ? types?.types : undefined };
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
  private stopsWatching: (() => void)[] = [];

  constructor(address: Address, store: Store<State>, poller: Poller) {
    this.address = address;
    this.store = store;
    this.poller = poller;
  }

  /** Called on every update, with whether a pane shows the place or only the preview. */
  want(inPane: boolean): void {
    const { settings, ownOrder } = this.store.state;
    const order = orderOf(this.store.state);
    const extent = ownOrder === this.address ? 'unsorted' : 'whole';
    const views = settings.folder_views ? extent : undefined;
    const hidesIcons = settings.hide_icons;
    const view = viewFromStart(this.store.state, this.address);
    const former = this.request;
    const sameOrder =
      former !== undefined &&
      shallowEqual(former.order, order) &&
      former.views === views &&
      shallowEqual(former.view, view) &&
      former.hidesIcons === hidesIcons;
    if (sameOrder && (former.limit === undefined) === inPane) return;
    const { contents, loading } = this.folder;
    const complete =
      sameOrder && contents && loading === undefined && !(inPane && contents.partial);
    this.request = { order, views, view, hidesIcons, limit: inPane ? undefined : previewLimit };
    if (complete) {
      this.listing?.abort();
      this.watch(contents);
      return;
    }
    this.reread();
  }

  reread(): void {
    this.reloading.stop();
    this.change({ loading: 0, slow: false });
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
    for (const stop of this.stopsWatching) stop();
  }

  private get folder(): Folder {
    return this.store.state.folders.get(this.address) ?? { details: new Map() };
  }

  private place(): Place {
    return placeAt(this.address, this.store.state);
  }

  private change(fields: Partial<Folder>, also = (state: State): State => state): void {
    if (this.ended.signal.aborted) return;
    const folders = new Map(this.store.state.folders);
    folders.set(this.address, { ...this.folder, ...fields });
    this.store.update((state) => also({ ...state, folders }));
  }

  private forgetDetailsBut(kept: readonly string[]): void {
    const details = new Map([...this.folder.details].filter(([name]) => kept.includes(name)));
    for (const name of this.described) if (!details.has(name)) this.described.delete(name);
    this.change({ details });
  }

  private async reload(): Promise<void> {
    const sort = this.folder.contents?.view?.sort ?? this.request?.order.sort;
    const measured = sort === 'size' || sort === 'date' || this.request?.order.sort !== sort;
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
  private renew(fields: Partial<Folder>, also?: (state: State) => State): void {
    this.revision++;
    this.described.clear();
    this.change(fields, also);
  }

  private async list(): Promise<void> {
    if (!this.request) return;
    this.listing?.abort();
    const listing = new AbortController();
    this.listing = listing;
    const onProgress = (loading: number): void => {
      if (this.folder.loading !== undefined) this.change({ loading });
    };
    const timer =
      this.folder.loading === undefined
        ? undefined
        : setTimeout(() => this.change({ slow: true }), slowTime);
    const outcome = await this.read(this.request, { signal: listing.signal, onProgress }).catch(
      (error: unknown) => ({ error }),
    );
    clearTimeout(timer);
    if (listing.signal.aborted) return;
    this.listing = undefined;
    if ('error' in outcome) {
      this.fail(outcome.error);
      return;
    }
    const { contents, renames } = outcome;
    const { address } = this;
    const { at } = contents;
    if (at && at !== address) this.store.update((state) => relocate(state, address, at));
    this.watch(contents);
    this.renew({ contents, error: undefined, loading: undefined, slow: false }, (state) =>
      isPath(address) ? followRenames(state, address, contents.listing, renames) : state,
    );
  }

  /** An unchanged listing keeps its identity, so that nothing derived from it is made again. */
  private async read(
    request: ListRequest,
    work: Work<number> & { signal: AbortSignal },
  ): Promise<{ contents: Contents; renames: Renames }> {
    const contents = await this.place().list(request, work);
    const { contents: former, details: known } = this.folder;
    const [before, after] = [former?.listing, contents.listing];
    if (!before || sameListing(before, after))
      return { contents: { ...contents, listing: before ?? after }, renames: new Map() };
    if (!contents.disk) return { contents, renames: new Map() };
    return {
      contents,
      renames: await findRenames(this.place(), { before, after, known }, work.signal),
    };
  }

  private fail(error: unknown): void {
    const { address } = this;
    this.watch(undefined);
    const cause = causeOf(error);
    const text =
      errorCode(error) === 'ECONNRESET'
        ? message('{cause}. Ctrl-L tries again', { cause: cause.replace(/\.$/, '') })
        : cause;
    this.renew({ contents: undefined, error: text, loading: undefined, slow: false });
    const isTop = address === (this.store.state.root ?? rootPath);
    if (!isMissing(error) || !isPath(address) || isTop) return;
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

  private watch(contents: Contents | undefined): void {
    const { address: path, poller } = this;
    const former = this.stopsWatching;
    const onChange = (entries = true): void => this.noteChange(entries);
    const closely =
      this.request?.limit === undefined && (contents?.listing.length ?? 0) <= mostWatched;
    this.stopsWatching =
      isPath(path) && isNative(path)
        ? [watchFolder(poller, { path, disk: contents?.disk, closely, onChange })]
        : Array.from(contents?.sources ?? [], ([source, stamp]) =>
            poller.watch(source, stamp, onChange),
          );
    for (const stop of former) stop();
  }
}
