// What a button would do here and now, as far as can be told without the disk.
import { ActionFinder } from '../../actions/available.ts';
import type { Command } from '../../app/commands/command.ts';
import { findCommand, parseLine } from '../../app/commands/command-line.ts';
import type { Invocation } from '../../app/state/invocation.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { attempt } from '../../base/errors.ts';
import { isFile } from '../../base/offline-path.ts';
import { baseName } from '../../base/path.ts';
import { foldName } from '../../base/patterns/query.ts';
import { type Action, namePattern } from '../../file-types/file-type.ts';
import { type EntryKind, isFolderKind } from '../../places/listing.ts';

interface Compiled {
  readonly command: Command | undefined;
  readonly installed: boolean;
  suits(name: string, kind: EntryKind): boolean;
}

/** The bar asks at every frame, so each button is looked into once. */
const compiled = new WeakMap<Action, Compiled>();

export function compileButton(state: State, button: Action): Compiled {
  const known = compiled.get(button);
  if (known) return known;
  const { on = 'both', pattern, command: line } = button;
  const matches = pattern ? namePattern(pattern) : undefined;
  const { types, settings } = state;
  const own: Compiled = {
    command: line ? attempt(() => findCommand(parseLine(line)[0]).command) : undefined,
    installed: !types || new ActionFinder(types, settings).missingProgram(button) === undefined,
    suits: (name, kind) =>
      on !== (isFolderKind(kind) ? 'files' : 'folders') && (matches?.(foldName(name)) ?? true),
  };
  if (types) compiled.set(button, own);
  return own;
}

export function buttonApplies(state: State, button: Action): boolean {
  const { command, installed, suits } = compileButton(state, button);
  if (!installed || command?.applies?.(state) === false) return false;
  const picky = button.pattern ?? button.on;
  if ((command && !command.needsRows && !picky) || activeTab(state).marks.size > 0) return true;
  const entry = cursorEntry(state);
  if (!entry) return false;
  return (command?.worksOffline || isFile(entry.path)) && suits(baseName(entry.path), entry.kind);
}

/** The button that an invocation presses, if it is of that kind. */
export function buttonOf(
  { buttons }: Pick<State, 'buttons'>,
  [name, number]: Invocation,
): Action | undefined {
  return name === 'button' || name === 'button-on-rows' ? buttons[Number(number) - 1] : undefined;
}

/** The command behind a button stands for it where keys are queued. */
export function behindButton(state: State, invocation: Invocation): Invocation | undefined {
  const line = buttonOf(state, invocation)?.command;
  return line ? attempt(() => parseLine(line)) : undefined;
}
