import type { Point } from '../../base/geometry.ts';
import { message, phrase } from '../../base/messages.ts';
import { abbreviateHome } from '../../base/path.ts';
import { integer } from '../../base/value-kinds.ts';
import type { Transfer } from '../../jobs/job.ts';
import { type Selection, selectionOf } from '../../jobs/selection.ts';
import { describeSelection } from '../../jobs/words.ts';
import { type Address, isLocal, listsVolumes } from '../../places/address.ts';
import { refuseShelved } from '../../places/shelf.ts';
import { isCursorMarked } from '../../state/marks.ts';
import { dropTargetAt } from '../../state/pointing.ts';
import { cursorEntry } from '../../state/rows.ts';
import type { State } from '../../state/state.ts';
import { focusedPane } from '../../state/tabs.ts';
import { type Command, command } from '../command.ts';
import { Errand } from '../files/errand.ts';
import { startJob } from '../jobs/attend.ts';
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
  if (!isLocal(destination)) return confirmRemoval(errand, 'trash', sources, marked);
  const values = { what: describeSelection(sources), folder: abbreviateHome(destination) };
  const kind = await ask<Transfer['kind'] | undefined>(errand, {
    title: message('Drop'),
    text: [
      message('{what} into {folder}', values),
      ...(marked ? describeTargets(state, sources) : []),
    ],
    choices: [
      { label: message('Move here'), keys: 'm', value: 'move' },
      { label: message('Copy here'), keys: 'c', value: 'copy' },
      { label: message('Link here'), keys: 's', value: 'link' },
      { label: message('Cancel'), keys: 'n', value: undefined },
    ],
  });
  if (!kind) return;
  if (marked) spendMarks(context);
  await startJob(errand, { kind, sources, destination, isFolder: true });
}

export const dragCommands: readonly Command[] = [
  command({
    name: 'drag',
    title: phrase('Drag the entry to a cell of the screen'),
    listed: () => false,
    parameters: { x: coordinate, y: coordinate },
    run({ store }, point) {
      const { state } = store;
      const sources = state.drag?.sources ?? dragged(state);
      if (sources.length > 0)
        store.set({ drag: { ...point, sources, target: targetAt(state, point) } });
    },
  }),
  command({
    name: 'drop',
    title: phrase('Drop what is being dragged'),
    listed: () => false,
    run(context) {
      const { sources, target } = context.store.state.drag ?? {};
      context.store.set({ drag: undefined });
      return sources && target && Errand.run(context, (errand) => drop(errand, sources, target));
    },
  }),
];
