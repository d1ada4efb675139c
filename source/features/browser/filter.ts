import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import { withFilter } from '../../app/state/filter.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { openPrompt } from '../../app/windows/prompt.ts';
import { message, phrase } from '../../base/messages.ts';
import { text } from '../../base/value-kinds.ts';

export const filter: KeyTable = {
  name: 'filter',
  title: phrase('Filter'),
  commands: [
    command({
      name: 'filter',
      title: phrase('Filter as you type'),
      short: phrase('Filter'),
      parameters: { query: optional(text) },
      run(context, { query }) {
        if (query !== undefined) return context.store.update((state) => withFilter(state, query));
        const hint = message('Enter keeps, Esc clears');
        const prompt = {
          filters: true,
          inBar: true,
          keyTable: filterPrompt.name,
          topic: 'browsing# Filter',
          title: message('Filter'),
          hint,
          command: ['filter'],
        } as const;
        return openPrompt(context, prompt, focusedPane(context.store.state).filter);
      },
    }),
  ],
};

/** Has no commands of its own: its keys move the cursor of the pane being filtered. */
export const filterPrompt: KeyTable = {
  name: 'filtering',
  title: phrase('While typing a filter'),
  inWindow: true,
  commands: [],
};
