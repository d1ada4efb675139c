import { asMember, isFar } from '../../base/far-path.ts';
import type { Point } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { integer } from '../../base/value-kinds.ts';
import type { Transfer } from '../../jobs/job.ts';
import { type Selection, selectionOf } from '../../jobs/selection.ts';
import { describeSelection } from '../../jobs/words.ts';
import { type Address, isPath, listsVolumes, shortTitle } from '../../places/address.ts';
import { refuseShelved } from '../../places/shelf.ts';
import { itemWith } from '../../start/menu.ts';
import { isCursorMarked } from '../../state/marks.ts';
import { dropTargetAt } from '../../state/pointing.ts';
import { cursorEntry } from '../../state/rows.ts';
import type { State } from '../../state/state.ts';
import { focusedPane } from '../../state/tabs.ts';
import { readOnly } from '../../trees/tree.ts';
import { type Command, command } from '../command.ts';
import { Errand } from '../files/errand.ts';
import { startJob } from '../jobs/attend.ts';
import { type Landing, landingOfFiles, landingOfItem, spotAt } from '../start/dropping.ts';
import { ask } from '../windows/question.ts';
import { confirmRemoval } from './removal.ts';
import { chosenIn, describeTargets, spendMarks } from './targets.ts';

const coordinate = integer(-9999, 9999);

/** A marked entry takes the other marks along; any other goes alone. */
function dragged(state: State): Selection {
  const entry = !listsVolumes(focusedPane(state).address) ? cursorEntry(state) : undefined;
  if (entry) refuseShelved(entry.path);
  return isCursorMarked(state) ? chosenIn(state) : selectionOf(entry ? [entry.path] : []);
}

/** Nothing while the pointer is still over where the entry is, as in a shaky click. */
function targetAt(state: State, point: Point): Address | undefined {
  const target = dropTargetAt(state, point);
  return target === focusedPane(state).address || target === cursorEntry(state)?.address
    ? undefined
    : target;
}

async function drop(errand: Errand, sources: Selection, destination: Address): Promise<void> {
  const { context } = errand;
  const { state } = context.store;
  const marked = isCursorMarked(state);
  if (!isPath(destination)) return confirmRemoval(errand, 'trash', sources, marked);
  if (asMember(destination)) throw readOnly();
  const folders = sources.map(({ folder }) => folder);
  const values = { what: describeSelection(sources), folder: abbreviateHome(destination) };
  const kind = await ask<Transfer['kind'] | undefined>(errand, {
    title: message('Drop'),
    text: [
      message('{what} into {folder}', values),
      ...(marked ? describeTargets(state, sources) : []),
    ],
    choices: [
      ...(folders.some(asMember)
        ? []
        : [{ label: message('Move here'), keys: 'm', value: 'move' as const }]),
      { label: message('Copy here'), keys: 'c', value: 'copy' },
      ...([...folders, destination].some(isFar)
        ? []
        : [{ label: message('Link here'), keys: 's', value: 'link' as const }]),
      { label: message('Cancel'), keys: 'n', value: undefined },
    ],
  });
  if (!kind) return;
  if (marked) spendMarks(context);
  await startJob(errand, { kind, sources, destination, isFolder: true });
}

/** On Start and the taskbar, what a drop does depends on the item under it. */
function landingAt(state: State, point: Point, sources: Selection): Landing | undefined {
  const spot = spotAt(state, point);
  const item = itemWith(state.start, cursorEntry(state)?.offer?.item);
  if (!spot || (!item && sources.length === 0)) return undefined;
  return item ? landingOfItem(state, spot, item) : landingOfFiles(state, spot, sources);
}

function draggedTo(state: State, point: Point): State['drag'] {
  const sources = state.drag?.sources ?? dragged(state);
  const entry = cursorEntry(state);
  const what = entry?.offer?.item ? entry.name : sources.length > 0 && describeSelection(sources);
  const landing = landingAt(state, point, sources);
  const target = sources.length > 0 && !spotAt(state, point) ? targetAt(state, point) : undefined;
  const where = landing?.caption ?? (target && shortTitle(target));
  return what
    ? { ...point, sources, target, caption: where ? `${what} → ${where}` : what }
    : undefined;
}

export const dragCommands: readonly Command[] = [
  command({
    name: 'drag',
    title: phrase('Drag the entry to a cell of the screen'),
    listed: () => false,
    parameters: { x: coordinate, y: coordinate },
    run: ({ store }, point) => store.set({ drag: draggedTo(store.state, point) }),
  }),
  command({
    name: 'drop',
    title: phrase('Drop what is being dragged'),
    listed: () => false,
    run(context) {
      const { drag } = context.store.state;
      context.store.set({ drag: undefined });
      if (!drag) return;
      const { sources, target } = drag;
      const landing = landingAt(context.store.state, drag, sources);
      if (landing) return Errand.run(context, landing.land);
      return target && Errand.run(context, (errand) => drop(errand, sources, target));
    },
  }),
];
