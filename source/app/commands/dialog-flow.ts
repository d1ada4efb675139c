import { causeOf, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { text } from '../../base/value-kinds.ts';
import { notify } from '../state/state.ts';
import { type Context, command, optional, unlisted } from './command.ts';

let asking: DialogFlow | undefined;

/**
 * Work that opens windows along the way and goes on when they close. Keys wait while it works,
 * as for any command, and are let through whenever it is the user's turn.
 */
export class DialogFlow {
  readonly context: Context;
  /** When the key came that the flow is now acting on. */
  heldSince = 0;
  private answer: string | undefined;
  /** How many windows lie under the one that it shows. */
  private depth = 0;
  private releaseKeys = (): void => {};
  private readonly givenUp = new AbortController();

  private constructor(context: Context) {
    const { signal } = this.givenUp;
    const next: Context['next'] = (invocation) => {
      if (!signal.aborted) context.next(invocation);
    };
    this.context = { ...context, signal, next };
  }

  /** Returns what the command should return. */
  static run(context: Context, work: (flow: DialogFlow) => Promise<void>): Promise<void> {
    const flow = new DialogFlow(context);
    const held = flow.holdKeys(context);
    void work(flow)
      .catch((error: unknown) => {
        if (!flow.context.signal.aborted) notify(context.store, causeOf(error), 'error');
      })
      .finally(() => flow.releaseKeys());
    return held;
  }

  /** Opens a window, and gives what it passed to the `answer` command, if anything, when it closes. */
  async show(open: () => unknown): Promise<string | undefined> {
    const { store, signal } = this.context;
    // A window that opened this late would catch keys that are meant for something else.
    signal.throwIfAborted();
    const depth = store.state.windows.length;
    await open();
    this.depth = depth;
    const former = asking;
    asking = this;
    this.answer = undefined;
    const closed = store.until(({ windows }) => windows.length <= depth);
    this.releaseKeys();
    await closed;
    asking = former;
    return this.answer;
  }

  accept(context: Context, answer: string): Promise<void> {
    this.answer = answer;
    return this.holdKeys(context);
  }

  /** Makes keys wait for the flow, if any, whose window has just been closed without an answer. */
  static resume(context: Context): Promise<void> | undefined {
    const closed = asking && context.store.state.windows.length <= asking.depth;
    return closed ? asking?.holdKeys(context) : undefined;
  }

  /** To give up on the command that holds the keys is to give up on the flow. */
  private holdKeys({ signal }: Context): Promise<void> {
    signal.addEventListener('abort', () => this.givenUp.abort());
    this.heldSince = performance.now();
    return new Promise((resolve) => {
      this.releaseKeys = resolve;
    });
  }
}

/** Makes the `run` of a command that is one flow. */
export function inFlow<Values>(
  work: (flow: DialogFlow, values: Values) => Promise<void>,
): (context: Context, values: Values) => Promise<void> {
  return (context, values) => DialogFlow.run(context, (flow) => work(flow, values));
}

export const answer = command({
  name: 'answer',
  title: phrase('Answer a question'),
  listed: unlisted,
  parameters: { given: optional(text) },
  opensField: false,
  run(context, { given = '' }) {
    if (!asking) throw new Refusal(message('Nothing has been asked'));
    return asking.accept(context, given);
  },
});
