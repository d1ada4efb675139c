// An action's fields as the rows of a form.
import { Refusal } from '../../base/errors.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { checkValue, flag, type ValueKind } from '../../base/value-kinds.ts';
import { actionFields } from '../../filetypes/entry.ts';
import type { Action } from '../../filetypes/file-type.ts';
import { checkActionField } from '../../filetypes/types-file.ts';
import { fieldOf } from '../../state/field.ts';
import type { FormRow, FormValues } from '../../state/form.ts';
import type { Context } from '../command.ts';
import { parseLine } from '../command-line.ts';
import { checked } from '../windows/form.ts';

type Name = keyof typeof actionFields;

/** Label, help, and the value that need not be written. */
const fields: Partial<Record<Name, readonly [Phrase, Phrase, (string | boolean)?]>> = {
  label: [phrase('Label'), phrase('Shown in the bar. Enter saves')],
  run: [
    phrase('Run'),
    phrase('A shell line with {f}, {name}, {dir}, {files}, or a question: {s;Title}'),
  ],
  command: [
    phrase('Command'),
    phrase("Or one of Topaz's: info, check, wbinfo, action, rename, copy-to ~/in…"),
  ],
  pattern: [phrase('Pattern'), phrase('Only for names that match, such as #?.(lha|zip)')],
  on: [phrase('For'), phrase('Other entries are skipped'), 'both'],
  mode: [phrase('Runs in'), phrase('The whole terminal, a layer, or detached'), 'terminal'],
  output: [phrase('Output'), phrase('A file that output is added to, or "discard"')],
  folder: [phrase('Folder'), phrase("Where it runs; empty for the file's own")],
  nice: [phrase('Nice'), phrase('From -20 to 19')],
  programs: [phrase('Needs'), phrase('Programs without which the button is dimmed')],
  dismissed: [
    phrase('On Esc'),
    phrase('A dismissed question cancels, or gives empty text'),
    'cancel',
  ],
  confirm: [phrase('Confirm'), phrase('Show the line and ask before it runs'), false],
  pause: [phrase('Pause'), phrase('Wait for a key when it has ended'), false],
  ask: [phrase('Ask for the program'), phrase('Run is then only a suggestion'), false],
  must_exist: [phrase('The file must exist'), phrase('Skip an entry that is gone'), true],
  executable: [phrase('Only executables'), phrase('Only for files that may be run'), false],
  display: [phrase('Needs a desktop'), phrase('Only where programs can open windows'), false],
};

const entries = Object.entries(fields) as [Name, NonNullable<(typeof fields)[Name]>][];
const kindOf = (name: Name): ValueKind<unknown> => actionFields[name];

export function actionRows(action: Action | undefined): FormRow[] {
  return entries.map(([name, [label, help, usual = '']], index): FormRow => {
    const value = action?.[name] ?? usual;
    const words = { name, label: message(label), help: message(help), half: index > 3 };
    const { choices } = kindOf(name);
    if (kindOf(name) === flag) return { ...words, kind: 'switch', on: Boolean(value) };
    if (!choices) return { ...words, kind: 'text', field: fieldOf([value].flat().join(' ')) };
    return {
      ...words,
      kind: 'choice',
      chosen: String(value),
      labels: Object.fromEntries(choices.map((own) => [own, message(own)])),
    };
  });
}

/** Fields that the form does not have are kept from the `former` action. */
export function actionFrom(
  context: Context,
  values: FormValues,
  former: Action | undefined,
): Action {
  const read = entries.map(([name, [label, , usual = '']]) =>
    checked(context, name, () => {
      const typed = values[name];
      const written = typeof typed === 'string' ? typed.trim() : typed;
      if (written === usual) return [name, undefined];
      const value = checkValue(
        kindOf(name),
        message(label),
        typeof written === 'string' ? kindOf(name).fromText(written) : written,
      );
      checkActionField({ [name]: value });
      if (name === 'command') parseLine(context.features, String(value));
      return [name, value];
    }),
  );
  const action: Action = { ...former, ...Object.fromEntries(read) };
  const demand = (name: Name, holds: unknown, complaint: string): void =>
    checked(context, name, () => {
      if (!holds) throw new Refusal(complaint);
    });
  demand('label', action.label, message('A button needs a label'));
  demand(
    'run',
    action.run ?? action.command ?? action.ask,
    message('A button needs a line to run, or a command'),
  );
  demand(
    'command',
    !(action.run && action.command),
    message('Fill in either Run or Command, not both'),
  );
  return action;
}
