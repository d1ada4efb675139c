import { message } from '../base/messages.ts';
import { byPriority, passDown } from '../keymap/chain.ts';
import type { Stroke } from '../keymap/description.ts';
import { writtenStroke } from '../keymap/editing.ts';
import { strokeLabel } from '../keymap/labels.ts';
import { type EventClass, mouseKeys } from '../keymap/vocabulary.ts';
import { isMenu } from '../places/address.ts';
import type { Session } from '../session/session.ts';
import { activeChain } from '../state/chain.ts';
import { withNotice } from '../state/state.ts';
import { focusedPane } from '../state/tabs.ts';
import { closeWindow, type Invocation, topWindow } from '../state/windows.ts';
import { type KeyInput, type MouseInput, qualifierKey, type UserInput } from '../terminal/input.ts';
import { behindButton } from './buttons/applying.ts';
import type { Feature, View } from './command.ts';
import { findCommand, parseLine } from './command-line.ts';
import { type Intent, Runner } from './runner.ts';
import { runningProgram } from './windows/layer-programs.ts';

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
    if (this.session.terminal.lent) return;
    const act = (): void => {
      // What was typed ahead of a switch to the shell is not meant for a hidden Topaz.
      if (this.session.store.state.hidden) return;
      if (input.kind === 'key') this.key(input);
      else if (input.kind === 'mouse') this.mouse(input);
      else this.paste(input.text);
    };
    this.runner.add({ act, intent: () => this.intentOf(input) });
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

  private intentOf(input: UserInput): Intent | undefined {
    if (input.kind === 'paste') return undefined;
    if (input.kind === 'mouse') {
      const begins = input.action === 'press' && !input.double;
      return begins ? { name: 'click', whileWaiting: 'leaves' } : undefined;
    }
    const chain = activeChain(this.session.store.state);
    const taken = passDown(chain, [{ ...input, eventClass: 'rawkey' }]);
    if (!taken) return undefined;
    // The key after this one ends a sequence, and must not be taken for what it is alone.
    if (taken === 'more') return { name: 'sequence', opensField: true };
    const [name] = behindButton(
      this.features,
      this.session.store.state,
      parseLine(this.features, taken.command),
    );
    return findCommand(this.features, name).command;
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
