import { causeOf, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { text } from '../../base/value-kinds.ts';
import { withNotice } from '../../state/state.ts';
import { type Context, command, optional } from '../command.ts';

let asking: Errand | undefined;

/**
 * Work that opens windows along the way and goes on when they close. Keys wait while it works,
 * as for any command, and are let through whenever it is the user's turn.
 */
export class Errand {
  readonly context: Context;
  /** When the key came that the errand is now acting on. */
  heldSince = 0;
  private answer: string | undefined;
  private releaseKeys = (): void => {};

  private constructor(context: Context) {
    this.context = context;
  }

  /** Returns what the command should return. */
  static run(context: Context, work: (errand: Errand) => Promise<void>): Promise<void> {
    const errand = new Errand(context);
    const held = errand.holdKeys();
    void work(errand)
      .catch((error: unknown) => {
        if (!context.signal.aborted)
          context.store.update((state) => withNotice(state, causeOf(error), 'error'));
      })
      .finally(() => errand.releaseKeys());
    return held;
  }

  /** Opens a window, and gives what it passed to the `answer` command, if anything, when it closes. */
  async show(open: () => unknown): Promise<string | undefined> {
    const { store } = this.context;
    const depth = store.state.windows.length;
    await open();
    const former = asking;
    asking = this;
    this.answer = undefined;
    const closed = store.until(({ windows }) => windows.length <= depth);
    this.releaseKeys();
    await closed;
    asking = former;
    return this.answer;
  }

  accept(answer: string): Promise<void> {
    this.answer = answer;
    return this.holdKeys();
  }

  private holdKeys(): Promise<void> {
    this.heldSince = performance.now();
    return new Promise((resolve) => {
      this.releaseKeys = resolve;
    });
  }
}

export const answer = command({
  name: 'answer',
  title: phrase('Answer a question'),
  listed: () => false,
  parameters: { given: optional(text) },
  run(_, { given = '' }) {
    if (!asking) throw new Refusal(message('Nothing has been asked'));
    return asking.accept(given);
  },
});
