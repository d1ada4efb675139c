import { setTimeout as sleep } from 'node:timers/promises';
import { programsStartingWith } from '../../actions/programs.ts';
import { clamp } from '../../base/geometry.ts';
import { phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { type CompletionOptions, completePath } from '../../file-systems/completion.ts';
import { type Context, command, type KeyTable } from '../commands/command.ts';
import type { DialogFlow } from '../commands/dialog-flow.ts';
import { orderOf } from '../session/folder-tracker.ts';
import { withLatest } from '../session/history.ts';
import { currentFolder, shownFolder } from '../state/current-folder.ts';
import { type Field, fieldOf } from '../state/field.ts';
import { withFilter } from '../state/filter.ts';
import { closeWindow, openWindow, type Prompt, reviseWindow, topWindow } from '../state/windows.ts';

function historyOf({ history, command: [name] }: Prompt): string {
  return history ?? name;
}

/** Only the first word is completed: as a path if it has a slash, else from PATH. */
async function completeProgram(typed: string, options: CompletionOptions): Promise<string[]> {
  if (typed === '' || /\s/.test(typed)) return [];
  return typed.includes('/') ? completePath(typed, options) : programsStartingWith(typed);
}

const completionTimeoutMs = 1000;
let completing: AbortController | undefined;

/** Offers the names that continue the path in the field. Typing does not wait for them. */
async function offerCompletions({ store }: Context, typed: string, logsIn = false): Promise<void> {
  completing?.abort();
  completing = new AbortController();
  const { state } = store;
  const { completes } = topWindow(state, 'prompt') ?? {};
  const goes = completes === 'place';
  const options = {
    base: goes ? shownFolder(state) : currentFolder(state),
    byText: goes,
    order: orderOf(state),
    within: state.root,
    signal: completing.signal,
    logsIn,
  };
  const complete = completes === 'program' ? completeProgram : completePath;
  const found = await complete(typed, options).catch(() => undefined);
  const window = topWindow(store.state, 'prompt');
  if (!window?.completes || window.typed !== typed) return;
  const completions = (found ?? []).filter(
    (path) => window.completes !== 'folder' || path.endsWith('/'),
  );
  store.update((current) => reviseWindow(current, window, { completions }));
}

type Wording = Omit<Prompt, 'kind' | 'field' | 'suggested' | 'completions' | 'offered' | 'typed'>;

export function openPrompt(
  context: Context,
  question: Wording,
  typed = '',
  caret = typed.length,
): void {
  const opened: Prompt = {
    ...question,
    kind: 'prompt',
    field: { ...fieldOf(typed), caret },
    suggested: question.completes === 'folder',
    completions: [],
    offered: -1,
    typed,
  };
  context.store.update((state) => openWindow(state, opened));
  if (opened.completes) void offerCompletions(context, typed);
}

/** Gives the text that was accepted, and nothing if the prompt is closed. */
export function askText(
  flow: DialogFlow,
  question: Omit<Wording, 'command'>,
  typed?: string,
  caret?: number,
): Promise<string | undefined> {
  return flow.show(() =>
    openPrompt(flow.context, { ...question, command: ['answer'] }, typed, caret),
  );
}

export function editPrompt(context: Context, window: Prompt, field: Field): void {
  const { store } = context;
  // Right on an offered folder goes into it.
  const descends =
    window.offered >= 0 && window.field.caret === field.caret && field.caret === field.text.length;
  const changed = field.text !== window.field.text || (descends && window.completes);
  store.update((state) =>
    reviseWindow(
      state,
      window,
      changed ? { field, typed: field.text, offered: -1, suggested: false } : { field },
    ),
  );
  if (changed && window.completes) void offerCompletions(context, field.text);
  if (changed && window.filters) store.update((state) => withFilter(state, field.text));
}

/** Puts one of `offers` into the field; before the first is the text as it was typed. */
function offer({ store }: Context, window: Prompt, offers: readonly string[], index: number): void {
  const offered = clamp(index, -1, offers.length - 1);
  store.update((state) =>
    reviseWindow(state, window, { offered, field: fieldOf(offers[offered] ?? window.typed) }),
  );
}

function commonStart([first = '', ...others]: readonly string[]): string {
  const characters = [...first];
  while (!others.every((other) => other.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

/** How a typed path or program may go on, and how far it does without a choice. */
export async function commonCompletion(
  { store: { state } }: Context,
  typed: string,
  isProgram: boolean,
): Promise<{ common: string; all: string[] }> {
  const signal = AbortSignal.timeout(completionTimeoutMs);
  const options = {
    base: currentFolder(state),
    order: orderOf(state),
    within: state.root,
    signal,
    logsIn: true,
  };
  const all = await (isProgram ? completeProgram : completePath)(typed, options).catch(() => []);
  return { common: commonStart(all), all };
}

async function complete(context: Context): Promise<void> {
  const before = topWindow(context.store.state, 'prompt');
  if (!before?.completes) return;
  if (before.offered < 0) await offerCompletions(context, before.typed, true);
  const window = topWindow(context.store.state, 'prompt');
  if (window?.field !== before.field) return;
  const { completions, offered, typed } = window;
  const common = commonStart(completions);
  if (offered < 0 && common.length > typed.length) editPrompt(context, window, fieldOf(common));
  else if (completions.length > 0)
    offer(context, window, completions, (offered + 1) % completions.length);
}

export const prompt: KeyTable = {
  name: 'prompt',
  title: phrase('At a prompt'),
  priority: 126,
  inWindow: true,
  inPrompt: true,
  commands: [
    command({
      name: 'accept',
      title: phrase('Accept the text'),
      run({ store, next }) {
        const window = topWindow(store.state, 'prompt');
        if (!window) return;
        const { text } = window.field;
        const name = historyOf(window);
        const { recentLines } = store.state;
        store.update(closeWindow);
        // To an action's question, nothing is an answer too.
        if (text === '' && window.command[0] !== 'answer') return;
        if (text !== '' && !window.secret)
          store.set({
            recentLines: { ...recentLines, [name]: withLatest([text], recentLines[name] ?? []) },
          });
        next([...window.command, text]);
      },
    }),
    command({
      name: 'complete',
      title: phrase('Complete the path'),
      // A folder that does not answer must not stop the user from typing on.
      run: (context) => Promise.race([complete(context), sleep(completionTimeoutMs)]),
    }),
    command({
      name: 'offer',
      title: phrase('Step through completions or earlier lines'),
      parameters: { direction: choice('up', 'down') },
      variants: {
        up: phrase('Previous completion, or an earlier line'),
        down: phrase('Next completion, or a later line'),
      },
      run(context, { direction }) {
        const { state } = context.store;
        const window = topWindow(state, 'prompt');
        if (!window || window.secret) return;
        const step = direction === 'down' ? 1 : -1;
        if ((window.completes ?? 'program') !== 'program' || window.completions.length > 0)
          offer(context, window, window.completions, window.offered + step);
        else
          offer(context, window, state.recentLines[historyOf(window)] ?? [], window.offered - step);
      },
    }),
  ],
};
