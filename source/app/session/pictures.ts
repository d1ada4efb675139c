// Keeps the pictures in the store up to date.

import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { cachedPicture, fetchPicture, type Wanted } from '../../previews/pictures/client.ts';
import { type Abilities, bestProtocol, graphicsQuery, withReply } from '../../terminal/graphics.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import type { Page, Reader } from '../state/reader.ts';
import type { Decoded, Pictures, State } from '../state/state.ts';
import type { Store } from '../state/store.ts';

/** Files that follow each other faster than this are only being passed over. */
const passingTime = 90;
/** Small, since a sixel picture made for larger cells would spill over its neighbours. */
const leastCell = { width: 6, height: 12 };

const slowestAnswer = 2000;
const usualCell = { width: 10, height: 20 };

export class PictureSlot {
  private readonly store: Store<State>;
  private readonly name: keyof Pictures;
  private wanted: Wanted | undefined;
  private key = '';
  private work: AbortController | undefined;
  private lastMove = Number.NEGATIVE_INFINITY;

  constructor(store: Store<State>, name: keyof Pictures) {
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

/** Fits pictures to pages, in the best protocol that the terminal is known to have. */
export class PictureFitter {
  private readonly store: Store<State>;
  private readonly terminal: Terminal;
  private abilities: Abilities = { protocols: [] };
  private answered = false;
  private askedAt: State['size'] | undefined;

  constructor(store: Store<State>, terminal: Terminal) {
    this.store = store;
    this.terminal = terminal;
    terminal.on('reply', (reply) => {
      this.abilities = withReply(this.abilities, reply);
      if (this.answered && reply.about === 'attributes') this.tell();
    });
  }

  fitted(
    { settings, size }: State,
    reader: Reader | undefined,
    page: Page | undefined,
  ): Wanted | undefined {
    const version = reader?.excerpt.picture?.version;
    if (!version || !page || page.width < 1 || page.height < 1) return undefined;
    const { pictures } = settings;
    // Asked only now, since most runs show no picture, and again because a new size may be a new font.
    if (this.askedAt !== size && pictures !== 'blocks' && this.terminal.active) {
      this.askedAt = size;
      this.answered = false;
      this.terminal.ask(graphicsQuery(process.env));
      void this.terminal.awaitReplies(slowestAnswer).then(() => {
        this.answered = true;
        this.tell();
      });
    }
    const protocol = pictures === 'auto' ? bestProtocol(this.abilities, process.env) : pictures;
    const graphics =
      this.answered && protocol && protocol !== 'blocks'
        ? { protocol, cell: this.abilities.cell ?? (protocol === 'sixel' ? leastCell : usualCell) }
        : undefined;
    return {
      path: reader.path,
      version,
      graphics,
      view: { window: { width: page.width, height: 2 * page.height }, zoom: 'fit' },
    };
  }

  /** Makes the subscribers fit their pictures again. */
  private tell(): void {
    this.store.update((state) => ({ ...state }));
  }
}
