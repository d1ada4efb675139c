import type { Phrase } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import type { ValueKind, ValueOf } from '../../base/value-kinds.ts';
import type { Registration } from '../../settings/keymap/keymap.ts';
import type { MouseInput, UserInput } from '../../terminal/input.ts';
import type { Session } from '../session/session.ts';
import type { CommandLine, CommandName, Invocation } from '../state/invocation.ts';
import type { State } from '../state/state.ts';

export type PasteInput = Extract<UserInput, { kind: 'paste' }>;

/** What commands need from the drawn screen. */
export interface View {
  point(mouse: MouseInput): void;
  /** Hands a key to the Ink component of the menu that has the focus. */
  pressInMenu(key: 'up' | 'down' | 'accept'): void;
}

export interface Context extends Session {
  readonly view: View;
  /** Whether the command has come through the port, while the user may be typing something else. */
  readonly remote: boolean;
  /** Aborted when the user gives up waiting for this command. */
  readonly signal: AbortSignal;
  /** Runs another command as soon as this one is done. */
  next(invocation: Invocation): void;
}

/** Work that takes its turn like a command, but has no name. */
export type Callback = (context: Context) => void | Promise<void>;

export interface Parameter<Value> extends ValueKind<Value> {
  readonly optional?: true;
}

export function optional<Value>(kind: ValueKind<Value>): Parameter<Value | undefined> {
  return { ...kind, optional: true };
}

type Parameters = Readonly<Record<string, Parameter<unknown>>>;

export interface Command<Own extends Parameters = Parameters> {
  readonly name: CommandName;
  /** What users of other file managers type for it. */
  readonly alias?: string;
  readonly title: Phrase;
  /** Whether the palette lists it; some are of use only to the mouse and to key files. */
  listed?(session: Session): boolean;
  /** Its label in the bar of function keys. */
  readonly short?: Phrase;
  /** In order. The last takes the rest of a command line, spaces and all. */
  readonly parameters?: Own;
  /** Titles for particular arguments; the palette offers each of them. */
  readonly variants?: Readonly<Record<string, Phrase>>;
  /** Waits for the current pane's listing, so that keys typed ahead act on the right entry. */
  readonly needsRows?: true | 'with-arguments';
  /** Whether it has a use for an entry of a volume that is not mounted. */
  readonly worksOffline?: true;
  /** False where a button with this command is to be dimmed. */
  applies?(state: State): boolean;
  /**
   * Whether the letters typed after it are text for certain, so that none gives up on it. By
   * default they are if it has been called without a text that it takes.
   */
  readonly opensField?: boolean;
  /**
   * Its key can give up on a slow listing or command (see `type-ahead.ts`). One that `dismisses`
   * does nothing more if a command was waited for.
   */
  readonly whileWaiting?: 'leaves' | 'dismisses';
  /** It only moves the cursor, so it is no reason to go on waiting. */
  readonly moves?: true;
  /** The command that it would pass its key on to, if any. */
  standsFor?(state: State, invocation: Invocation): Invocation | undefined;
  /** Whether it is meant for the folder behind a menu. By default, one that needs rows or may not apply is. */
  usesFolder?(invocation: Invocation): boolean;
  /** As an action, it is left out unless the cursor is on one of the files. */
  readonly onlyAtCursor?: true;
  /** As an action, this runs for each file in turn, and the action waits for its window to close. */
  showFile?(context: Context, path: Path): Promise<void>;
  /** The same, once for all the files. */
  showOnce?(context: Context, invocation: Invocation): Promise<void>;
  /** Later keys wait for a promise that it returns. */
  run(context: Context, values: { [Name in keyof Own]: ValueOf<Own[Name]> }): void | Promise<void>;
}

export const unlisted = (): boolean => false;

export function command<Own extends Parameters>(definition: Command<Own>): Command {
  return definition as unknown as Command;
}

/** A commodity with its commands. */
export interface KeyTable extends Omit<Registration, 'priority'> {
  /** By default 127 for a window, and else 0. */
  readonly priority?: number;
  readonly title: Phrase;
  readonly commands: readonly Command[];
  readonly popup?: CommandLine;
  /** Whether its popup is on the screen. */
  isShown?(state: State): boolean;
  /** What hides it, where closing the top window does not. */
  readonly hide?: Invocation;
  /** Its keys count in every window. */
  readonly everywhere?: true;
  /** Its keys may count in a prompt that has yet to open. */
  readonly inPrompt?: true;
  /** Whether it joins the tables of the file list, though it is `inWindow`. */
  joins?(state: State): boolean;
}
