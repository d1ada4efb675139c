// The record that each feature fills in, and the list of those in use.

import type { Rectangle } from '../base/geometry.ts';
import type { Address } from '../places/address.ts';
import type { Place } from '../places/place.ts';
import { ConfigFile } from '../settings/config-file.ts';
import type { Registration } from '../settings/keymap/keymap.ts';
import type { KeyInput } from '../terminal/input.ts';
import type { Command, Context, KeyTable, PasteInput } from './commands/command.ts';
import type { Configurable } from './session/configuration.ts';
import type { Session } from './session/session.ts';
import type { CommandName, Invocation, Run } from './state/invocation.ts';
import type { State } from './state/state.ts';
import type { Subscriber } from './state/store.ts';
import type { Window, WindowId } from './state/windows.ts';
import type { FeatureView, Stage } from './ui/layer.ts';

/** How a window behaves. What one use of a form or a picker leaves out is that of its kind. */
export interface WindowType {
  /** The tables that get its keys, beside those of its kind. */
  keyTables?(window: Window): readonly string[];
  /** A page of the manual, and perhaps a heading. */
  readonly topic?: string;
  /** The table whose commands the palette lists over it, in place of those of the file list. */
  readonly paletteTable?: string;
  /** The commands that get a letter without a binding, and pasted text. */
  readonly onText?: CommandName;
  readonly onPaste?: CommandName;
  /** Gets input without a binding before those do, and returns whether it has taken it. */
  take?(state: State, input: KeyInput | PasteInput): boolean;
  /** Whether a click beside it leaves it open. */
  resistsClick?(state: State, window: Window): boolean;
  /** Whether it hides the panes and the bars. */
  covers?(state: State): boolean;
  /** The rows that the terminal may scroll. */
  scrollingArea?(state: State): Rectangle | undefined;
}

/** One thing that a user would name. A feature may add properties, for others to contribute to it. */
export interface Feature extends Configurable {
  readonly keyTables?: readonly KeyTable[];
  /** Commands for the tables of other features, by the table's name. */
  readonly commands?: Readonly<Record<string, readonly Command[]>>;
  readonly windows?: Partial<Record<WindowId, WindowType>>;
  /** Loaded apart, so that Ink delays neither the first listing nor any subcommand. */
  view?(): Promise<{ createView(stage: Stage): FeatureView }>;
  /** Its slice of the state at the start. */
  readonly state?: Partial<State>;
  /** Runs before any subscriber, and returns what it adds to the session. */
  attach?(session: Session, run: Run): Partial<Session>;
  subscribers?(session: Session, run: Run): Subscriber[];
  /** Runs once the first frame has been drawn. */
  started?(session: Session, run: Run): void;

  /** The place at an address, if it is one of its own. */
  placeAt?(address: Address, state: State): Place | undefined;
  /** Whether commands have to wait for rows of the focused pane that are still to come. */
  awaitsRows?(state: State): boolean;
  /** A title to run down the left of a pane. */
  strip?(state: State, address: Address): string | undefined;
  /** Rows that it keeps for itself under the bars. */
  bottomRows?(state: State): number;
  hidesPreview?(state: State): boolean;
  /** Whether it needs to hear of the pointer's every move. */
  followsPointer?(state: State): boolean;
  /** The command for input that has no binding. */
  unbound?(session: Session, input: KeyInput | PasteInput): Invocation | undefined;
  /** Opens an editor for the settings that match a word. */
  editSettings?(context: Context, word: string): void;
  /** A subcommand that opens one of its windows alone, and quits when that is done. */
  readonly subcommand?: {
    readonly name: string;
    opening(word: string | undefined): Invocation[];
    isDone(state: State): boolean;
  };
}

export let features: readonly Feature[] = [];

/** In the order of the shipped key file, which help and the manual follow. */
export let keyTables: readonly (KeyTable & Registration)[] = [];

export function useFeatures(list: readonly Feature[]): void {
  const order = Object.keys(ConfigFile.prebuilt('keys').data);
  const commandsOf = (table: KeyTable): Command[] =>
    list.flatMap((own) =>
      own.keyTables?.includes(table) ? table.commands : (own.commands?.[table.name] ?? []),
    );
  features = list;
  keyTables = list
    .flatMap((own) => own.keyTables ?? [])
    .map((table) => ({ priority: table.inWindow ? 127 : 0, ...table, commands: commandsOf(table) }))
    .sort((first, second) => order.indexOf(first.name) - order.indexOf(second.name));
}

/** Asks the features in turn, until one has an answer. */
export function firstAnswer<Answer>(
  ask: (feature: Feature) => Answer | undefined,
): Answer | undefined {
  for (const feature of features) {
    const answer = ask(feature);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

export function windowType(window: Window | undefined): WindowType {
  const [kind, own] = [window?.kind, window && 'openedBy' in window && window.openedBy].map((id) =>
    id ? firstAnswer(({ windows }) => windows?.[id]) : undefined,
  );
  return {
    ...kind,
    ...own,
    keyTables: (shown) => [own, kind].flatMap((type) => type?.keyTables?.(shown) ?? []),
  };
}

export function isCovered(state: State): boolean {
  return state.windows.some((window) => windowType(window).covers?.(state));
}
