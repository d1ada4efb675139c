import { phrase } from '../../base/messages.ts';
import { stemLength } from '../../base/names.ts';
import { command, type KeyTable } from '../commands/command.ts';
import type { DialogFlow } from '../commands/dialog-flow.ts';
import { fieldOf } from '../state/field.ts';
import { topWindow } from '../state/windows.ts';
import { askText, editPrompt } from './prompt.ts';

export interface NameQuestion {
  readonly title: string;
  readonly hint?: string | undefined;
  readonly name: string;
  readonly isFolder: boolean;
}

/** The caret starts before a file's extension. */
export function askName(
  flow: DialogFlow,
  { title, hint, name, isFolder }: NameQuestion,
): Promise<string | undefined> {
  const caret = isFolder ? name.length : stemLength(name);
  return askText(
    flow,
    { history: 'name', keyTable: namePrompt.name, topic: 'file-operations', title, hint },
    name,
    caret,
  );
}

export const namePrompt: KeyTable = {
  name: 'naming',
  title: phrase('While typing a name'),
  inWindow: true,
  commands: [
    command({
      name: 'erase-all',
      title: phrase('Cut the whole name'),
      run(context) {
        const window = topWindow(context.store.state, 'prompt');
        if (window) editPrompt(context, window, { ...fieldOf(), cut: window.field.text });
      },
    }),
  ],
};
