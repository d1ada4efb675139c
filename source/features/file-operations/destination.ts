// Copying, moving and linking to a destination that is typed or walked to.

import { type Command, command, type KeyTable, optional } from '../../app/commands/command.ts';
import { type DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import {
  canChoose,
  changeableIn,
  chosenIn,
  shownPartOf,
  spendMarks,
} from '../../app/commands/targets.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import type { State } from '../../app/state/state.ts';
import { activeTab, stepTab } from '../../app/state/tabs.ts';
import { closeWindow, topWindow } from '../../app/state/windows.ts';
import { askText } from '../../app/windows/prompt.ts';
import { Refusal } from '../../base/errors.ts';
import { message, type Phrase, phrase } from '../../base/messages.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import type { Transfer } from '../../jobs/job.ts';
import { JobProcess } from '../../jobs/job-process.ts';
import { describeSelection } from '../../jobs/words.ts';
import { isPath } from '../../places/address.ts';
import { startJob } from '../jobs/index.ts';
import { paste } from './clipboard.ts';

const titles: Readonly<Record<Transfer['kind'], Phrase>> = {
  copy: phrase('Copy {what} to'),
  move: phrase('Move {what} to'),
  link: phrase('Link to {what} from'),
  'hard-link': phrase('Hard-link to {what} from'),
};

function otherTabFolder(state: State): Path | undefined {
  const { address } = activeTab(stepTab(state, 1)).pane;
  return state.tabs.length > 1 && isPath(address) ? address : undefined;
}

async function transferTo(
  flow: DialogFlow,
  kind: Transfer['kind'],
  given: string | undefined,
): Promise<void> {
  const { context } = flow;
  const { store } = context;
  const { state } = store;
  if (given === undefined && state.held?.walking) return paste(flow);
  const sources = (kind === 'move' ? changeableIn : chosenIn)(state);
  const title = message(titles[kind], { what: describeSelection(sources) });
  const hint = message('Tab completes. Ctrl-O, or Enter on nothing, lets you walk there');
  const other = otherTabFolder(state);
  JobProcess.warmUp();
  const typed =
    given ??
    (await askText(
      flow,
      {
        completes: 'folder',
        history: 'destination',
        keyTable: destinationPrompt.name,
        topic: 'file-operations# Destinations',
        title,
        hint,
      },
      other ? abbreviateHome(other).replace(/\/?$/, '/') : '',
    ));
  if (typed === undefined) return;
  const destination = await resolveTyped(currentFolder(state), typed, context);
  spendMarks(context);
  if (typed === '') return store.set({ held: { kind, sources, walking: true } });
  const existing = shownPartOf(destination, currentFolder(state), other);
  await startJob(flow, { kind, sources, destination, existing, isFolder: typed.endsWith('/') });
}

function transferCommand(kind: Transfer['kind'], title: Phrase, short: Phrase): Command {
  return command({
    name: `${kind}-to`,
    title,
    short,
    parameters: { path: optional(text) },
    needsRows: true,
    applies: canChoose,
    run: inFlow((flow, { path }) => transferTo(flow, kind, path)),
  });
}

export const destinationCommands: readonly Command[] = [
  transferCommand('copy', phrase('Copy to a folder'), phrase('Copy')),
  transferCommand('move', phrase('Move to a folder'), phrase('Move')),
  transferCommand('link', phrase('Make symbolic links in a folder'), phrase('Link')),
  transferCommand('hard-link', phrase('Make hard links in a folder'), phrase('Hard link')),
];

export const destinationPrompt: KeyTable = {
  name: 'destination',
  title: phrase('While typing a destination'),
  inWindow: true,
  inPrompt: true,
  commands: [
    command({
      name: 'walk',
      title: phrase('Walk to the destination, and paste there'),
      run({ store, next }) {
        if (topWindow(store.state, 'prompt')?.keyTable !== destinationPrompt.name) {
          throw new Refusal(message('Nothing has been asked'));
        }
        store.update(closeWindow);
        next(['answer']);
      },
    }),
  ],
};
