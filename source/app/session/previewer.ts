import { causeOf, errorCode } from '../../base/errors.ts';
import { shallowEqual } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { isFile } from '../../base/offline-path.ts';
import type { Address } from '../../places/address.ts';
import { describeKind } from '../../places/kind-names.ts';
import type { MenuEntry } from '../../places/listing.ts';
import { previewPage } from '../state/pages.ts';
import { awaitsLogin, previewedPlace } from '../state/previewed.ts';
import { type Page, scrollReader } from '../state/reader.ts';
import { cursorEntry, type Entry, sameSelection, selectRowsAtOnce } from '../state/rows.ts';
import type { Preview, State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { readAt, reread } from './reading.ts';

/** The former preview stays this long, so that a quick successor does not flicker. */
const lingerTime = 150;
const readingDelay = 3;

function note({ path, name }: Entry, text: string): Preview {
  return { kind: 'note', path, name, text };
}

function describeMenuEntry({ actions: [first] = [], detail = '' }: MenuEntry): string {
  return first?.run ?? first?.command ?? detail;
}

/** Keeps the preview on the entry under the cursor, and drops work for entries that it has left. */
export class Previewer {
  private readonly store: Store<State>;
  private subject: unknown;
  private version: string | undefined;
  private reading: AbortController | undefined;
  private delay: NodeJS.Timeout | undefined;
  private linger: NodeJS.Timeout | undefined;

  constructor(store: Store<State>) {
    this.store = store;
  }

  follow(): void {
    const { state } = this.store;
    const page = previewPage(state);
    const entry = page && cursorEntry(state);
    const place = entry && previewedPlace(state, entry);
    const isHeld = entry && awaitsLogin(state, entry);
    const subject = {
      place,
      isHeld,
      path: entry?.path,
      kind: entry?.kind,
      unpack: state.settings.unpack,
      ...page,
    };
    const version =
      entry?.details && [entry.details.modified, entry.details.size, entry.details.mode].join();
    const moved = !shallowEqual(subject, this.subject);
    const rewritten =
      this.version !== undefined && version !== undefined && version !== this.version;
    this.subject = subject;
    this.version = moved ? version : (version ?? this.version);
    if (moved) this.leave(entry);

    if (!entry) this.show(undefined);
    else if (isHeld) this.show(note(entry, message('On a server; opening it logs in')));
    else if (place) this.showFolder(entry, place);
    else if (entry.menuEntry && !isFile(entry.path))
      this.show(note(entry, entry.menuEntry.about ?? describeMenuEntry(entry.menuEntry)));
    else if (moved || rewritten) this.showFileSoon(entry, page);
  }

  private leave(next: Entry | undefined): void {
    this.reading?.abort();
    this.reading = undefined;
    clearTimeout(this.delay);
    clearTimeout(this.linger);
    if (next)
      this.linger = setTimeout(() => this.show(note(next, message('Reading…'))), lingerTime);
  }

  private show(preview: Preview | undefined): void {
    clearTimeout(this.linger);
    if (!shallowEqual(preview, this.store.state.preview)) this.store.set({ preview });
  }

  private showFolder(entry: Entry, place: Address): void {
    const { folders, preview, settings } = this.store.state;
    const { contents, error } = folders.get(place) ?? {};
    if (error !== undefined) this.show(note(entry, error));
    if (!contents) return;
    const { listing, partial } = contents;
    const selection = {
      listing,
      filter: '',
      showHidden: settings.show_hidden,
      revealed: undefined,
    };
    const same = preview?.kind === 'folder' && preview.path === entry.path ? preview : undefined;
    const rows =
      same && sameSelection(same.rows, selection) ? same.rows : selectRowsAtOnce(selection);
    this.show({
      kind: 'folder',
      path: entry.path,
      name: entry.name,
      rows,
      partial,
      top: same?.top ?? 0,
    });
  }

  /** The cursor is painted first, and a file that it only passes over is never opened. */
  private showFileSoon(entry: Entry, page: Page): void {
    clearTimeout(this.delay);
    this.delay = setTimeout(() => this.showFile(entry, page), readingDelay);
  }

  private async showFile(entry: Entry, page: Page): Promise<void> {
    const { path, name, kind } = entry;
    if (kind !== 'file' && kind !== 'link') {
      this.show(note(entry, describeKind(kind)));
      return;
    }
    this.reading?.abort();
    const controller = new AbortController();
    this.reading = controller;
    const reading = { store: this.store, signal: controller.signal, page };
    const { preview } = this.store.state;
    const scrolled = preview?.kind === 'file' && preview.path === path && preview.reader.line > 0;
    try {
      const reader = await (scrolled
        ? reread(reading, preview.reader)
        : readAt(reading, path, { position: 0, pages: 1 }));
      this.show({
        kind: 'file',
        path,
        name,
        reader: scrolled ? scrollReader(reader, 0, page) : reader,
      });
    } catch (error) {
      if (controller.signal.aborted) return;
      this.show(
        note(entry, errorCode(error) === 'EISDIR' ? describeKind('folder-link') : causeOf(error)),
      );
    } finally {
      if (this.reading === controller) this.reading = undefined;
    }
  }
}
