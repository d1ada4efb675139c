import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { type DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import {
  canChoose,
  changeableIn,
  chosenIn,
  folderHere,
  inFolder,
  spendMarks,
} from '../../app/commands/targets.ts';
import { withNotice } from '../../app/state/state.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { choice } from '../../base/value-kinds.ts';
import { readClipboard, writeClipboard } from '../../jobs/clipboard.ts';
import type { Outcome } from '../../jobs/job.ts';
import { JobProcess } from '../../jobs/job-process.ts';
import { describeSelection, isComplete } from '../../jobs/words.ts';
import { startJob } from '../jobs/index.ts';

async function take(context: Context, kind: 'copy' | 'move'): Promise<void> {
  const { store } = context;
  const held = { kind, sources: (kind === 'move' ? changeableIn : chosenIn)(store.state) };
  await writeClipboard(held);
  // After giving up, the user may have marked something else.
  if (!context.signal.aborted) spendMarks(context);
  const what = describeSelection(held.sources);
  const text =
    kind === 'copy'
      ? message('Copied {what} to the clipboard', { what })
      : message('Cut {what}; pasting moves it', { what });
  store.update((state) => withNotice({ ...state, held }, text));
  JobProcess.warmUp();
}

/** Puts down what is being carried to a destination, and else what is on the clipboard. */
export async function paste(flow: DialogFlow, as?: 'link' | 'hard-link'): Promise<void> {
  const { store } = flow.context;
  const destination = folderHere(store.state);
  const carried = store.state.held?.walking ? store.state.held : undefined;
  const held = carried ?? (await readClipboard());
  flow.context.signal.throwIfAborted();
  store.set({ held: undefined });
  if (!held) throw new Refusal(message('The clipboard is empty'));
  const kind = as ?? held.kind;
  // What could not be moved here can still be pasted somewhere else.
  const forget = (outcome: Outcome): unknown =>
    isComplete(outcome) && writeClipboard(undefined, held).catch(() => {});
  const task = { kind, sources: held.sources, destination, existing: destination, isFolder: true };
  await startJob(flow, task, kind === 'move' && !carried ? forget : undefined);
}

export const clipboardCommands: readonly Command[] = [
  command({
    name: 'copy',
    title: phrase('Copy to the clipboard'),
    applies: canChoose,
    needsRows: true,
    run: (context) => take(context, 'copy'),
  }),
  command({
    name: 'cut',
    title: phrase('Cut to the clipboard'),
    applies: canChoose,
    needsRows: true,
    run: (context) => take(context, 'move'),
  }),
  command({
    name: 'paste',
    applies: inFolder,
    title: phrase('Paste into this folder'),
    parameters: { as: optional(choice('link', 'hard-link')) },
    variants: {
      link: phrase('Paste as symbolic links'),
      'hard-link': phrase('Paste as hard links'),
    },
    run: inFlow((flow, { as }) => paste(flow, as)),
  }),
  command({
    name: 'clear-clipboard',
    title: phrase('Clear the clipboard'),
    async run({ store }) {
      await writeClipboard(undefined);
      store.update((state) =>
        withNotice({ ...state, held: undefined }, message('The clipboard is empty')),
      );
    },
  }),
];
