import { Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import { targetPaths } from '../../state/marks.ts';
import { command, type Feature } from '../command.ts';
import { enterOr } from '../enter.ts';
import { openViewer } from '../viewer/window.ts';
import { showActions } from './action-menu.ts';
import { copyPath } from './copy-path.ts';
import { editTargets, openFile } from './open.ts';

export const files: Feature = {
  name: 'files',
  title: phrase('Files'),
  priority: 0,
  commands: [
    command({
      name: 'open',
      title: phrase('Open the file or folder'),
      short: phrase('Open'),
      needsRows: true,
      run: (context) =>
        enterOr(context, ({ path }) =>
          context.choosing ? context.next(['choose']) : openFile(context, path),
        ),
    }),
    command({
      name: 'actions',
      title: phrase('Show the action menu'),
      short: phrase('Actions'),
      needsRows: true,
      run: showActions,
    }),
    command({
      name: 'view',
      title: phrase('View the file full screen'),
      short: phrase('View'),
      needsRows: true,
      run: (context) => enterOr(context, ({ path }) => openViewer(context, path)),
    }),
    command({
      name: 'edit',
      title: phrase('Edit the file, or the marked files'),
      short: phrase('Edit'),
      needsRows: true,
      run: editTargets,
    }),
    copyPath,
    command({
      name: 'choose',
      listed: ({ choosing }) => choosing,
      title: phrase('Choose for the calling program'),
      needsRows: true,
      run({ store, choosing, quit }) {
        if (!choosing) throw new Refusal(message('Topaz was not started with --chooser-file'));
        const chosen = targetPaths(store.state);
        if (chosen.length > 0) quit({ chosen });
      },
    }),
  ],
};
