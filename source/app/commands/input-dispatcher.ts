import { message } from '../../base/messages.ts';
import { byPriority, passDown } from '../../settings/keymap/chain.ts';
import type { Stroke } from '../../settings/keymap/description.ts';
import { writtenStroke } from '../../settings/keymap/editing.ts';
import { strokeLabel } from '../../settings/keymap/labels.ts';
import { type EventClass, mouseKeys } from '../../settings/keymap/vocabulary.ts';
import {
  type KeyInput,
  type MouseInput,
  qualifierKey,
  type UserInput,
} from '../../terminal/input.ts';
import { firstAnswer, windowType } from '../feature.ts';
import type { Session } from '../session/session.ts';
import type { Invocation } from '../state/invocation.ts';
import { notify } from '../state/state.ts';
import { closeWindow, topWindow } from '../state/windows.ts';
import { activeChain, fieldChain } from './chain.ts';
import type { Callback, PasteInput, View } from './command.ts';
import { parseLine } from './command-line.ts';
import { CommandQueue } from './command-queue.ts';
import { intentOf } from './intent.ts';
import type { Input, Intent } from './type-ahead.ts';

const noKeys: readonly Stroke[] = [];

/** Passes input down the chain of commodities, and runs the command of the one that takes it. */
export class InputDispatcher {
  private readonly session: Session;
  private readonly view: View;
  private readonly queues: { readonly usual: CommandQueue; readonly aside: CommandQueue };

  constructor(session: Session, view: View) {
    this.session = session;
    this.view = view;
    this.queues = {
      usual: new CommandQueue(session, view),
      aside: new CommandQueue(session, view),
    };
  }

  /** An answer must not queue behind the command that waits for it. */
  private get queue(): CommandQueue {
    return this.session.store.state.interrupted ? this.queues.aside : this.queues.usual;
  }

  run(step: Invocation | Callback): void {
    this.queue.add(step);
  }

  receive(input: UserInput): void {
    const { store, terminal } = this.session;
    if (terminal.lent) return;
    // What was typed ahead of such a question may be a password.
    if (store.state.interrupted) this.queues.usual.dropKeys();
    const time = performance.now();
    const act = (): void => {
      // What was typed ahead of the shell or an editor was meant for that.
      if (store.state.hidden || terminal.lentWithin(performance.now() - time)) return;
      if (input.kind === 'key') this.key(input);
      else if (input.kind === 'mouse') this.mouse(input);
      else this.paste(input);
    };
    this.queue.add({
      time,
      act,
      inField: () => this.useInField(input),
      intent: (pending) => this.intentOf(input, pending),
    });
  }

  /** Disks and reloads are no input to a window, so they reach the other commodities regardless. */
  announce(eventClass: EventClass): void {
    const { keymap } = this.session.store.state;
    const chain = byPriority(keymap.filter(({ inWindow }) => !inWindow));
    const taken = passDown(chain, [{ eventClass, key: '', qualifiers: 0, released: false }]);
    if (taken && taken !== 'more' && !this.session.terminal.lent) {
      this.run(parseLine(taken.command));
    }
  }

  private useInField(input: UserInput): ReturnType<Input['inField']> {
    if (input.kind === 'paste') return 'edits';
    if (input.kind === 'mouse')
      return input.action === 'press' && !input.double ? 'unused' : 'nothing';
    if (input.released || input.key === qualifierKey) return 'nothing';
    const chain = fieldChain(this.session.store.state);
    const taken = passDown(chain, [{ ...input, eventClass: 'rawkey' }]);
    if (taken !== 'more' && taken?.command === 'accept') return 'accepts';
    return taken || input.text ? 'edits' : 'unused';
  }

  private intentOf(input: UserInput, pending: readonly Stroke[]): Intent | Stroke[] {
    if (input.kind === 'paste') return {};
    if (input.kind === 'mouse') return { whileWaiting: 'leaves' };
    const { state } = this.session.store;
    const strokes: Stroke[] = [...pending, { ...input, eventClass: 'rawkey' }];
    const chain = activeChain(state);
    const taken = passDown(chain, strokes);
    if (taken === 'more') return strokes;
    if (taken) return intentOf(state, parseLine(taken.command));
    // Esc gives up also where a stray key has begun a sequence.
    const alone = pending.length > 0 ? this.intentOf(input, noKeys) : {};
    return !Array.isArray(alone) && alone.whileWaiting === 'dismisses' ? alone : {};
  }

  /** Returns whether a commodity took the stroke. */
  private offer(stroke: Stroke): boolean {
    const { store } = this.session;
    const strokes = [...store.state.pendingKeys, stroke];
    const taken = passDown(activeChain(store.state), strokes);
    // Letting go of a key, or pressing Shift, neither ends a sequence nor dismisses a notice.
    if (!taken && (stroke.released || stroke.key === qualifierKey)) return true;
    store.set({ pendingKeys: taken === 'more' ? strokes : noKeys, notice: undefined });
    if (taken && taken !== 'more') this.run(parseLine(taken.command));
    return taken !== undefined || strokes.length > 1;
  }

  /** Returns whether a window was waiting for any key. Esc calls that off. */
  private answerWith(stroke: Stroke): boolean {
    const { store } = this.session;
    if (!topWindow(store.state, 'menu')?.takesKey) return false;
    if (stroke.released || stroke.key === qualifierKey) return true;
    const written = writtenStroke(stroke);
    store.update(closeWindow);
    this.run(['answer', written === 'esc' ? '' : written]);
    return true;
  }

  private key(input: KeyInput): void {
    const { store } = this.session;
    const stroke: Stroke = { ...input, eventClass: 'rawkey' };
    if (this.answerWith(stroke) || this.offer(stroke) || this.passOn(input)) return;
    const window = store.state.windows.at(-1);
    const { onText } = windowType(window);
    if (!window) {
      const text = message('{key} has no command here', { key: strokeLabel(stroke) });
      notify(store, text);
    } else if (input.text && onText) this.run([onText, input.text]);
  }

  /** Returns whether the window or a feature has a use for input without a binding. */
  private passOn(input: KeyInput | PasteInput): boolean {
    const { state } = this.session.store;
    if (windowType(state.windows.at(-1)).take?.(state, input)) return true;
    const invocation = firstAnswer(({ unbound }) => unbound?.(this.session, input));
    if (invocation) this.run(invocation);
    return invocation !== undefined;
  }

  private mouse(input: MouseInput): void {
    const key = `mouse_${input.button}press`;
    const qualifiers = input.qualifiers | (mouseKeys.get(key) ?? 0);
    const released = input.action === 'release';
    const bindable = released || input.action === 'press';
    const stroke: Stroke = { eventClass: 'rawmouse', key, qualifiers, released };
    if (!bindable || !this.offer(stroke) || released) this.view.point(input);
  }

  /** A paste is only ever text. Its last line end is an accident of selecting. */
  private paste(input: PasteInput): void {
    const { onPaste } = windowType(this.session.store.state.windows.at(-1));
    if (!this.passOn(input) && onPaste)
      this.run([onPaste, input.text.replace(/\r\n?/g, '\n').replace(/\n$/, '')]);
  }
}
