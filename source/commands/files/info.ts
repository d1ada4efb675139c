// Facts about entries, and whether they are there.

import { causeOf, Refusal } from '../../base/errors.ts';
import { formatDate, formatMode, formatSize } from '../../base/format.ts';
import { formatCount, message, phrase, plural } from '../../base/messages.ts';
import { abbreviateHome, baseName, type Path, parentPath } from '../../base/path.ts';
import { localDisk } from '../../places/local/local-place.ts';
import type { Details } from '../../places/place.ts';
import { chosenPaths } from '../../state/marks.ts';
import { cursorEntry } from '../../state/rows.ts';
import { listedName } from '../../state/searches.ts';
import { withNotice } from '../../state/state.ts';
import { type Command, type Context, command } from '../command.ts';
import { tell } from '../windows/question.ts';
import { Errand } from './errand.ts';
import { identify } from './open.ts';

const mostDescribed = 100;

async function detailsOf({ signal, store }: Context, path: Path): Promise<Details> {
  const found = await localDisk('describeChildren', parentPath(path), [baseName(path)], {
    signal,
    within: store.state.root,
  });
  const details = found.get(baseName(path));
  if (!details) throw new Refusal(message('No such file or folder'));
  return details;
}

function factLines({
  kind,
  size,
  total,
  modified,
  mode,
  owner,
  link,
  recorded,
}: Details): [string, string][] {
  const bytes = total ?? (kind === 'file' ? size : undefined);
  const facts: [string, string | false | undefined][] = [
    [message('Size'), bytes !== undefined && `${formatSize(bytes)} (${formatCount(bytes)})`],
    [message('Changed'), formatDate(modified)],
    [message('Mode'), !recorded && `${formatMode(mode)}  ${owner}`],
    [message('Leads to'), link],
  ];
  return facts.flatMap(([label, value]) => (value ? [[label, value]] : []));
}

async function linesAbout(context: Context, path: Path): Promise<string[]> {
  const shown = (facts: [string, string][]): string[] =>
    facts.map(([label, value]) => `  ${label.padEnd(9)} ${value}`);
  try {
    const details = await detailsOf(context, path);
    const { identity } = await identify(context, path, true);
    return [
      abbreviateHome(path),
      ...shown([
        [message('Type'), `${message(identity.type.name)}, ${identity.mime}`],
        ...factLines(details),
      ]),
    ];
  } catch (error) {
    context.signal.throwIfAborted();
    const entry = cursorEntry(context.store.state);
    const recorded =
      entry?.path === path && entry.details?.recorded ? factLines(entry.details) : [];
    return [baseName(path), `  ${causeOf(error)}`, ...shown(recorded)];
  }
}

function requireChosen({ store }: Context): Path[] {
  const paths = chosenPaths(store.state);
  if (paths.length === 0) throw new Refusal(message('There is nothing here to act on'));
  return paths;
}

async function showInfo(errand: Errand): Promise<void> {
  const paths = requireChosen(errand.context);
  const lines: string[] = [];
  for (const path of paths.slice(0, mostDescribed))
    lines.push('', ...(await linesAbout(errand.context, path)));
  if (paths.length > mostDescribed)
    lines.push('', plural(paths.length - mostDescribed, 'and one more', 'and {count} more'));
  await tell(errand, message('Information'), lines.slice(1));
}

async function check(errand: Errand): Promise<void> {
  const { context } = errand;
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
    return tell(errand, message('Check'), [
      message('Missing, {missing} of {all}:', counts),
      ...missing,
    ]);
  const text = plural(paths.length, '{name} exists', 'All {count} exist', {
    name: baseName(paths[0] as Path),
  });
  context.store.update((state) => withNotice(state, text));
}

export const infoCommands: readonly Command[] = [
  command({
    name: 'info',
    alias: 'wbinfo',
    title: phrase('Show facts about the entry'),
    short: phrase('Info'),
    needsRows: true,
    worksOnShelf: true,
    run: (context) => Errand.run(context, showInfo),
  }),
  command({
    name: 'check',
    title: phrase('Check whether the entry exists'),
    needsRows: true,
    worksOnShelf: true,
    run: (context) => Errand.run(context, check),
  }),
];
