import { type Context, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { answer, DialogFlow } from '../../app/commands/dialog-flow.ts';
import { enterOr } from '../../app/commands/enter.ts';
import type { Feature } from '../../app/feature.ts';
import { isCursorMarked, targetPaths } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { choice, text } from '../../base/value-kinds.ts';
import { asMember } from '../../base/virtual-path.ts';
import { isNative } from '../../file-systems/registry.ts';
import { isMenu, trashAddress } from '../../places/address.ts';
import { requestQuit } from '../application/index.ts';
import { unlockAround } from '../archives/index.ts';
import { showTrashActions } from '../file-operations/index.ts';
import { showEntryMenu } from '../start-menu/index.ts';
import { openViewer } from '../viewer/index.ts';
import { showActions } from './action-menu.ts';
import { withLocalFiles } from './borrowing.ts';
import { copyPath } from './copy-path.ts';
import { editFiles } from './edit.ts';
import { openFiles } from './open.ts';

function openTargets(context: Context, wanted?: string): Promise<void> {
  const { state } = context.store;
  // A menu belongs to the entry that it popped up from, so it takes the marks only with that.
  const alone = wanted !== undefined && !isCursorMarked(state) && cursorEntry(state);
  return DialogFlow.run(context, async (flow) => {
    const paths = alone ? [alone.path] : targetPaths(state);
    const { faults, cancelled, ranProgram } = await openFiles(flow, paths, wanted);
    const isDone = ranProgram && faults.length === 0 && !cancelled;
    if (isDone && state.settings.popup_closes && context.resident.isPopup)
      context.resident.dismiss();
  });
}

function edit(context: Context): Promise<void> {
  const { state } = context.store;
  const paths = targetPaths(state);
  return DialogFlow.run(context, (flow) =>
    withLocalFiles(flow, paths, false, (local) =>
      editFiles(context, local, !paths.every(isNative) ? undefined : state.root),
    ),
  );
}

function view(context: Context, path: Path): Promise<void> {
  if (!asMember(path)) return openViewer(context, path);
  return DialogFlow.run(context, async (flow) => {
    if (await unlockAround(flow, [path])) await openViewer(context, path);
  });
}

const filesKeys: KeyTable = {
  name: 'files',
  title: phrase('Files'),
  commands: [
    command({
      name: 'open',
      title: phrase('Open the file or folder'),
      short: phrase('Open'),
      needsRows: true,
      run: (context) =>
        cursorEntry(context.store.state)?.menuEntry?.actions?.length
          ? context.next(['start-run'])
          : enterOr(context, () =>
              context.choosing ? context.next(['choose']) : openTargets(context),
            ),
    }),
    command({
      name: 'actions',
      title: phrase('Show the action menu'),
      short: phrase('Actions'),
      needsRows: true,
      parameters: { part: optional(choice('more', 'file', 'or-enter')) },
      run(context, { part }) {
        const { address } = focusedPane(context.store.state);
        if (address === trashAddress) return showTrashActions(context);
        return isMenu(address) && (!part || part === 'or-enter')
          ? showEntryMenu(context)
          : showActions(context, part);
      },
    }),
    command({
      name: 'action',
      title: phrase('Run the first action, or the one with this label or id'),
      parameters: { label: optional(text) },
      needsRows: true,
      run: (context, { label }) => openTargets(context, label),
    }),
    answer,
    command({
      name: 'view',
      title: phrase('View the file full screen'),
      short: phrase('View'),
      needsRows: true,
      showFile: openViewer,
      run: (context) => enterOr(context, ({ path }) => view(context, path)),
    }),
    command({
      name: 'edit',
      title: phrase('Edit the file, or the marked files'),
      short: phrase('Edit'),
      needsRows: true,
      run: edit,
    }),
    copyPath,
    command({
      name: 'choose',
      listed: ({ choosing }) => choosing,
      title: phrase('Choose for the calling program'),
      needsRows: true,
      run(context) {
        const { store, choosing } = context;
        if (!choosing) throw new Refusal(message('Topaz was not started with --chooser-file'));
        const chosen = targetPaths(store.state);
        return chosen.length > 0 ? requestQuit(context, { chosen }) : undefined;
      },
    }),
  ],
};

export const files: Feature = {
  keyTables: [filesKeys],
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    files: 'action' | 'actions' | 'choose' | 'copy-path' | 'edit' | 'open' | 'view';
  }
}
