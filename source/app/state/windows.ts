import type { Ending } from '../../actions/spawn.ts';
import type { Size } from '../../base/geometry.ts';
import type { Path } from '../../base/path.ts';
import type { UsageView } from '../../features/disk-usage/state.ts';
import type { Field } from './field.ts';
import type { Form } from './form.ts';
import type { Reader } from './reader.ts';

/** A command's name and its arguments, already apart. */
export type Invocation = readonly [name: string, ...values: string[]];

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
  readonly purpose:
    | 'filter'
    | 'search'
    | 'path'
    | 'destination'
    | 'program'
    | 'name'
    | 'text'
    | 'secret';
  readonly title: string;
  readonly hint?: string | undefined;
  readonly field: Field;
  /** Gets the text as its last argument. Its name is also that of most prompts' history. */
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
  readonly purpose: 'help' | 'palette' | 'bookmarks' | 'jobs' | 'list' | 'usage';
  readonly usage?: UsageView;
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

export interface Viewer {
  readonly kind: 'viewer';
  /** In place of the path. */
  readonly title?: string | undefined;
  readonly reader: Reader;
  /** A picture is shown as its text or bytes. */
  readonly raw?: boolean;
  readonly query: string;
  readonly backward: boolean;
  /** Where the line of the latest match starts. */
  readonly match: number | undefined;
}

/** A program in a pseudo-terminal. Its screen is kept outside the store, under `id`. */
export interface TerminalLayer {
  readonly kind: 'terminal';
  readonly id: number;
  readonly title: string;
  /** Grows whenever the screen has changed. */
  readonly revision: number;
  readonly ending: Ending | undefined;
}

/** The magnifier outlasts its focus, so only that is in the stack. */
interface MagnifierFocus {
  readonly kind: 'magnifier';
}

interface TaskbarFocus {
  readonly kind: 'taskbar';
  readonly cursor: number;
}

export type Window =
  TaskbarFocus | Prompt | Picker | Menu | Form | Viewer | TerminalLayer | MagnifierFocus;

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

/** In such a list letters are commands, and nothing is typed. */
export function hasNoField({ purpose }: Prompt | Picker): boolean {
  return purpose === 'jobs' || purpose === 'usage';
}
