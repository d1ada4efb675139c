// Saving the rows of a list, or piping them to a command.

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { userShell } from '../../actions/programs.ts';
import { type Command, command, optional } from '../../app/commands/command.ts';
import { type DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import { hasRows } from '../../app/commands/targets.ts';
import { localFolder } from '../../app/state/current-folder.ts';
import type { CommandName } from '../../app/state/invocation.ts';
import { notify, type State } from '../../app/state/state.ts';
import { activeTab } from '../../app/state/tabs.ts';
import { askOutputFile } from '../../app/windows/output-file.ts';
import { askText } from '../../app/windows/prompt.ts';
import { writeAtomically } from '../../base/atomic-write.ts';
import { asBuffer, encodeBytes } from '../../base/bytes.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { temporaryFolder } from '../../base/folders.ts';
import { message, type Phrase, phrase, plural } from '../../base/messages.ts';
import { offlineVolumeOf } from '../../base/offline-path.ts';
import { abbreviateHome, type Path } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { nameAt, pathAt } from '../../places/listing.ts';
import { screenHost } from '../files/index.ts';
import { shownSearch } from './state.ts';

const linesPerWrite = 2000;
/** A search that goes on for longer than this gives the hits that it has. */
const searchTimeoutMs = 3000;

interface List {
  readonly count: number;
  readonly chunks: Iterable<Buffer>;
}

/** The marked rows of the current pane, else all. One of an offline volume goes by its name there. */
function listOf(state: State, end: '\n' | '\0'): List {
  const { pane, marks } = activeTab(state);
  const { rows, address } = pane;
  const flags = marks.get(address)?.flags;
  const indexes = flags ? rows?.indexes.filter((index) => flags[index]) : rows?.indexes;
  if (!rows || !indexes?.length) throw new Refusal(message('The list is empty'));
  const lineAt = (index: number): string => {
    const path = pathAt(address, rows.listing, index);
    if (path && offlineVolumeOf(path) === undefined) return path;
    return rows.listing.paths
      ? nameAt(rows.listing, index).replace('/', ':')
      : nameAt(rows.listing, index);
  };
  const suspect = end === '\n' && asBuffer(rows.listing.names).includes(10);
  if (suspect && indexes.some((index) => lineAt(index).includes('\n'))) {
    throw new Refusal(
      message(
        'A name has a line feed in it; the same command with -null ends each with a zero byte',
      ),
    );
  }
  function* chunks(all: Uint32Array): Generator<Buffer> {
    for (let from = 0; from < all.length; from += linesPerWrite) {
      yield encodeBytes(
        Array.from(all.subarray(from, from + linesPerWrite), (index) => lineAt(index) + end).join(
          '',
        ),
      );
    }
  }
  return { count: indexes.length, chunks: chunks(indexes) };
}

/** Refuses at once what cannot be listed. The result gives the list, with the hits that were still to come. */
function prepareList(
  { context: { store, signal } }: DialogFlow,
  end: '\n' | '\0',
): () => Promise<List> {
  const list = listOf(store.state, end);
  const { pane, marks } = activeTab(store.state);
  const grows = shownSearch(store.state)?.running && !marks.has(pane.address);
  return async () => {
    if (!grows) return list;
    await Promise.race([
      store.until((state) => !shownSearch(state)?.running),
      sleep(searchTimeoutMs),
    ]);
    await store.until(hasRows);
    signal.throwIfAborted();
    return listOf(store.state, end);
  };
}

async function save(flow: DialogFlow, end: '\n' | '\0', given: string | undefined): Promise<void> {
  const { store } = flow.context;
  const wholeList = prepareList(flow, end);
  const path: Path | undefined = await askOutputFile(flow, message('Save the list as'), given);
  if (!path) return;
  const { count, chunks } = await wholeList();
  const file = abbreviateHome(path);
  await writeAtomically(path, chunks, 0o666).catch(withContext(file));
  notify(
    store,
    plural(count, 'Saved one path in {file}', 'Saved {count} paths in {file}', { file }),
  );
}

async function pipe(flow: DialogFlow, end: '\n' | '\0', given: string | undefined): Promise<void> {
  const { context } = flow;
  const wholeList = prepareList(flow, end);
  const hint = message('The command reads the paths from its standard input');
  const line = given ?? (await askText(flow, { title: message('Pipe the list to'), hint }));
  if (!line) return;
  const { chunks } = await wholeList();
  const folder = await mkdtemp(`${temporaryFolder()}/topaz-`);
  try {
    await writeFile(`${folder}/list`, chunks);
    const script = {
      code: 'exec "$2" -c "$3" <"$1"',
      values: [`${folder}/list`, userShell(), line],
      folder: localFolder(context.store.state),
    };
    await screenHost(flow).runScript(script, { id: 'pipe', label: line, pause: true });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function listCommand(name: CommandName, title: Phrase, work: typeof save): Command {
  return command({
    name,
    title,
    parameters: { to: optional(text) },
    needsRows: true,
    run: inFlow((flow, { to }) => work(flow, name.endsWith('-null') ? '\0' : '\n', to)),
  });
}

export const listCommands: readonly Command[] = [
  listCommand('save-list', phrase('Save the paths of the list in a file'), save),
  listCommand('save-list-null', phrase('Save them, each ended by a zero byte'), save),
  listCommand('pipe-list', phrase('Pipe the paths of the list to a command'), pipe),
  listCommand('pipe-list-null', phrase('Pipe them, each ended by a zero byte'), pipe),
];
