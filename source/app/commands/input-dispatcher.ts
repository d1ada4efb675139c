import { message } from '../../base/messages.ts';
import { runningProgram } from '../../features/terminal-layer/programs.ts';
import { isMenu } from '../../places/address.ts';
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
import type { Session } from '../session/session.ts';
import { withNotice } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import { closeWindow, type Invocation, topWindow } from '../state/windows.ts';
import { activeChain, fieldChain } from './chain.ts';
import type { Feature, View } from './command.ts';
import { parseLine } from './command-line.ts';
import { Runner } from './command-queue.ts';
import { intentOf } from './intent.ts';
import type { Input, Intent } from './type-ahead.ts';

const noKeys: readonly Stroke[] = [];

/** Passes input down the chain of commodities, and runs the command of the one that takes it. */
export class Broker {
  private readonly session: Session;
  private readonly features: readonly Feature[];
  private readonly view: View;
  private readonly runners: { readonly usual: Runner; readonly aside: Runner };

  constructor(session: Session, features: readonly Feature[], view: View) {
    this.session = session;
    this.features = features;
    this.view = view;
    this.runners = {
      usual: new Runner(session, features, view),
      aside: new Runner(session, features, view),
    };
  }

  /** The answer to ssh must not queue behind the command that waits for the login. */
  private get runner(): Runner {
    return this.session.store.state.interrupted ? this.runners.aside : this.runners.usual;
  }

  run(invocation: Invocation): void {
    this.runner.add(invocation);
  }

  receive(input: UserInput): void {
    const { store, terminal } = this.session;
    if (terminal.lent) return;
    // What was typed ahead of ssh's question may be the password.
    if (store.state.interrupted) this.runners.usual.dropKeys();
    const time = performance.now();
    const act = (): void => {
      // What was typed ahead of the shell or an editor was meant for that.
      if (store.state.hidden || terminal.lentWithin(performance.now() - time)) return;
      if (input.kind === 'key') this.key(input);
      else if (input.kind === 'mouse') this.mouse(input);
      else this.paste(input.text);
    };
    this.runner.add({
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
      this.run(parseLine(this.features, taken.command));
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
    if (taken) return intentOf(this.features, state, parseLine(this.features, taken.command));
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
    if (taken && taken !== 'more') this.run(parseLine(this.features, taken.command));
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
    const { store, resident } = this.session;
    const stroke: Stroke = { ...input, eventClass: 'rawkey' };
    if (this.answerWith(stroke) || this.offer(stroke)) return;
    runningProgram(store.state)?.press(input);
    if (store.state.windows.length === 0) {
      const text = message('{key} has no command here', { key: strokeLabel(stroke) });
      store.update((state) => withNotice(state, text));
    } else if (resident.isPopup && resident.isShellKey(input) && !runningProgram(store.state)) {
      this.run(['popup', 'hide']);
    } else if (input.text && topWindow(store.state, 'menu')) {
      this.run(['menu-letter', input.text]);
    } else if (input.text && topWindow(store.state, 'prompt', 'picker', 'form')) {
      this.run(['type', input.text]);
    }
  }

  private mouse(input: MouseInput): void {
    const key = `mouse_${input.button}press`;
    const qualifiers = input.qualifiers | (mouseKeys.get(key) ?? 0);
    const released = input.action === 'release';
    const bindable = released || input.action === 'press';
    const stroke: Stroke = { eventClass: 'rawmouse', key, qualifiers, released };
    if (!bindable || !this.offer(stroke) || released) this.view.point(input);
  }

  /** A paste is only ever text, for a program, a field or an item of Start. Its last line end is an accident of selecting. */
  private paste(text: string): void {
    runningProgram(this.session.store.state)?.paste(text);
    const { state } = this.session.store;
    if (state.windows.length === 0 && isMenu(focusedPane(state).address))
      this.run(['start-paste', text]);
    if (!topWindow(state, 'prompt', 'picker', 'form')) return;
    const purpose = topWindow(this.session.store.state, 'form')?.purpose;
    const takesPaths = purpose === 'preferences' || purpose === 'info';
    this.run([
      takesPaths ? `${purpose}-paste` : 'type',
      text.replace(/\r\n?/g, '\n').replace(/\n$/, ''),
    ]);
  }
}
