import { causeOf } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import type { Address } from '../places/address.ts';
import type { Session } from '../session/session.ts';
import { isReady } from '../state/rows.ts';
import { type Notice, withNotice } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import type { Invocation } from '../state/windows.ts';
import type { Context, Feature, View } from './command.ts';
import { findCommand, valuesFor } from './command-line.ts';

/** How long keys wait for a listing or a command before they are let past it. */
const patience = 300;

type Step = Invocation | (() => void);

/**
 * Runs commands in the order of their keys. What is typed ahead of a listing or a slow command
 * waits for it, but only briefly, so that Esc, Left and `q` work whatever the disk does.
 */
export class Runner {
  private readonly session: Session;
  private readonly features: readonly Feature[];
  private readonly view: View;
  private readonly queue: Step[] = [];
  /** What the step under way has asked for; it goes before the rest of the queue. */
  private followUps: Step[] = [];
  /** Commands that wait for the rows of this place. */
  private parked: { address: Address; invocations: Invocation[] } | undefined;
  private pending: AbortController | undefined;
  private hold: NodeJS.Timeout | undefined;
  private draining = false;

  constructor(session: Session, features: readonly Feature[], view: View) {
    this.session = session;
    this.features = features;
    this.view = view;
    session.store.subscribe(() => this.parked && queueMicrotask(() => this.unpark()));
  }

  /** A function is a step that decides what to run only when its turn has come. */
  add(step: Step): void {
    (this.draining ? this.followUps : this.queue).push(step);
    this.drain();
  }

  private drain(): void {
    if (this.draining) return;
    this.draining = true;
    while (!this.hold) {
      const step = this.queue.shift();
      if (!step) break;
      try {
        if (typeof step === 'function') step();
        else this.run(step);
      } catch (error) {
        this.report(error);
      }
      this.queue.unshift(...this.followUps.splice(0));
    }
    this.draining = false;
    if (!this.hold) this.session.terminal.keyboard.resume('busy');
  }

  private holdKeys(onImpatience: () => void = () => {}): void {
    this.session.terminal.keyboard.pause('busy');
    this.hold = setTimeout(() => {
      onImpatience();
      this.release();
    }, patience);
  }

  private release(): void {
    clearTimeout(this.hold);
    this.hold = undefined;
    this.drain();
  }

  private report(error: unknown): void {
    this.session.store.update((state) => withNotice(state, causeOf(error), 'error'));
  }

  private run(invocation: Invocation): void {
    const { state } = this.session.store;
    const { command } = findCommand(this.features, invocation[0]);
    const values = valuesFor(command, invocation);
    const interrupted = this.pending;
    this.pending = undefined;
    interrupted?.abort();
    if (command.dismisses) this.parked = undefined;
    if (command.dismisses && interrupted) return;
    const needsRows =
      command.needsRows === 'with-arguments' ? invocation.length > 1 : command.needsRows;
    if (needsRows && !isReady(state, focusedPane(state))) {
      if (!this.parked) this.holdKeys();
      this.parked ??= { address: focusedPane(state).address, invocations: [] };
      this.parked.invocations.push(invocation);
      return;
    }
    const controller = new AbortController();
    const { session, features, view } = this;
    const context: Context = {
      ...session,
      features,
      view,
      get signal() {
        return controller.signal;
      },
      next: (following) => {
        if (this.draining) this.followUps.push(following);
        else if (!controller.signal.aborted) this.queue.unshift(following);
      },
    };
    const result = command.run(context, values);
    if (result instanceof Promise) void this.attend(result, controller);
  }

  private async attend(work: Promise<void>, controller: AbortController): Promise<void> {
    const { store, terminal } = this.session;
    const waiting: Notice = {
      text: message('Waiting for the disk… Esc gives up'),
      level: 'information',
    };
    this.pending = controller;
    this.holdKeys(() => terminal.lent || store.set({ notice: store.state.notice ?? waiting }));
    await work.catch((error: unknown) => controller.signal.aborted || this.report(error));
    if (store.state.notice === waiting) store.set({ notice: undefined });
    if (this.pending !== controller) return;
    this.pending = undefined;
    this.release();
  }

  private unpark(): void {
    const { parked } = this;
    const { state } = this.session.store;
    const pane = focusedPane(state);
    if (!parked || (pane.address === parked.address && !isReady(state, pane))) return;
    this.parked = undefined;
    // Keys meant for a folder that the user has left, or that is gone, are dropped.
    if (pane.address === parked.address) this.queue.unshift(...parked.invocations);
    if (!this.pending) this.release();
  }
}
