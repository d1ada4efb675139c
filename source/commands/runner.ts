import { causeOf } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Address } from '../places/address.ts';
import type { Session } from '../session/session.ts';
import { isReady } from '../state/rows.ts';
import { type Notice, withNotice } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import type { Invocation } from '../state/windows.ts';
import type { Command, Context, Feature, View } from './command.ts';
import { findCommand, valuesFor } from './command-line.ts';

/** For this long, keys typed ahead are not even read. */
const patience = 300;
/** After this long, a user who moves the cursor or leaves has given up on a slow command. */
const longWait = 1500;

/** What an input would run if its turn were now. */
export type Intent = Pick<Command, 'name' | 'needsRows' | 'opensField' | 'whileWaiting'>;

/** An input, whose meaning is decided only when its turn has come. */
export interface Input {
  act(): void;
  intent(): Intent | undefined;
}

type Step = Invocation | Input;

/** What the queue waits for: the rows of a place, or a command that has not finished. */
type Wait = ({ readonly rowsOf: Address } | { readonly command: AbortController }) & {
  timer?: NodeJS.Timeout;
  long?: boolean;
};

/**
 * Runs commands in the order of their keys. What is typed ahead of a listing or a slow command
 * waits for it, but a key that leaves (Esc, Left, `q`) goes first, whatever the disk does.
 */
export class Runner {
  private readonly session: Session;
  private readonly features: readonly Feature[];
  private readonly view: View;
  private queue: Step[] = [];
  /** What the step under way has asked for; it goes before the rest of the queue. */
  private followUps: Step[] = [];
  private wait: Wait | undefined;
  private draining = false;
  private readonly remote: boolean;
  private onIdle = (): void => {};
  private stopWatching = (): void => {};

  /** A `remote` one runs what another program has sent, and holds up no key. */
  constructor(session: Session, features: readonly Feature[], view: View, remote = false) {
    this.session = session;
    this.features = features;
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
    const { wait } = this;
    const urgency = wait && 'act' in step ? this.urgencyOf(step) : undefined;
    if (urgency) this.queue = [];
    const spent = urgency === 'dismisses' && wait && 'command' in wait;
    if (!spent) this.queue.push(step);
    if (urgency || this.onlyMovesWait()) this.endWait();
    else this.drain();
  }

  private intentOf(step: Step): Intent | undefined {
    return 'act' in step ? step.intent() : findCommand(this.features, step[0]).command;
  }

  private urgencyOf(input: Input): Intent['whileWaiting'] {
    const { whileWaiting: urgency, opensField } = input.intent() ?? {};
    // What is typed ahead counts on the command before it: a paste in the next tab, on the cut.
    const running = this.wait && 'command' in this.wait && !this.wait.long;
    if (running && (opensField || urgency === 'leaves')) return undefined;
    // After a key such as `/`, an `h` is text and does not mean "leave".
    const mayOpenField = (step: Step): boolean => {
      const intent = this.intentOf(step);
      return Boolean(intent?.opensField ?? ('act' in step && intent && intent.needsRows !== true));
    };
    return urgency === 'leaves' && this.queue.some(mayOpenField) ? undefined : urgency;
  }

  private onlyMovesWait(): boolean {
    const { wait, queue } = this;
    if (!wait?.long || queue.length === 0) return false;
    return queue.every((step) => this.intentOf(step)?.name === 'move');
  }

  private drain(): void {
    if (this.draining) return;
    this.draining = true;
    while (!this.wait) {
      const step = this.queue.shift();
      if (!step) break;
      try {
        if ('act' in step) step.act();
        else this.run(step);
      } catch (error) {
        this.report(error);
      }
      this.queue.unshift(...this.followUps.splice(0));
    }
    this.draining = false;
    if (this.wait) return;
    if (!this.remote) this.session.terminal.keyboard.resume('busy');
    this.onIdle();
  }

  private beginWait(wait: Wait, onImpatience?: () => void): void {
    const { keyboard } = this.session.terminal;
    this.wait = wait;
    if ('rowsOf' in wait)
      this.stopWatching = this.session.store.subscribe(() =>
        queueMicrotask(() => this.checkRows()),
      );
    if (this.remote) return;
    keyboard.pause('busy');
    wait.timer = setTimeout(() => {
      keyboard.resume('busy');
      onImpatience?.();
    }, patience);
  }

  /** Gives up on what is waited for, unless that has `finished`. */
  private endWait(finished = false): void {
    const { wait } = this;
    this.wait = undefined;
    clearTimeout(wait?.timer);
    this.stopWatching();
    if (wait && 'command' in wait && !finished) wait.command.abort();
    this.drain();
  }

  private report(error: unknown): void {
    this.session.store.update((state) => withNotice(state, causeOf(error), 'error'));
  }

  private run(invocation: Invocation): void {
    const { session, features, view } = this;
    const { state } = session.store;
    const { command } = findCommand(features, invocation[0]);
    const values = valuesFor(command, invocation);
    const needsRows =
      command.needsRows === 'with-arguments' ? invocation.length > 1 : command.needsRows;
    if (needsRows && !isReady(state, focusedPane(state))) {
      this.followUps.push(invocation);
      this.beginWait({ rowsOf: focusedPane(state).address });
      return;
    }
    const controller = new AbortController();
    const context: Context = {
      ...session,
      features,
      view,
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
    const result = command.run(context, values);
    if (result instanceof Promise) void this.attend(result, controller);
  }

  private async attend(work: Promise<void>, command: AbortController): Promise<void> {
    const { store, terminal } = this.session;
    const notice: Notice = {
      text: message('Waiting for the disk… Esc gives up'),
      level: 'progress',
    };
    const wait: Wait = { command };
    this.beginWait(wait, () => {
      if (!terminal.lent && !store.state.interrupted)
        store.set({ notice: store.state.notice ?? notice });
      wait.timer = setTimeout(() => {
        wait.long = true;
        const [first] = this.queue;
        if (this.onlyMovesWait() || (first && this.intentOf(first)?.whileWaiting)) this.endWait();
      }, longWait - patience);
    });
    await work.catch((error: unknown) => command.signal.aborted || this.report(error));
    if (store.state.notice?.level === 'progress') store.set({ notice: undefined });
    if (this.wait === wait) this.endWait(true);
  }

  private checkRows(): void {
    const { wait } = this;
    const { state } = this.session.store;
    const pane = focusedPane(state);
    if (!wait || !('rowsOf' in wait)) return;
    // Keys meant for a folder that has turned out to be gone are dropped.
    if (pane.address !== wait.rowsOf) this.queue = [];
    if (pane.address !== wait.rowsOf || isReady(state, pane)) this.endWait();
  }
}
