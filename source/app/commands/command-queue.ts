import { causeOf } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import type { Address } from '../../places/address.ts';
import { windowType } from '../feature.ts';
import type { Session } from '../session/session.ts';
import type { Invocation } from '../state/invocation.ts';
import { type Notice, notify } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import type { Callback, Context, View } from './command.ts';
import { findCommand, valuesFor } from './command-line.ts';
import { intentOf } from './intent.ts';
import { hasRows } from './targets.ts';
import {
  findWayOut,
  type Input,
  type Intent,
  isWayOut,
  leavesAnyway,
  type Reading,
  readQueue,
  typingPause,
} from './type-ahead.ts';

/** For this long, keys typed ahead are not even read. */
const timeoutMs = 300;
/** After this long, a user who only moves the cursor or leaves has given up. */
const longWait = 2000;

type Step = Invocation | Callback | Input;

/**
 * What the queue waits for: the rows of a place, a command that has not finished, or the last of
 * the keys that were meant for one that has failed.
 */
type Wait = (
  | { readonly rowsOf: Address }
  | { readonly command: AbortController }
  | { readonly failed: true }
) & {
  readonly intent: Intent;
  timer?: NodeJS.Timeout;
  /** Every key that was typed before the user could know of the wait has been read. */
  caughtUp?: boolean;
  long?: boolean;
};

/**
 * Runs commands in the order of their keys. What is typed ahead of a listing or a slow command
 * waits for it, however long, and is dropped if that fails or is given up.
 */
export class CommandQueue {
  private readonly session: Session;
  private readonly view: View;
  private queue: Step[] = [];
  /** What the step under way has asked for; it goes before the rest of the queue. */
  private followUps: Step[] = [];
  private wait: Wait | undefined;
  /** The command that has waited for the rows, and is about to run. */
  private delayed: Step | undefined;
  private draining = false;
  private readonly remote: boolean;
  private onIdle = (): void => {};
  private stopWatching = (): void => {};

  /** A `remote` one runs what another program has sent, and holds up no key. */
  constructor(session: Session, view: View, remote = false) {
    this.session = session;
    this.view = view;
    this.remote = remote;
  }

  /** Resolves when the command, and all that follow from it, are done or wait for the user. */
  complete(invocation: Invocation): Promise<void> {
    return new Promise((resolve) => {
      this.onIdle = resolve;
      this.add(invocation);
    });
  }

  add(step: Step): void {
    if (this.draining) {
      this.followUps.push(step);
      return;
    }
    this.queue.push(step);
    if (!this.wait) this.drain();
    else if ('act' in step && step.inField() !== 'nothing') this.consider(this.wait, step);
  }

  dropKeys(): void {
    this.queue = this.queue.filter((step) => !('act' in step));
  }

  private intentOf(step: Invocation | Callback): Intent {
    return typeof step === 'function' ? {} : intentOf(this.session.store.state, step);
  }

  private read({ intent }: Wait): Reading[] {
    const steps = this.queue.map((step) => ('act' in step ? step : this.intentOf(step)));
    return readQueue(intent, steps, this.session.store.state.pendingKeys);
  }

  /** Ends the wait at once for a key that leaves no doubt. Any other must stand the next pause. */
  private consider(wait: Wait, input: Input): void {
    if (wait.long) this.reviewAfter(wait, typingPause);
    if ('failed' in wait) {
      if (wait.caughtUp && input.inField() !== 'edits') this.dropTypeAhead(wait);
      return;
    }
    // A key that is held down must not make the whole queue be read again and again.
    const alone = input.intent([]);
    if (!Array.isArray(alone) && alone.moves) return;
    const readings = this.read(wait);
    const last = readings.pop();
    if (last?.input !== input || !last.whileWaiting) return;
    const onlyMoves = readings.every(({ moves }) => moves);
    const offered = wait.caughtUp && this.session.store.state.notice?.level === 'progress';
    const givesUp =
      ('rowsOf' in wait && onlyMoves) ||
      (leavesAnyway(last) && (wait.long || (offered && last.whileWaiting === 'dismisses'))) ||
      // What follows `c` or `:` goes to a field in any case.
      (wait.long && onlyMoves && last.afterPause && last.opensField);
    if (givesUp) this.giveUp(wait, last);
  }

  private reviewAfter(wait: Wait, delay: number): void {
    clearTimeout(wait.timer);
    // Timers run before reads, so after a busy moment more keys may be there, still unread.
    const timer = setTimeout(
      () => setImmediate(() => this.wait === wait && wait.timer === timer && this.review(wait)),
      delay,
    );
    wait.timer = timer;
  }

  private review(wait: Wait): void {
    const { store, terminal } = this.session;
    wait.long = true;
    if (terminal.lent || (store.state.interrupted && !('failed' in wait))) this.dropKeys();
    const remaining = terminal.lastInput + typingPause - performance.now();
    if (remaining > 0) this.reviewAfter(wait, remaining);
    else if ('failed' in wait) this.dropTypeAhead(wait);
    else {
      const wayOut = findWayOut(this.read(wait), 'rowsOf' in wait);
      if (wayOut) this.giveUp(wait, wayOut);
    }
  }

  /** What came before the way out counted on what is given up, and goes with it. */
  private giveUp(wait: Wait, { index, input, whileWaiting }: Reading): void {
    const spent = 'command' in wait && whileWaiting === 'dismisses' && input;
    this.queue = this.queue.slice(spent ? this.queue.indexOf(input) + 1 : index);
    if ('command' in wait) wait.command.abort();
    this.endWait();
  }

