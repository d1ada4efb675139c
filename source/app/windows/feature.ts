import type { Feature } from '../feature.ts';
import type { Form } from '../state/form.ts';
import type { Menu, Picker, Prompt } from '../state/windows.ts';
import { field } from './field.ts';
import { form, formChoice } from './form.ts';
import { menu } from './menu.ts';
import { namePrompt } from './name-prompt.ts';
import { picker } from './picker.ts';
import { prompt } from './prompt.ts';
import { window } from './window.ts';

/** The windows that all features share. */
export const sharedWindows: Feature = {
  keyTables: [menu, form, formChoice, namePrompt, picker, prompt, field, window],
  windows: {
    menu: {
      keyTables: () => ['menu', 'window'],
      onText: 'menu-letter',
      // A stray click must not cancel a job.
      resistsClick: (_, { items }: Menu) =>
        items.some(({ risky, otherKeys }) => risky || otherKeys),
    },
    prompt: {
      keyTables: ({ keyTable }: Prompt) => [keyTable ?? [], 'prompt', 'field', 'window'].flat(),
      onText: 'type',
      onPaste: 'type',
    },
    picker: {
      keyTables: ({ keysOnly }: Picker) => ['picker', keysOnly ? [] : 'field', 'window'].flat(),
      onText: 'type',
      onPaste: 'type',
    },
    form: {
      keyTables: ({ rows, focus }: Form) => [
        'form',
        'field' in (rows[focus] ?? {}) ? 'field' : 'form-choice',
        'window',
      ],
      onText: 'type',
      onPaste: 'type',
      resistsClick: () => true,
    },
  },
  view: () => import('../ui/windows/view.tsx'),
};

declare module '../state/invocation.ts' {
  interface CommandNames {
    app:
      | 'accept'
      | 'answer'
      | 'caret'
      | 'close'
      | 'complete'
      | 'erase'
      | 'erase-all'
      | 'form-accept'
      | 'form-change'
      | 'form-field'
      | 'form-line'
      | 'form-move'
      | 'form-scroll'
      | 'list-accept'
      | 'list-move'
      | 'list-row'
      | 'menu'
      | 'menu-letter'
      | 'menu-scroll'
      | 'offer'
      | 'transpose'
      | 'type'
      | 'yank';
  }
}
