import { type Command, command, unlisted } from '../../app/commands/command.ts';
import { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { chosenIn, describeTargets, spendMarks } from '../../app/commands/targets.ts';
import { isCursorMarked } from '../../app/state/marks.ts';
import { dropTargetAt, openPointed, pointedAt } from '../../app/state/pointing.ts';
import { cursorEntry } from '../../app/state/rows.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { ask } from '../../app/windows/question.ts';
import type { Point } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { refuseOffline } from '../../base/offline-path.ts';
import { abbreviateHome } from '../../base/path.ts';
import { integer } from '../../base/value-kinds.ts';
import { readOnly } from '../../file-systems/file-system.ts';
import { capabilitiesAt, isNative } from '../../file-systems/registry.ts';
import type { Transfer } from '../../jobs/job.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { describeSelection } from '../../jobs/words.ts';
import {
  type Address,
  asModule,
  isMenu,
  isPath,
  listsVolumes,
  shortTitle,
} from '../../places/address.ts';
import { startJob } from '../jobs/index.ts';
import {
  itemWith,
  type Landing,
  landingOfFiles,
  landingOfItem,
  spotAt,
} from '../start-menu/index.ts';
import { confirmRemoval } from './removal.ts';
import type { Drag, Load } from './state.ts';

const coordinate = integer(-9999, 9999);

/** A marked entry takes the other marks along; any other goes alone. */
function pickUp(state: State): Load | undefined {
  const { address } = focusedPane(state);
  const entry = cursorEntry(state);
  const paths = entry && !listsVolumes(address) ? [entry.path] : [];
  for (const path of paths) refuseOffline(path);
  const marked = isCursorMarked(state);
  const sources = marked ? chosenIn(state) : selectionOf(paths);
  const item = entry?.menuEntry?.item;
  const name = item ? entry.name : sources.length > 0 && describeSelection(sources);
  return name ? { name, sources, marked, item, from: address, own: entry?.address } : undefined;
}

async function drop(
  flow: DialogFlow,
  { sources, marked }: Load,
  destination: Address,
): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  if (!isPath(destination)) return confirmRemoval(flow, 'trash', sources, marked);
  if (!capabilitiesAt(destination).writable) throw readOnly();
  const folders = sources.map(({ folder }) => folder);
  const values = { what: describeSelection(sources), folder: abbreviateHome(destination) };
  const kind = await ask<Transfer['kind'] | undefined>(flow, {
    title: message('Drop'),
    text: [
      message('{what} into {folder}', values),
      ...(marked ? describeTargets(state, sources) : []),
    ],
    choices: [
      ...(folders.some((folder) => !capabilitiesAt(folder).writable)
        ? []
        : [{ label: message('Move here'), keys: 'm', value: 'move' as const }]),
      { label: message('Copy here'), keys: 'c', value: 'copy' },
      ...(![...folders, destination].every(isNative)
        ? []
        : [{ label: message('Link here'), keys: 's', value: 'link' as const }]),
      { label: message('Cancel'), keys: 'n', value: undefined },
    ],
  });
  if (!kind) return;
  if (marked) spendMarks(context);
  await startJob(flow, { kind, sources, destination, existing: destination, isFolder: true });
}

/** On Start and the taskbar, what a drop does depends on the item under it. */
function landingAt(state: State, point: Point, load: Load): Landing | undefined {
  const spot = spotAt(state, point);
  const item = itemWith(state.start, load.item);
  if (!spot || (!item && load.sources.length === 0)) return undefined;
  return item ? landingOfItem(state, spot, item) : landingOfFiles(state, spot, load.sources);
}

function draggedTo(state: State, { x, y }: Point): Drag | undefined {
  const [point, load] = [{ x, y }, state.drag?.load ?? pickUp(state)];
  if (!load) return undefined;
  const under =
    load.sources.length > 0 && !spotAt(state, point) ? dropTargetAt(state, point) : undefined;
  // A shaky click is no drop.
  const target = under === load.from || under === load.own ? undefined : under;
  const where = landingAt(state, point, load)?.caption ?? (target && shortTitle(target));
  return { x, y, load, target, caption: where ? `${load.name} → ${where}` : load.name };
}

function openUnderDrag(state: State): State {
  const { drag } = state;
  const { place, entry } = (drag && pointedAt(state, drag)) ?? {};
  if (!drag || !place || !entry || entry.address === drag.load.own) return state;
  // Merely resting must not run a module or connect to a server.
  const { address } = entry;
  if (asModule(address) || (isMenu(place) && isPath(address) && !isNative(address))) return state;
  const opened = openPointed(state, drag);
  return { ...opened, drag: draggedTo(opened, drag) };
}

export const dragCommands: readonly Command[] = [
  command({
    name: 'drag',
    title: phrase('Drag the entry to a cell of the screen'),
    listed: unlisted,
    parameters: { x: coordinate, y: coordinate },
    run: ({ store }, point) => store.set({ drag: draggedTo(store.state, point) }),
  }),
  command({
    name: 'drag-open',
    title: phrase('Open the folder on which a drag rests'),
    listed: unlisted,
    run: ({ store }) => store.update(openUnderDrag),
  }),
  command({
    name: 'drop',
    title: phrase('Drop what is being dragged'),
    listed: unlisted,
    run(context) {
      const { drag } = context.store.state;
      context.store.set({ drag: undefined });
      if (!drag) return;
      const { load, target } = drag;
      const landing = landingAt(context.store.state, drag, load);
      if (landing) return DialogFlow.run(context, landing.land);
      return target && DialogFlow.run(context, (flow) => drop(flow, load, target));
    },
  }),
];
