// Save, Use, Test and Cancel.

import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { reconfigure, withProblemNotice } from '../../app/session/reconfigure.ts';
import { notify, withNotice } from '../../app/state/state.ts';
import { ask } from '../../app/windows/question.ts';
import { attempt } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { mergeData, sameData } from '../../settings/merge-data.ts';
import { saveToml } from '../../settings/save-toml.ts';
import {
  type Edits,
  readUsed,
  type UserFile,
  userFilePath,
  userFiles,
  writeUsed,
} from '../../settings/user-files.ts';
import { dataOf, isChanged, savedFile } from './draft.ts';
import { preferencesIn, show, soundPreferences } from './editor.ts';
import type { Preferences } from './state.ts';

function editsOf(preferences: Preferences): Edits {
  const data = dataOf(preferences);
  const changed = userFiles.filter((file) => !sameData(data[file], preferences.saved[file]));
  return Object.fromEntries(
    changed.map((file) => [file, { base: preferences.saved[file], mine: data[file] }]),
  );
}

export function putAside({ store }: Context): void {
  const windows = store.state.windows.filter(
    (window) => window.kind !== 'form' || window.openedBy !== 'preferences',
  );
  store.set({ windows });
}

function close(context: Context, notice?: string): void {
  reconfigure(context, context.configuration.endTrial());
  putAside(context);
  context.store.set({ preferences: undefined });
  if (notice) context.store.update((state) => withProblemNotice(withNotice(state, notice)));
}

/** Edits made meanwhile by others are kept. Only where both have changed the same is there a question. */
async function winnerOf(flow: DialogFlow, edits: Edits): Promise<'mine' | 'theirs' | undefined> {
  const clashes = userFiles.flatMap((file) => {
    const edit = edits[file];
    const found = edit ? mergeData(edit, savedFile(flow.context, file).data, 'mine').clashes : [];
    return found.map((key) => `  ${file}.toml: ${key}`);
  });
  if (clashes.length === 0) return 'mine';
  return ask<'mine' | 'theirs' | undefined>(flow, {
    title: message('Changed meanwhile'),
    text: [message('An editor or another Topaz has changed these too:'), ...clashes],
    choices: [
      { label: message('Save mine over them'), keys: 'y', risky: true, value: 'mine' },
      { label: message('Keep those, and save the rest'), keys: 't', risky: true, value: 'theirs' },
      { label: message('Go on editing'), keys: 'n', value: undefined },
    ],
    cursor: 2,
  });
}

async function save(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const { folder } = context.configuration;
  const preferences = soundPreferences(context);
  const edits = editsOf(preferences);
  const winner = await winnerOf(flow, edits);
  if (!winner) return;
  const replaced = preferences.replaced.filter(
    (file) => edits[file] && Object.keys(preferences.saved[file]).length > 0,
  );
  for (const [file, edit] of Object.entries(edits) as [UserFile, Edits[UserFile]][]) {
    if (!edit) continue;
    const copy = preferences.damaged.includes(file)
      ? 'damaged'
      : replaced.includes(file)
        ? 'replaced'
        : undefined;
    await saveToml(userFilePath(folder, file), (data) => mergeData(edit, data, winner).data, copy);
  }
  if (Object.keys(attempt(() => readUsed(folder)) ?? {}).length > 0) await writeUsed(folder, {});
  const files = Object.keys(edits)
    .map((file) => `${file}.toml`)
    .join(', ');
  const saved =
    replaced.length > 0
      ? message('Saved {files}, beside a copy of what was there', { files })
      : message('Saved {files}', { files });
  close(context, files ? saved : message('Nothing was changed'));
}

async function use({ context }: DialogFlow): Promise<void> {
  await writeUsed(context.configuration.folder, editsOf(soundPreferences(context)));
  close(context, message('In use until logout or reboot, and not saved'));
}

async function test({ context }: DialogFlow): Promise<void> {
  const preferences = soundPreferences(context);
  reconfigure(context, context.configuration.beginTrial(dataOf(preferences)));
  show(context, preferences);
  const text = message(
    'In force while the preferences are open. Ctrl-O puts them aside, to try things',
  );
  notify(context.store, text);
}

async function cancel({ context }: DialogFlow): Promise<void> {
  close(context);
}

async function leave(flow: DialogFlow): Promise<void> {
  if (!isChanged(preferencesIn(flow.context))) return cancel(flow);
  const ending = await ask(flow, {
    title: message('Preferences'),
    text: [message('Discard the unsaved changes?')],
    choices: [
      { label: message('Save them'), keys: 's', value: save },
      { label: message('Use them without saving'), keys: 'u', value: use },
      { label: message('Discard them'), keys: 'y', otherKeys: 'd', risky: true, value: cancel },
      { label: message('Go on editing'), keys: 'n', value: undefined },
    ],
    cursor: 3,
  });
  return ending?.(flow);
}

export const finishes = { save, use, test, cancel: leave };
