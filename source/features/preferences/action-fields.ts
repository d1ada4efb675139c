// The fields of an action, be it a type's or a button.

import { parseLine } from '../../app/commands/command-line.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { actionFields } from '../../file-types/entry.ts';
import type { Action } from '../../file-types/file-type.ts';
import { checkActionField } from '../../file-types/types-file.ts';
import { withKey } from '../../settings/merge-data.ts';
import { type Control, type FieldTable, tableControls } from './controls.ts';
import type { Preferences } from './state.ts';

const half = { half: true };
const off = { half: true, usual: false };

// biome-ignore format: a table reads better in rows
const fields: FieldTable<keyof typeof actionFields> = {
  label: [phrase('Label'), phrase('What the menu or the bar shows')],
  run: [phrase('Run'), phrase('A shell line with {f}, {name}, {dir}, {files}, or a question: {s;Title}')],
  command: [phrase('Command'), phrase("Or one of Topaz's: info, check, wbinfo, action, rename, copy-to ~/in…")],
  mode: [phrase('Runs in'), phrase('The whole terminal, a layer, or detached'), { usual: 'terminal' }],
  on: [phrase('For'), phrase('Other entries are skipped'), { usual: 'both' }],
  pattern: [phrase('Pattern'), phrase('Only for names that match, such as #?.(lha|zip)')],
  programs: [phrase('Needs'), phrase('Programs without which it is not offered'), { spaced: true }],
  output: [phrase('Output'), phrase('A file that output is added to, or "discard"')],
  folder: [phrase('Folder'), phrase("Where it runs; empty for the file's own")],
  confirm: [phrase('Confirm'), phrase('Show the line and ask before it runs'), off],
  pause: [phrase('Pause'), phrase('Wait for a key when it has ended'), off],
  ask: [phrase('Ask'), phrase('Ask for the program; Run is then only a suggestion'), off],
  must_exist: [phrase('File must exist'), phrase('Skip an entry that is gone'), { half: true, usual: true }],
  executable: [phrase('Only executables'), phrase('Only for files that may be run'), off],
  display: [phrase('Needs a desktop'), phrase('Only where programs can open windows'), off],
  dismissed: [phrase('On Esc'), phrase('A dismissed question cancels, or gives empty text'), { half: true, usual: 'cancel' }],
  packed: [phrase('Packed'), phrase('Only for packed files, or only for others'), half],
  key: [phrase('Letter'), phrase('Picks it in the menu'), half],
  icon: [phrase('Icon'), phrase('One character, for the menu'), half],
  nice: [phrase('Nice'), phrase('The priority of the program, from -20 (highest) to 19'), half],
  priority: [phrase('Priority'), phrase('From -128 to 128; kept for IDer.prefs. Here, Nice counts'), half],
  stack: [phrase('Stack'), phrase('In bytes; kept for IDer.prefs'), half],
  unquoted: [phrase('No quotes'), phrase('Kept for IDer.prefs; Topaz always passes a name whole'), off],
  image: [phrase('Image'), phrase('The picture that an Amiga file gave it')],
};

/** Slips that the shell would find only when the line runs. */
export function checkLine(run: string): void {
  checkActionField({ run });
  const bare = run.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"|\{[sndpq];[^}]*\}|(?<!\S)#.*/gs, '');
  if (/["']/.test(bare) && !/<<|\$\(/.test(run))
    throw new Refusal(message('A quote is not closed'));
  if (/(?<!\$)\{(f|name|dir|files)(\s|$)/.test(bare))
    throw new Refusal(message('A placeholder lacks its closing brace'));
}

const doesSomething = ({ run, command, ask }: Action): boolean => Boolean(run || command || ask);

/** `inherited` is the action that this one stands for while it does nothing of its own. */
export function actionControls(
  action: Action,
  write: (action: Action) => Preferences,
  inherited?: Action,
): Control[] {
  const label = inherited && action.label === action.id ? '' : action.label;
  const controls = tableControls(fields, actionFields, { ...action, label }, (name, value) => {
    checkActionField({ [name]: value });
    if (name === 'run' && value) checkLine(String(value));
    if (name === 'command' && value) parseLine(String(value));
    const other = value ? { run: 'command', command: 'run' }[name as string] : undefined;
    const edited = withKey(withKey(action, other ?? '', undefined), name, value);
    return write({
      ...edited,
      id: action.id,
      label: String(edited.label ?? (inherited ? action.id : '')),
    });
  });
  const isBlank = Object.keys(action).length === 2 && !action.label;
  const faults: Record<string, string | false> = {
    label: !action.label && message('It needs a label'),
    run: !doesSomething(action) && !inherited && message('It needs a line to run, or a command'),
  };
  return controls.map((control) => ({
    ...control,
    fault: (!isBlank && faults[control.name]) || undefined,
    ...(control.name === 'label' && { placeholder: label }),
    ...(control.name === 'run' && { completes: 'program' }),
    ...(inherited &&
      !doesSomething(action) && {
        placeholder: inherited?.[control.name as 'label' | 'run' | 'command'],
      }),
  })) as Control[];
}