  private drain(): void {
    if (this.draining) return;
    this.draining = true;
    while (!this.wait) {
      const step = this.queue.shift();
      if (!step) break;
      try {
        if ('act' in step) step.act();
        else if (typeof step === 'function') this.call(step, step);
        else this.run(step);
      } catch (error) {
        this.report(error);
        const intent = 'act' in step ? {} : this.intentOf(step);
        if (intent.opensField || step === this.delayed) this.fail(intent);
      }
      this.queue.unshift(...this.followUps.splice(0));
    }
    this.draining = false;
    if (this.wait) return;
    if (!this.remote) this.session.terminal.keyboard.resume('busy');
    this.onIdle();
  }

  private beginWait(wait: Wait): void {
    this.wait = wait;
    if (this.remote) return;
    this.session.terminal.keyboard.pause('busy');
    wait.timer = setTimeout(() => void this.announce(wait), timeoutMs);
  }

  private async announce(wait: Wait): Promise<void> {
    const { store, terminal } = this.session;
    this.reviewAfter(wait, longWait - timeoutMs);
    await this.catchUp(wait);
    if (this.wait !== wait || terminal.lent || store.state.interrupted) return;
    const text = message('Waiting for the disk… Esc gives up');
    store.set({ notice: store.state.notice ?? { text, level: 'progress' } });
  }

  private async catchUp(wait: Wait): Promise<void> {
    const { terminal } = this.session;
    terminal.keyboard.resume('busy');
    if (!terminal.lent) await terminal.catchUp();
    wait.caughtUp = true;
  }

  private stopWaiting(): void {
    clearTimeout(this.wait?.timer);
    this.wait = undefined;
    this.stopWatching();
    const { store } = this.session;
    if (store.state.notice?.level === 'progress') store.set({ notice: undefined });
  }

  private endWait(): void {
    this.stopWaiting();
    this.drain();
  }

  /** Text for a field that has not opened must not run as commands, nor must its unread rest. */
  private fail(intent: Intent): void {
    const { state } = this.session.store;
    const { onText, take } = windowType(state.windows.at(-1));
    if (this.remote || onText || take) return;
    const wait: Wait = { failed: true, intent };
    this.wait = wait;
    void this.catchUp(wait).then(() => {
      if (this.wait !== wait) return;
      const last = this.read(wait).findLast(({ input }) => input);
      if (last?.input?.inField() === 'edits') this.review(wait);
      else this.dropTypeAhead(wait);
    });
  }

  private dropTypeAhead(wait: Wait): void {
    if (!this.read(wait).every((own) => !own.input || isWayOut(own))) this.dropKeys();
    this.endWait();
  }

  private report(error: unknown): void {
    notify(this.session.store, causeOf(error), 'error');
  }

  private run(invocation: Invocation): void {
    const { session } = this;
    const { state } = session.store;
    const { command } = findCommand(invocation[0]);
    const values = valuesFor(command, invocation);
    const needsRows =
      command.needsRows === 'with-arguments' ? invocation.length > 1 : command.needsRows;
    if (needsRows && !hasRows(state)) {
      this.followUps.push(invocation);
      this.delayed = invocation;
      this.stopWatching = session.store.subscribe(() => queueMicrotask(() => this.checkRows()));
      this.beginWait({ rowsOf: focusedPane(state).address, intent: {} });
      return;
    }
    this.call((context) => command.run(context, values), invocation);
  }

  private call(work: Callback, step: Invocation | Callback): void {
    const controller = new AbortController();
    const context: Context = {
      ...this.session,
      view: this.view,
      remote: this.remote,
      // Most commands never ask for it, and a signal is costly to make.
      get signal() {
        return controller.signal;
      },
      next: (following) => {
        if (this.draining) this.followUps.push(following);
        else if (!controller.signal.aborted) {
          this.queue.unshift(following);
          this.drain();
        }
      },
    };
    const result = work(context);
    if (result instanceof Promise) void this.attend(result, controller, this.intentOf(step));
  }

  private async attend(
    work: Promise<void>,
    command: AbortController,
    intent: Intent,
  ): Promise<void> {
    const { store } = this.session;
    const wait: Wait = { command, intent };
    // Keys that follow an error which has been drawn may be the user's reply to it.
    let drawn: Notice | undefined = store.state.notice;
    this.stopWatching = store.subscribe(() => {
      const { notice } = store.state;
      if (notice?.level === 'error')
        setImmediate(() => {
          drawn = notice;
        });
    });
    this.beginWait(wait);
    await work.catch((error: unknown) => command.signal.aborted || this.report(error));
    if (this.wait !== wait) return;
    this.stopWaiting();
    const { notice } = store.state;
    if (notice?.level === 'error' && notice !== drawn) this.fail(intent);
    this.drain();
  }

  private checkRows(): void {
    const { wait } = this;
    const { state } = this.session.store;
    const pane = focusedPane(state);
    if (!wait || !('rowsOf' in wait)) return;
    if (pane.address === wait.rowsOf) {
      if (hasRows(state)) this.endWait();
      return;
    }
    // Keys meant for a folder that has turned out to be gone are dropped.
    const opensField = this.read(wait).some((own) => own.opensField);
    this.queue = this.queue.filter((step) => 'act' in step);
    this.stopWaiting();
    this.fail({ opensField });
    if (!this.wait) this.queue = [];
    this.drain();
  }
}
