import { phrase } from '../../base/messages.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { type Context, command, type KeyTable } from '../commands/command.ts';
import {
  eraseTo,
  type Field,
  fieldOf,
  insertText,
  moveCaret,
  stops,
  transpose,
} from '../state/field.ts';
import { isKeysOnly, topWindow } from '../state/windows.ts';
import { editForm } from './form.ts';
import { editPicker } from './picker.ts';
import { editPrompt } from './prompt.ts';

function edit(context: Context, change: (field: Field) => Field): void {
  const window = topWindow(context.store.state, 'prompt', 'picker', 'form');
  if (window?.kind === 'form') editForm(context, change);
  if (window?.kind === 'prompt') editPrompt(context, window, change(window.field));
  if (window?.kind === 'picker' && !isKeysOnly(window))
    editPicker(context, window, change(window.field));
}

export const field: KeyTable = {
  name: 'field',
  title: phrase('In every text field'),
  priority: 126,
  inWindow: true,
  inPrompt: true,
  commands: [
    command({
      name: 'type',
      title: phrase('Type text'),
      parameters: { typed: text },
      run(context, { typed }) {
        const window = topWindow(context.store.state, 'prompt');
        const form = topWindow(context.store.state, 'form');
        const row = form?.rows[form.focus];
        const suggested = window
          ? window.suggested && window.offered < 0
          : row?.kind === 'text' && row.suggested;
        const afresh = suggested && /^[/~]/.test(typed);
        edit(context, (current) => insertText(afresh ? fieldOf() : current, typed));
      },
    }),
    command({
      name: 'caret',
      title: phrase('Move the caret'),
      parameters: { stop: choice(...stops) },
      variants: {
        left: phrase('One character left'),
        right: phrase('One character right'),
        'word-left': phrase('One word left'),
        'word-right': phrase('One word right'),
        start: phrase('To the start'),
        end: phrase('To the end'),
      },
      run: (context, { stop }) => edit(context, (current) => moveCaret(current, stop)),
    }),
    command({
      name: 'erase',
      title: phrase('Erase'),
      parameters: { stop: choice(...stops) },
      variants: {
        left: phrase('Erase the character before'),
        right: phrase('Erase the character after'),
        'word-left': phrase('Cut the word before'),
        'word-right': phrase('Cut the word after'),
        start: phrase('Cut to the start'),
        end: phrase('Cut to the end'),
      },
      run: (context, { stop }) => edit(context, (current) => eraseTo(current, stop)),
    }),
    command({
      name: 'yank',
      title: phrase('Put back what was cut'),
      run: (context) => edit(context, (current) => insertText(current, current.cut)),
    }),
    command({
      name: 'transpose',
      title: phrase('Swap two characters'),
      run: (context) => edit(context, transpose),
    }),
  ],
};
