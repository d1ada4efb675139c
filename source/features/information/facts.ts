// Facts about entries, and whether they are there.

import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { type DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { chosenPaths } from '../../app/state/marks.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import { notify } from '../../app/state/state.ts';
import { tell } from '../../app/windows/question.ts';
import { causeOf, Refusal, withContext } from '../../base/errors.ts';
import { formatDate, formatSize } from '../../base/format.ts';
import { formatCount, message, phrase, plural } from '../../base/messages.ts';
import { abbreviateHome, baseName, type Path, parentPath } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import type { Details } from '../../places/place.ts';
import { callWorker } from '../../workers/client.ts';
import { listedName } from '../finder/index.ts';
import { openInformation } from './opening.ts';

async function detailsOf({ signal, store }: Context, path: Path): Promise<Details> {
  const found = await callWorker('describeChildren', parentPath(path), [baseName(path)], {
    signal,
    within: store.state.root,
  });
  const details = found.get(baseName(path));
  if (!details) throw new Refusal(message('No such file or folder'));
  return details;
}

function requireChosen({ store }: Context): Path[] {
  const paths = chosenPaths(store.state);
  if (paths.length === 0) throw new Refusal(message('There is nothing here to act on'));
  return paths;
}

/** Of an entry on a disk that is not there, the catalog knows a little. */
function recordedFacts({ kind, size, total, modified }: Details): string[] {
  const bytes = total ?? (kind === 'file' ? size : undefined);
  const fact = (label: string, value: string): string => `  ${label.padEnd(9)} ${value}`;
  const sizes =
    bytes === undefined
      ? []
      : [fact(message('Size'), `${formatSize(bytes)} (${formatCount(bytes)})`)];
  return [...sizes, fact(message('Modified'), formatDate(modified))];
}

async function showInfo(flow: DialogFlow, typed: string | undefined): Promise<void> {
  const { context } = flow;
  if (typed !== undefined) {
    const path = await resolveTyped(currentFolder(context.store.state), typed, context);
    return openInformation(context, [path]).catch(withContext(abbreviateHome(path)));
  }
  const [first, ...others] = requireChosen(context);
  try {
    if (first) await openInformation(context, [first, ...others]);
  } catch (error) {
    const { path, details } = cursorEntry(context.store.state) ?? {};
    if (context.signal.aborted || !path || path !== first || !details?.recorded) throw error;
    await tell(flow, message('Information'), [
      baseName(path),
      `  ${causeOf(error)}`,
      ...recordedFacts(details),
    ]);
  }
}

async function check(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const paths = requireChosen(context);
  const missing: string[] = [];
  for (const path of paths) {
    await detailsOf(context, path).catch((error: unknown) =>
      missing.push(`${listedName(context.store.state, path)}: ${causeOf(error)}`),
    );
    context.signal.throwIfAborted();
  }
  const [first] = missing;
  if (first && paths.length === 1) throw new Refusal(first);
  const counts = { missing: formatCount(missing.length), all: formatCount(paths.length) };
  if (first)
    return tell(flow, message('Check'), [
      message('Missing, {missing} of {all}:', counts),
      ...missing,
    ]);
  const text = plural(paths.length, '{name} exists', 'All {count} exist', {
    name: baseName(paths[0] as Path),
  });
  notify(context.store, text);
}

export const infoCommands: readonly Command[] = [
  command({
    name: 'info',
    alias: 'wbinfo',
    title: phrase('Show and change the facts about the entry'),
    short: phrase('Info'),
    needsRows: true,
    worksOffline: true,
    parameters: { path: optional(text) },
    opensField: false,
    run: inFlow((flow, { path }) => showInfo(flow, path)),
  }),
  command({
    name: 'check',
    title: phrase('Check whether the entry exists'),
    needsRows: true,
    worksOffline: true,
    run: inFlow(check),
  }),
];
