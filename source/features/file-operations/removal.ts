// The trash, and deleting for good.

import { type Command, type Context, command } from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import {
  canChoose,
  changeableIn,
  chosenIn,
  describeTargets,
  spendMarks,
} from '../../app/commands/targets.ts';
import { orderOf } from '../../app/session/folder-tracker.ts';
import { goTo, requireAllowed } from '../../app/state/navigation.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab, focusedPane } from '../../app/state/tabs.ts';
import { openMenu } from '../../app/windows/menu.ts';
import { confirm } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import { trashPlace } from '../../file-systems/trash/place.ts';
import { JobProcess } from '../../jobs/job-process.ts';
import { countOf, type Selection, selectionOf } from '../../jobs/selection.ts';
import { trashAddress } from '../../places/address.ts';
import { startJob } from '../jobs/index.ts';

/** Milliseconds in which a user who is typing may not have seen the cursor move. */
const noticingTime = 1500;

/** Whether all that a command would act on is in the trash. */
export function actsOnTrash(state: State): boolean {
  const { marks, pane } = activeTab(state);
  return (marks.size > 0 ? [...marks.keys()] : [pane.address]).every(
    (address) => address === trashAddress,
  );
}

/** The entry that the user may still have meant, if the cursor has only just left it by itself. */
function justLeft(state: State): string | undefined {
  const { marks, pane } = activeTab(state);
  const recent = pane.slip && performance.now() - pane.slip.time < noticingTime;
  return recent && marks.size === 0 ? pane.slip?.from : undefined;
}

export async function confirmRemoval(
  flow: DialogFlow,
  wanted: 'trash' | 'delete',
  sources: Selection,
  usesMarks = true,
  onEnd?: () => unknown,
): Promise<void> {
  const { context } = flow;
  const count = countOf(sources);
  const onServer = sources.some(({ folder }) => !capabilitiesAt(folder).trash);
  const kind = onServer ? 'delete' : wanted;
  const names = describeTargets(context.store.state, sources).slice(0, usesMarks ? undefined : 1);
  const left = usesMarks ? justLeft(context.store.state) : undefined;
  if (left !== undefined)
    names.push('', message('The cursor has just moved here from {name}.', { name: left }));
  const words =
    kind === 'trash'
      ? {
          title: message('Trash'),
          text: [
            plural(count, 'Move this to the trash?', 'Move these {count} to the trash?'),
            ...names,
          ],
          yes: message('Trash'),
        }
      : {
          title: message('Delete for good'),
          text: [
            plural(count, 'Delete this for good?', 'Delete these {count} for good?'),
            ...names,
            '',
            onServer
              ? message('There is no trash on a server. This cannot be undone.')
              : message('This cannot be undone.'),
          ],
          yes: message('Delete for good'),
        };
  JobProcess.warmUp();
  const risky = kind === 'delete';
  const guard = risky && left !== undefined && { unbidden: true };
  if (!(await confirm(flow, { ...words, ...guard, no: message('Keep'), risky }))) return;
  if (usesMarks) spendMarks(context);
  await startJob(flow, { kind, sources }, onEnd);
}

async function emptyTrash(flow: DialogFlow): Promise<void> {
  const { store, signal } = flow.context;
  requireAllowed(store.state, trashAddress);
  const { listing } = await trashPlace().list({ order: orderOf(store.state) }, { signal });
  if (listing.length === 0) throw new Refusal(message('The trash is empty'));
  const question = plural(
    listing.length,
    'Delete the one item in the trash for good?',
    'Delete all {count} items in the trash for good?',
  );
  const text = [question, message('This cannot be undone.')];
  const words = {
    title: message('Empty the trash'),
    text,
    yes: message('Empty the trash'),
    no: message('Keep'),
  };
  if (!(await confirm(flow, { ...words, risky: true }))) return;
  await startJob(flow, {
    kind: 'empty-trash',
    sources: selectionOf(listing.targets?.toSorted() ?? []),
  });
}

/** In place of the menu of a file type. */
export function showTrashActions(context: Context): void {
  openMenu(context, message('In the trash'), [
    { label: message('Restore'), keys: 'r', run: ['restore'] },
    { label: message('Move to…'), keys: 'm', run: ['move-to'] },
    { label: message('View'), keys: 'v', run: ['view'] },
    { label: message('Delete for good…'), keys: 'd', run: ['delete'] },
    { label: message('Empty the trash…'), keys: 'e', run: ['empty-trash'] },
  ]);
}

function remove(context: Context, kind: 'trash' | 'delete'): Promise<void> {
  const sources = changeableIn(context.store.state);
  return DialogFlow.run(context, (flow) => confirmRemoval(flow, kind, sources));
}

export const removalCommands: readonly Command[] = [
  command({
    name: 'trash',
    title: phrase('Move to the trash'),
    applies: canChoose,
    short: phrase('Trash'),
    needsRows: true,
    run: (context) => remove(context, actsOnTrash(context.store.state) ? 'delete' : 'trash'),
  }),
  command({
    name: 'delete',
    title: phrase('Delete for good'),
    applies: canChoose,
    short: phrase('Delete'),
    needsRows: true,
    run: (context) => remove(context, 'delete'),
  }),
  command({
    name: 'show-trash',
    title: phrase('Go to the trash'),
    whileWaiting: 'leaves',
    run({ store }) {
      requireAllowed(store.state, trashAddress);
      store.update((state) => goTo(state, trashAddress));
    },
  }),
  command({
    name: 'restore',
    title: phrase('Restore from the trash'),
    listed: ({ store }) => focusedPane(store.state).address === trashAddress,
    needsRows: true,
    run(context) {
      const { state } = context.store;
      if (!actsOnTrash(state))
        throw new Refusal(message('Only what is in the trash can be restored'));
      const sources = chosenIn(state);
      spendMarks(context);
      return DialogFlow.run(context, (flow) => startJob(flow, { kind: 'restore', sources }));
    },
  }),
  command({
    name: 'empty-trash',
    title: phrase('Empty the trash'),
    run: inFlow(emptyTrash),
  }),
];
