import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { parseLine, titleOf } from '../../app/commands/command-line.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { notify } from '../../app/state/state.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { askText } from '../../app/windows/prompt.ts';
import { ask } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice, integer } from '../../base/value-kinds.ts';
import { parseSequence } from '../../settings/keymap/description.ts';
import { clashesWith, withBinding, withoutBinding } from '../../settings/keymap/editing.ts';
import { sequenceLabel } from '../../settings/keymap/labels.ts';
import { preferencesIn, turnTo } from './editor.ts';
import { type Bindable, bindableFor, chosenBindable, keymapMaker } from './keys-page.ts';

const labelOf = (written: string): string => sequenceLabel(parseSequence(written));

function requireChosen(context: Context): Bindable {
  const preferences = preferencesIn(context);
  const chosen = preferences.page === 'keys' && chosenBindable(context, preferences);
  if (!chosen) throw new Refusal(message('No command is chosen'));
  return chosen;
}

/** With `before`, it is the next key of that sequence. */
async function pressedKey(
  flow: DialogFlow,
  { title }: Bindable,
  before?: string,
): Promise<string | undefined> {
  const text = [
    before
      ? message('Press the key that follows {keys} for: {title}', { keys: labelOf(before), title })
      : message('Press the key for: {title}', { title }),
  ];
  const items = [{ label: message('Cancel'), keys: 'Esc', run: ['answer'] as const }];
  const key = await flow.show(() =>
    openMenu(flow.context, message('Bind a key'), items, { text, takesKey: true }),
  );
  return key ? [before ?? [], key].flat().join(' then ') : undefined;
}

async function bind(
  flow: DialogFlow,
  target: Bindable,
  written: string | undefined,
): Promise<void> {
  if (!written) return;
  const { context } = flow;
  const { store } = context;
  const keymapOf = keymapMaker(context, preferencesIn(context));
  const { name } = target.table;
  const clashes = clashesWith(keymapOf(preferencesIn(context).keys), name, written);
  const others = clashes.filter((other) => parseLine(other.command).join(' ') !== target.line);
  const lines = others.map(
    (other) => `  ${sequenceLabel(other.sequence)}: ${titleOf(parseLine(other.command))}`,
  );
  const answer =
    others.length === 0
      ? 'replace'
      : await ask(flow, {
          title: message('Bind a key'),
          text: [message('{key} clashes with:', { key: labelOf(written) }), ...lines],
          choices: [
            { label: message('Take the key from there'), keys: 'y', value: 'replace' },
            { label: message('Add a key, for a sequence'), keys: 'a', value: 'longer' },
            { label: message('Leave it'), keys: 'n', value: undefined },
          ],
          cursor: 2,
        });
  if (answer === 'longer') await bind(flow, target, await pressedKey(flow, target, written));
  if (answer !== 'replace') return;
  const preferences = preferencesIn(context);
  const keys = withBinding(keymapOf, preferences.keys, name, written, target.line);
  turnTo(context, { ...preferences, keys, chosen: { ...preferences.chosen, keys: target.key } });
  notify(store, `${labelOf(written)}: ${target.title}`);
}

async function bindOther(flow: DialogFlow): Promise<void> {
  const line = await askText(flow, {
    title: message('Command'),
    hint: message('As typed into the palette'),
  });
  const target = line ? bindableFor(line) : undefined;
  if (target) await bind(flow, target, await pressedKey(flow, target));
}

export const keyCommands: readonly Command[] = [
  command({
    name: 'bind-key',
    title: phrase('Bind a key to the chosen command'),
    parameters: { how: choice('press', 'type', 'other') },
    run: (context, { how }) =>
      DialogFlow.run(context, async (flow) => {
        if (how === 'other') return bindOther(flow);
        const target = requireChosen(context);
        const written =
          how === 'press'
            ? await pressedKey(flow, target)
            : await askText(flow, {
                title: message('Key'),
                hint: message('Such as: g then d, ctrl alt x, shift f5'),
              });
        return bind(flow, target, written?.trim());
      }),
  }),
  command({
    name: 'unbind-key',
    title: phrase('Take a key, or all keys, from the chosen command'),
    parameters: { number: optional(integer(1, 2000)) },
    run(context, { number }) {
      const preferences = preferencesIn(context);
      const { bindings } = requireChosen(context);
      const keys = (number ? bindings.slice(number - 1, number) : bindings).reduce(
        (data, { commodity, binding }) =>
          withoutBinding(keymapMaker(context, preferences), data, commodity, binding),
        preferences.keys,
      );
      turnTo(context, { ...preferences, keys });
    },
  }),
];
