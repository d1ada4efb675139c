// Keeps the pictures of the preview, the viewer and the magnifier up to date.

import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, Refusal } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { magnifierView } from '../../features/magnifier/geometry.ts';
import type { Decoded, PictureSlot } from '../../features/magnifier/state.ts';
import {
  cachedPicture,
  fetchPicture,
  type Wanted,
  warmDecoder,
} from '../../previews/pictures/client.ts';
import { type Abilities, bestProtocol, graphicsQuery, withReply } from '../../terminal/graphics.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { isPictureAt } from '../state/identity.ts';
import { previewPage, viewerPage } from '../state/pages.ts';
import type { Page, Reader } from '../state/reader.ts';
import type { Pane, State } from '../state/state.ts';
import type { Store } from '../state/store.ts';
import { focusedPane } from '../state/tabs.ts';

/** Files that follow each other faster than this are only being passed over. */
const passingTime = 90;
/** Small, since a sixel picture made for larger cells would spill over its neighbours. */
const leastCell = { width: 6, height: 12 };

const slowestAnswer = 2000;
const usualCell = { width: 10, height: 20 };

class Slot {
  private readonly store: Store<State>;
  private readonly name: PictureSlot;
  private wanted: Wanted | undefined;
  private key = '';
  private work: AbortController | undefined;
  private lastMove = Number.NEGATIVE_INFINITY;

  constructor(store: Store<State>, name: PictureSlot) {
    this.store = store;
    this.name = name;
  }

  /** Work on another file is cancelled. That on the same one is finished first, since the next view builds on it. */
  want(wanted: Wanted | undefined, revision = 0): void {
    const key = wanted ? JSON.stringify([wanted, revision]) : '';
    if (key === this.key) return;
    const moved = wanted?.path !== this.wanted?.path;
    [this.key, this.wanted] = [key, wanted];
    if (moved) this.work?.abort();
    if (moved) this.work = undefined;
    const picture = wanted && cachedPicture(wanted);
    if (!wanted || picture) this.show(wanted && picture && { path: wanted.path, picture });
    else if (!this.work) void this.fetch(moved);
  }

  private show(decoded: Decoded | undefined): void {
    const { pictures } = this.store.state;
    if (decoded !== pictures[this.name])
      this.store.set({ pictures: { ...pictures, [this.name]: decoded } });
  }

  private async fetch(moved: boolean): Promise<void> {
    const work = new AbortController();
    this.work = work;
    const passing = moved && performance.now() - this.lastMove < passingTime;
    if (moved) this.lastMove = performance.now();
    if (passing) await sleep(passingTime);
    for (let done = ''; done !== this.key && this.wanted && !work.signal.aborted; ) {
      const { wanted } = this;
      done = this.key;
      const outcome = await fetchPicture(wanted, work.signal, this.store.state.root).then(
        (picture) => ({ picture }),
        (error: unknown) => ({
          error:
            error instanceof Refusal ? causeOf(error) : message('The picture could not be decoded'),
        }),
      );
      if (!work.signal.aborted) this.show({ path: wanted.path, ...outcome });
    }
    if (this.work === work) this.work = undefined;
  }
}

export function followPictures(store: Store<State>, terminal: Terminal): () => void {
  const [preview, viewer, magnifier] = (['preview', 'viewer', 'magnifier'] as const).map(
    (name) => new Slot(store, name),
  );
  let abilities: Abilities = { protocols: [] };
  let answered = false;
  let askedAt: State['size'] | undefined;

  function fitted(
    { settings, size }: State,
    reader: Reader | undefined,
    page: Page | undefined,
  ): Wanted | undefined {
    const version = reader?.excerpt.picture?.version;
    if (!version || !page || page.width < 1 || page.height < 1) return undefined;
    const { pictures } = settings;
    // Asked only now, since most runs show no picture, and again because a new size may be a new font.
    if (askedAt !== size && pictures !== 'blocks' && terminal.active) {
      askedAt = size;
      answered = false;
      terminal.ask(graphicsQuery(process.env));
      void terminal.awaitReplies(slowestAnswer).then(() => {
        answered = true;
        follow();
      });
    }
    const protocol = pictures === 'auto' ? bestProtocol(abilities, process.env) : pictures;
    const graphics =
      answered && protocol && protocol !== 'blocks'
        ? { protocol, cell: abilities.cell ?? (protocol === 'sixel' ? leastCell : usualCell) }
        : undefined;
    return {
      path: reader.path,
      version,
      graphics,
      view: { window: { width: page.width, height: 2 * page.height }, zoom: 'fit' },
    };
  }

  const lookAhead = memoizeLast((pane: Pane, _types: State['types']): void => {
    const { state } = store;
    if (previewPage(state) && [0, 1].some((step) => isPictureAt(state, pane, pane.cursor + step)))
      warmDecoder();
  });

  function follow(): void {
    const { state } = store;
    const viewing = state.windows.findLast((window) => window.kind === 'viewer');
    const shown =
      state.preview?.kind === 'file' && !viewing && !state.magnifier?.fullScreen
        ? state.preview.reader
        : undefined;
    viewer?.want(viewing && fitted(state, viewing.reader, viewerPage(state)));
    const own = state.magnifier;
    if (!own?.path) magnifier?.want(undefined);
    else if (own.active && own.visible)
      magnifier?.want({ path: own.path, view: magnifierView(state, own) }, own.revision);
    preview?.want(shown && fitted(state, shown, previewPage(state)));
    lookAhead(focusedPane(state), state.types);
  }

  terminal.on('reply', (reply) => {
    abilities = withReply(abilities, reply);
    if (answered && reply.about === 'attributes') follow();
  });
  return follow;
}
