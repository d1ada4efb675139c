// Files that are dropped or pasted on Start or the taskbar, and items that are dragged about.

import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { pointedAt } from '../../app/state/pointing.ts';
import { cursorEntry, type Entry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { droppedPaths } from '../../app/windows/dropped-paths.ts';
import { Refusal } from '../../base/errors.ts';
import { contains, type Point } from '../../base/geometry.ts';
import { message } from '../../base/messages.ts';
import type { Path } from '../../base/path.ts';
import { readClipboard } from '../../jobs/clipboard.ts';
import { pathsOf, type Selection, selectionOf } from '../../jobs/selection.ts';
import { type Address, isMenu, isPath, trashAddress } from '../../places/address.ts';
import { callWorker } from '../../workers/client.ts';
import { confirmRemoval } from '../file-operations/index.ts';
import { startJob } from '../jobs/index.ts';
import { addPaths, groupHere, groupTitle, moveItem } from './editing.ts';
import { itemWith, mainGroup, type StartItem, taskbarGroup } from './menu.ts';
import { rowOfItem } from './rows.ts';
import { runAction } from './running.ts';
import { placeTasks, taskbarArea } from './tasks.ts';

/** A row of a group, or the group alone. */
export interface Spot {
  readonly group: string | undefined;
  readonly row?:
    | (Pick<Entry, 'name' | 'menuEntry' | 'kind'> & { readonly address?: Address | undefined })
    | undefined;
}

export interface Landing {
  readonly caption: string;
  land(flow: DialogFlow): Promise<void>;
}

const buttonWidth = ' Topaz '.length;

export function spotAt(state: State, point: Point): Spot | undefined {
  const bar = taskbarArea(state);
  if (point.y === 0) return point.x < buttonWidth ? { group: mainGroup } : undefined;
  if (!bar || !contains(bar, point)) {
    const { place, entry } = pointedAt(state, point) ?? {};
    return place && isMenu(place) ? { group: groupHere(state, place), row: entry } : undefined;
  }
  const task = placeTasks(state).find(({ x, width }) => point.x >= x && point.x < x + width);
  const menuEntry = task?.item && rowOfItem(task.item);
  const pinning = itemWith(state.start, taskbarGroup)?.id;
  const row = menuEntry && { ...menuEntry, menuEntry, address: menuEntry.target ?? menuEntry.path };
  return { group: task?.index === 0 ? mainGroup : pinning, row };
}

async function copyInto(flow: DialogFlow, sources: Selection, destination: Path): Promise<void> {
  const found = await callWorker('describe', destination, undefined, flow.context);
  if (found?.kind !== 'folder') throw new Refusal(message('That is not a folder'));
  await startJob(flow, {
    kind: 'copy',
    sources,
    destination,
    existing: destination,
    isFolder: true,
  });
}

export function landingOfFiles(
  state: State,
  { group, row }: Spot,
  sources: Selection,
): Landing | undefined {
  const { name = '', address, menuEntry, kind } = row ?? {};
  const [action] = (menuEntry?.item && menuEntry.actions) || [];
  if (action?.run)
    return {
      caption: message('open with {name}', { name }),
      land: (flow) => runAction(flow, action, [...pathsOf(sources)], true),
    };
  if (address === trashAddress)
    return { caption: name, land: (flow) => confirmRemoval(flow, 'trash', sources, false) };
  if (address && isPath(address) && (kind === 'folder' || kind === 'link'))
    return {
      caption: message('copy to {name}', { name }),
      land: (flow) => copyInto(flow, sources, address),
    };
  const wanted = (address && groupHere(state, address)) ?? group;
  if (!wanted) return undefined;
  return {
    caption: message('add to {name}', { name: groupTitle(state, wanted) }),
    land: ({ context }) => addPaths(context, wanted, [...pathsOf(sources)]),
  };
}

/** On a group's row it goes into that group, and on any other it takes that row's place. */
export function landingOfItem(
  state: State,
  { group, row }: Spot,
  item: StartItem,
): Landing | undefined {
  const into = row?.address && groupHere(state, row.address);
  const wanted = into ?? group;
  if (!wanted || row?.menuEntry?.item === item.id) return undefined;
  const instead = into ? undefined : row?.menuEntry?.item;
  return {
    caption: instead
      ? (row?.name ?? '')
      : message('into {name}', { name: groupTitle(state, wanted) }),
    land: ({ context }) => moveItem(context, item, wanted, instead),
  };
}

/** The text is one path, or several: one a line, or quoted as for a shell. */
async function pastedPaths(context: Context, pasted: string): Promise<Path[]> {
  const existing = async (text: string): Promise<Path | undefined> => {
    for (const path of droppedPaths(text))
      if (await callWorker('describe', path, undefined, context).catch(() => null)) return path;
    return undefined;
  };
  const words = pasted.match(/(?:'[^']*'|"[^"]*"|\\.|[^\s'"\\])+/gs) ?? [];
  for (const pieces of [[pasted], pasted.trim().split(/[\r\n]+/), words]) {
    const paths = await Promise.all(pieces.slice(0, 1000).map(existing));
    if (pieces.length > 0 && pieces.length <= 1000 && paths.every(Boolean)) return paths as Path[];
  }
  throw new Refusal(message('What was pasted is not the path of a file'));
}

/** Without a text, it is what is on the clipboard. */
export async function pasteOnStart(flow: DialogFlow, pasted: string | undefined): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  if (!isMenu(focusedPane(state).address)) throw new Refusal(message('That works only in Start'));
  // What is on its way to a destination is put down as in any folder.
  if (pasted === undefined && state.held?.walking) return context.next(['paste']);
  const spot = { group: groupHere(state), row: cursorEntry(state) };
  const sources =
    pasted === undefined
      ? (await readClipboard())?.sources
      : selectionOf(await pastedPaths(context, pasted));
  if (!sources) throw new Refusal(message('The clipboard is empty'));
  const landing = landingOfFiles(state, spot, sources);
  if (!landing) throw new Refusal(message('Nothing can be put here'));
  await landing.land(flow);
}
