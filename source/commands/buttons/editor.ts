// The list in which buttons are edited, copied, swapped and cleared, and sets loaded and saved.
import {
  buttonIds,
  loadButtons,
  saveButtons,
  userButtonsPath,
} from '../../actions/buttons-file.ts';
import { writeAtomically } from '../../base/atomic-write.ts';
import { blame, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { choice, integer, text } from '../../base/value-kinds.ts';
import type { Action } from '../../filetypes/file-type.ts';
import { previewDisk } from '../../previews/client.ts';
import { reconfigure } from '../../session/reconfigure.ts';
import { describeProblem, type Problem } from '../../settings/config-file.ts';
import { formValues } from '../../state/form.ts';
import { type State, withNotice } from '../../state/state.ts';
import { closeWindow, type Item, reviseWindow, topWindow } from '../../state/windows.ts';
import { type Command, type Context, command, type Feature, optional } from '../command.ts';
import { parseLine } from '../command-line.ts';
import { Errand } from '../files/errand.ts';
import { formIn, openForm } from '../windows/form.ts';
import { askOutputFile, askPath } from '../windows/output-file.ts';
import { openPicker } from '../windows/picker.ts';
import { ask, confirm } from '../windows/question.ts';
import { actionFrom, actionRows } from './action-form.ts';

type Changes = ReadonlyMap<number, Action | undefined>;

function itemsFor({ buttons }: State): Item[] {
  return buttons.map((button, index) => ({
    label: `${`F${index + 1}`.padEnd(4)} ${button ? message(button.label) : message('(empty)')}`,
    detail: button?.run ?? button?.command,
    run: ['edit-button', String(index + 1)],
  }));
}

/** Changes take effect by being saved, like those made in an editor. */
async function save(context: Context, changes: Changes): Promise<void> {
  const { configuration, store } = context;
  await saveButtons(userButtonsPath(configuration.folder), changes, true);
  reconfigure(context, configuration.reload());
  const list = store.state.windows.find(
    (window) => window.kind === 'picker' && window.purpose === 'buttons',
  );
  const items = itemsFor(store.state);
  if (list?.kind === 'picker')
    store.update((state) => reviseWindow(state, list, { all: items, items }));
}

async function copyOrSwap(
  errand: Errand,
  from: number,
  swaps: boolean,
): Promise<Changes | undefined> {
  const { state } = errand.context.store;
  const keys = '1234567890-=';
  const choices = itemsFor(state).map(({ label }, value) => ({ label, keys: keys[value], value }));
  const question = swaps
    ? message('Swap F{number} with', { number: from + 1 })
    : message('Copy F{number} over', { number: from + 1 });
  const to = await ask(errand, {
    title: message('Buttons'),
    text: [question],
    choices,
    cursor: from,
  });
  if (to === undefined || to === from) return undefined;
  return new Map([
    [to, state.buttons[from]],
    ...(swaps ? [[from, state.buttons[to]] as const] : []),
  ]);
}

async function clear(errand: Errand, index: number): Promise<Changes | undefined> {
  const text = [message('Clear F{number}?', { number: index + 1 })];
  const agreed = await confirm(errand, {
    title: message('Buttons'),
    text,
    yes: message('Clear it'),
    no: message('Keep it'),
    risky: true,
  });
  return agreed ? new Map([[index, undefined]]) : undefined;
}

async function loadSet(errand: Errand, given: string | undefined): Promise<void> {
  const { context } = errand;
  const path = await askPath(errand, message('Load buttons from'), given);
  if (!path) return;
  const file = abbreviateHome(path);
  await previewDisk('checkFile', path, undefined, {
    signal: context.signal,
    within: context.store.state.root,
  }).catch(blame(file));
  const problems: Problem[] = [];
  const loaded = loadButtons(path, problems, (line) => parseLine(context.features, line));
  const [problem] = problems;
  if (problem) throw new Refusal(describeProblem(problem, abbreviateHome));
  // A set from elsewhere is code, so it is shown before it is taken.
  const lines = itemsFor({ ...context.store.state, buttons: loaded }).map(
    ({ label, detail = '' }) => `${label.padEnd(16)} ${detail}`,
  );
  const words = {
    title: message('Buttons'),
    yes: message('Replace mine'),
    no: message('Keep mine'),
    risky: true,
  };
  if (await confirm(errand, { ...words, text: [file, '', ...lines] }))
    await save(context, new Map(loaded.entries()));
}

async function saveSet(errand: Errand, given: string | undefined): Promise<void> {
  const { store } = errand.context;
  const path = await askOutputFile(errand, message('Save the buttons as'), given);
  if (!path) return;
  await writeAtomically(path, '', 0o666).catch(blame(abbreviateHome(path)));
  await saveButtons(path, new Map(store.state.buttons.entries()), false);
  store.update((state) =>
    withNotice(state, message('Saved the buttons in {file}', { file: abbreviateHome(path) })),
  );
}

const buttonNumber = integer(1, buttonIds.length);

export const editorCommands: readonly Command[] = [
  command({
    name: 'edit-buttons',
    title: phrase('Edit the buttons'),
    run(context) {
      const hint = message('Enter edits, c copies, s swaps, d clears; l loads and w saves a set');
      openPicker(context, {
        purpose: 'buttons',
        title: message('Buttons'),
        hint,
        all: itemsFor(context.store.state),
      });
    },
  }),
  command({
    name: 'edit-button',
    title: phrase('Edit a button'),
    parameters: { number: buttonNumber },
    run(context, { number }) {
      const rows = actionRows(context.store.state.buttons[number - 1]);
      openForm(context, {
        purpose: 'button',
        title: message('Button F{number}', { number }),
        rows,
        submit: ['save-button', String(number)],
      });
    },
  }),
  command({
    name: 'save-button',
    title: phrase('Save the button as its form says'),
    listed: () => false,
    parameters: { number: buttonNumber },
    async run(context, { number }) {
      const form = formIn(context.store.state, 'button');
      if (!form) return;
      await save(
        context,
        new Map([
          [
            number - 1,
            actionFrom(context, formValues(form), context.store.state.buttons[number - 1]),
          ],
        ]),
      );
      if (topWindow(context.store.state, 'form')) context.store.update(closeWindow);
    },
  }),
  command({
    name: 'load-buttons',
    title: phrase('Load a set of buttons'),
    parameters: { path: optional(text) },
    run: (context, { path }) => Errand.run(context, (errand) => loadSet(errand, path)),
  }),
  command({
    name: 'save-buttons',
    title: phrase('Save the buttons as a set'),
    parameters: { path: optional(text) },
    run: (context, { path }) => Errand.run(context, (errand) => saveSet(errand, path)),
  }),
];

export const buttonList: Feature = {
  name: 'button-list',
  title: phrase('In the list of buttons'),
  priority: 127,
  inWindow: true,
  commands: [
    command({
      name: 'change-button',
      title: phrase('Copy, swap or clear the button'),
      parameters: { how: choice('copy', 'swap', 'clear') },
      variants: {
        copy: phrase('Copy the button over another'),
        swap: phrase('Swap the button with another'),
        clear: phrase('Clear the button'),
      },
      run: (context, { how }) =>
        Errand.run(context, async (errand) => {
          const index = topWindow(context.store.state, 'picker')?.cursor ?? 0;
          const changes = await (how === 'clear'
            ? clear(errand, index)
            : copyOrSwap(errand, index, how === 'swap'));
          if (changes) await save(context, changes);
        }),
    }),
  ],
};
