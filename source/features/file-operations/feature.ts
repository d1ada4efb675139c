import { command, type KeyTable, optional } from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import {
  canChoose,
  changeableIn,
  chosenIn,
  folderHere,
  inFolder,
  shownPartOf,
  spendMarks,
} from '../../app/commands/targets.ts';
import type { Feature } from '../../app/feature.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { askName, type NameQuestion } from '../../app/windows/name-prompt.ts';
import { causeOf, Refusal } from '../../base/errors.ts';
import { message, phrase } from '../../base/messages.ts';
import {
  abbreviateHome,
  baseName,
  childPath,
  goesUp,
  type Path,
  parentPath,
} from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { resolveOnDisk } from '../../file-systems/local/resolve.ts';
import { JobProcess } from '../../jobs/job-process.ts';
import { pathForName } from '../../jobs/name-list.ts';
import { countOf, firstPaths } from '../../jobs/selection.ts';
import { startJob } from '../jobs/index.ts';
import { clipboardCommands } from './clipboard.ts';
import { destinationCommands, destinationPrompt } from './destination.ts';
import { dragCommands } from './drag.ts';
import { actsOnTrash, removalCommands } from './removal.ts';
import { renameMany } from './rename-many.ts';

/** Asks until the name is one that can be given, unless it was `given` with the command. */
async function namedPath(
  flow: DialogFlow,
  folder: Path,
  question: NameQuestion,
  given: string | undefined,
): Promise<{ path: Path; endsInSlash: boolean } | undefined> {
  const read = async (typed: string) => {
    const name = typed.replace(/(?<=.)\/+$/s, '');
    const plain = pathForName(folder, name);
    const path = goesUp(name) ? await resolveOnDisk(folder, name, flow.context) : plain;
    return { path, endsInSlash: typed.endsWith('/') };
  };
  if (given !== undefined) return read(given);
  JobProcess.warmUp();
  for (let asked = question; ; ) {
    const name = await askName(flow, asked);
    if (!name) return undefined;
    try {
      return await read(name);
    } catch (error) {
      flow.context.signal.throwIfAborted();
      asked = { ...question, name, hint: causeOf(error) };
    }
  }
}

async function create(
  flow: DialogFlow,
  onlyFolder: boolean,
  given: string | undefined,
): Promise<void> {
  const words = onlyFolder
    ? { title: message('New folder'), hint: message('a/b/c makes all three') }
    : { title: message('New file'), hint: message('End with / for a folder') };
  const folder = folderHere(flow.context.store.state);
  const named = await namedPath(flow, folder, { ...words, name: '', isFolder: true }, given);
  if (named)
    await startJob(flow, {
      kind: 'create',
      path: named.path,
      existing: shownPartOf(named.path, folder),
      isFolder: onlyFolder || named.endsInSlash,
    });
}

async function rename(flow: DialogFlow, many: boolean, given?: string): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  // A name in the trash is only a label.
  if (actsOnTrash(state) && !many && given === undefined) return context.next(['restore']);
  if (actsOnTrash(state)) throw new Refusal(message('Restore it first'));
  const sources = changeableIn(state);
  if (countOf(sources) > 1 && given !== undefined) {
    throw new Refusal(message('Several entries are marked, and they cannot all have one name'));
  }
  const [from] = firstPaths(sources, 1);
  if (many || !from || countOf(sources) > 1) return renameMany(flow, sources);
  const name = baseName(from);
  const entry = cursorEntry(state);
  const shown = entry?.path === from ? name : abbreviateHome(from);
  const isFolder = entry?.path === from && entry.kind === 'folder';
  const question = { title: message('Rename {name}', { name: shown }), name, isFolder };
  const named = await namedPath(flow, parentPath(from), question, given);
  if (!named || named.path === from) return;
  spendMarks(context);
  const to = named.endsInSlash && !isFolder ? childPath(named.path, name) : named.path;
  await startJob(flow, { kind: 'rename', renames: [[from, to]] });
}

const operations: KeyTable = {
  name: 'operations',
  title: phrase('Copying, moving and deleting'),
  commands: [
    ...clipboardCommands,
    ...destinationCommands,
    command({
      name: 'duplicate',
      title: phrase('Duplicate'),
      applies: canChoose,
      needsRows: true,
      run(context) {
        if (actsOnTrash(context.store.state)) throw new Refusal(message('Restore it first'));
        const sources = chosenIn(context.store.state);
        spendMarks(context);
        return DialogFlow.run(context, (flow) => startJob(flow, { kind: 'duplicate', sources }));
      },
    }),
    command({
      name: 'create',
      applies: inFolder,
      title: phrase('Make a file, or a folder if the name ends in /'),
      parameters: { name: optional(text) },
      run: inFlow((flow, { name }) => create(flow, false, name)),
    }),
    command({
      name: 'make-folder',
      applies: inFolder,
      alias: 'mkdir',
      title: phrase('Make a folder'),
      short: phrase('Folder'),
      parameters: { name: optional(text) },
      run: inFlow((flow, { name }) => create(flow, true, name)),
    }),
    command({
      name: 'rename',
      title: phrase('Rename; in the trash, restore'),
      applies: canChoose,
      short: phrase('Rename'),
      parameters: { name: optional(text) },
      needsRows: true,
      run: inFlow((flow, { name }) => rename(flow, false, name)),
    }),
    command({
      name: 'rename-many',
      title: phrase('Rename in the editor'),
      applies: canChoose,
      needsRows: true,
      run: inFlow((flow) => rename(flow, true)),
    }),
    ...removalCommands,
    ...dragCommands,
  ],
};

export const fileOperations: Feature = {
  keyTables: [operations, destinationPrompt],
  state: { held: undefined, drag: undefined },
  view: () => import('./view.tsx'),
};

declare module '../../app/state/invocation.ts' {
  interface CommandNames {
    fileOperations:
      | 'clear-clipboard'
      | 'copy'
      | 'copy-to'
      | 'create'
      | 'cut'
      | 'delete'
      | 'drag'
      | 'drag-open'
      | 'drop'
      | 'duplicate'
      | 'empty-trash'
      | 'hard-link-to'
      | 'link-to'
      | 'make-folder'
      | 'move-to'
      | 'paste'
      | 'rename'
      | 'rename-many'
      | 'restore'
      | 'show-trash'
      | 'trash'
      | 'walk';
  }
}
