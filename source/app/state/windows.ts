import type { Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { Field } from './field.ts';
import type { Form } from './form.ts';
import type { CommandName, Invocation } from './invocation.ts';

/** A row of a menu or a picker. */
export interface Item {
  readonly label: string;
  /** Dimmed, after the label; also searched. */
  readonly detail?: string | undefined;
  /** At the right edge: the keys that do the same. */
  readonly keys?: string | undefined;
  /** In a menu: another letter that takes it, which is not shown. */
  readonly otherKeys?: string | undefined;
  /** In a question: an answer that could lose something. */
  readonly risky?: boolean | undefined;
  readonly checked?: boolean | undefined;
  readonly icon?: string | undefined;
  /** In a menu: it opens another beside this one; the menu stays open after it. */
  readonly submenu?: boolean;
  readonly stays?: boolean;
  readonly run?: Invocation | undefined;
}

/** Asks for a line of text, and passes it to a command. */
export interface Prompt {
  readonly kind: 'prompt';
  /** What Tab completes. A `place` starts from the folder in view, and its `..` goes by the text. */
  readonly completes?: 'path' | 'place' | 'folder' | 'program' | undefined;
  /** The name of its history, if that is not its command's. */
  readonly history?: string;
  readonly secret?: true;
  /** It takes one line, since its effect must stay in view. */
  readonly inBar?: true;
  /** Its text is the filter of the focused pane. */
  readonly filters?: true;
  readonly keyTable?: string;
  /** Its page of the manual. */
  readonly topic?: string;
  readonly title: string;
  readonly hint?: string | undefined;
  readonly field: Field;
  /** Gets the text as its last argument. */
  readonly command: Invocation;
  readonly completions: readonly string[];
  /** Which completion, or else which line of the history, is in the field; -1 for the typed text. */
  readonly offered: number;
  readonly typed: string;
  /** The text is a path that was offered and is untouched, so a new path may replace it. */
  readonly suggested: boolean;
}

/** A list that is narrowed by typing. */
export interface Picker {
  readonly kind: 'picker';
  /** The command under which a feature lists it among its windows. */
  readonly openedBy?: CommandName;
  /** Letters are commands here, and nothing is typed. */
  readonly keysOnly?: true;
  /** What is typed may be a whole command line. */
  readonly takesLine?: true;
  readonly narrow?: true;
  /** Shown while it has no items. */
  readonly empty?: string;
  /** Its page of the manual. */
  readonly topic?: string;
  readonly title: string;
  readonly hint?: string | undefined;
  readonly field: Field;
  readonly all: readonly Item[];
  readonly items: readonly Item[];
  readonly cursor: number;
  readonly top: number;
}

/** A few fixed choices beside the cursor. An item's `keys` is its letter. */
export interface Menu {
  readonly kind: 'menu';
  /** Its page of the manual. */
  readonly topic?: string;
  /** Tells one opening from the next. */
  readonly serial: number;
  /** The entry that the cursor was on. */
  readonly subject: Path | undefined;
  /** Paragraphs above the items, which make it a question in the middle of the screen. */
  readonly text?: readonly string[];
  /** The first row of the text that is in view. */
  readonly textTop?: number;
  /** Which answers are refused for now, since the key may have been typed without looking. */
  readonly guard?: 'all' | 'risky' | undefined;
  /** The next key is the answer, whichever it is. */
  readonly takesKey?: boolean;
  /** The row of the menu beneath from which it pops up. */
  readonly from?: number | undefined;
  readonly title: string;
  readonly items: readonly Item[];
  readonly cursor: number;
}

/** A feature adds its own kinds. */
export interface WindowKinds {
  prompt: Prompt;
  picker: Picker;
  menu: Menu;
  form: Form;
}

/** A kind, or for one use of a form or a picker, the command that opens it. */
export type WindowId = keyof WindowKinds | CommandName;

export type Window = WindowKinds[keyof WindowKinds];

interface Stack {
  readonly windows: readonly Window[];
}

export function openWindow<State extends Stack>(state: State, window: Window): State {
  return { ...state, windows: [...state.windows, window] };
}

export function closeWindow<State extends Stack>(state: State): State {
  return { ...state, windows: state.windows.slice(0, -1) };
}

/** The window that has the focus, if it is of this kind. */
export function topWindow<Kind extends Window['kind']>(
  state: Stack,
  ...kinds: Kind[]
): Extract<Window, { kind: Kind }> | undefined {
  const window = state.windows.at(-1);
  return kinds.some((kind) => kind === window?.kind)
    ? (window as Extract<Window, { kind: Kind }>)
    : undefined;
}

/** Changes a window, unless it has been closed or changed meanwhile. */
export function reviseWindow<State extends Stack, Revised extends Window>(
  state: State,
  window: Revised,
  fields: Partial<Revised>,
): State {
  const windows = state.windows.map((other) =>
    other === window ? { ...window, ...fields } : other,
  );
  return { ...state, windows };
}

/** Rows that the list of a picker or a prompt may take. */
export function listHeight({ size }: { size: Size }): number {
  return Math.max(1, Math.min(28, size.height - 9));
}

export function isKeysOnly(window: Prompt | Picker): boolean {
  return window.kind === 'picker' && window.keysOnly === true;
}
