// Icons that are written without their window: by type, aligned, or with a folder's view.

import { hasIconName } from '../../amiga/icons/files.ts';
import { type FolderView, patternFor, toolTypesOf } from '../../amiga/icons/folder-view.ts';
import type { IconFields } from '../../amiga/icons/icon.ts';
import { withToolTypes } from '../../amiga/icons/tool-types.ts';
import type { TypeIcon } from '../../amiga/icons/type-icons.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { chosenIn, folderHere, spendMarks } from '../../app/commands/targets.ts';
import { orderOf } from '../../app/session/folder-tracker.ts';
import { folderViewOf, showsGrid } from '../../app/state/icons.ts';
import { targetPaths } from '../../app/state/marks.ts';
import type { State } from '../../app/state/state.ts';
import { focusedPane } from '../../app/state/tabs.ts';
import { confirm } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message, plural } from '../../base/messages.ts';
import { baseName, type Path, parentPath, rootPath } from '../../base/path.ts';
import { orderIn } from '../../file-systems/local/view.ts';
import type { Rewrite } from '../../jobs/job.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { describeSelection } from '../../jobs/words.ts';
import type { IconSlot, OpenIcon } from '../../previews/pictures/icons/operations.ts';
import type { Settings } from '../../settings/schema.ts';
import { callWorker } from '../../workers/client.ts';
import { identify } from '../files/index.ts';
import { startJob } from '../jobs/index.ts';
import { typeIconFor } from './tiles.ts';

type Reach = { readonly signal?: AbortSignal; readonly within?: Path | undefined };

const reachOf = ({ signal, store }: Context): Reach => ({ signal, within: store.state.root });

async function slotFor(path: Path, reach: Reach): Promise<IconSlot> {
  if (path === rootPath) throw new Refusal(message('The top folder cannot have an icon'));
  const slot = await callWorker('iconSlot', parentPath(path), baseName(path), reach);
  if (slot.fault) throw new Refusal(slot.fault);
  return slot;
}

/** The icon of a type, with what is to be kept of the one that the entry has. */
export async function typeRewrite(
  path: Path,
  type: TypeIcon,
  keep: Settings['icon_keep'],
  reach: Reach = {},
): Promise<Rewrite> {
  const slot = await slotFor(path, reach);
  if (slot.path === path)
    throw new Refusal(message('{name} is an icon itself', { name: baseName(path) }));
  const { content } = await callWorker(
    'typeIcon',
    rootPath,
    { type, former: slot.icon?.fields, keep },
    { signal: reach.signal },
  );
  return { path: slot.path, former: slot.icon?.content, content };
}

async function fieldsRewrite(
  slot: IconSlot,
  { content }: Pick<OpenIcon, 'content'>,
  fields: Partial<IconFields>,
): Promise<Rewrite> {
  const changed = await callWorker('editIcon', rootPath, {
    content,
    edit: { edit: 'fields', fields },
  });
  return { path: slot.path, former: slot.icon?.content, content: changed.content };
}

function write(flow: DialogFlow, title: string, all: readonly Rewrite[]): Promise<void> {
  const rewrites = all.filter(({ former, content }) => former !== content);
  return startJob(flow, {
    kind: 'revise',
    title,
    sources: selectionOf(all.map(({ path }) => path)),
    rewrites,
  });
}

export async function writeIcons(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const what = describeSelection(chosenIn(state));
  const paths = targetPaths(state);
  const keep = state.settings.icon_keep;
  const rewrites: Rewrite[] = [];
  // Marking all marks the icons too.
  for (const path of paths.filter((own) => paths.length === 1 || !hasIconName(own))) {
    const { identity } = await identify(context, path, true);
    const type = typeIconFor(
      context.configuration,
      identity.type,
      identity.mime === 'inode/directory',
    );
    rewrites.push(await typeRewrite(path, type, keep, reachOf(context)));
  }
  const replaced = rewrites.filter(({ former }) => former !== undefined).length;
  const text = [
    plural(
      replaced,
      'Replace the icon that is there?',
      'Replace the {count} icons that are there?',
    ),
    keep.length > 0
      ? message('Kept: {parts}.', { parts: keep.join(', ') })
      : message('Nothing of them is kept.'),
  ];
  const question = {
    title: message('Write icon'),
    text,
    yes: message('Replace'),
    no: message('Keep'),
    risky: false,
  };
  if (replaced > 0 && !(await confirm(flow, question))) return;
  spendMarks(context);
  await write(flow, message('Write the icon of {what}', { what }), rewrites);
}

/** All get the least X or Y among them. */
export async function alignIcons(flow: DialogFlow, axis: 'x' | 'y'): Promise<void> {
  const { context } = flow;
  const slots = new Map<Path, IconSlot>();
  for (const path of targetPaths(context.store.state)) {
    const slot = await callWorker('iconSlot', parentPath(path), baseName(path), reachOf(context));
    slots.set(slot.path, slot);
  }
  const placed = [...slots.values()].flatMap(({ icon, ...slot }) =>
    icon?.fields.position ? { slot: { ...slot, icon }, position: icon.fields.position } : [],
  );
  if (placed.length < 2)
    throw new Refusal(message('Mark at least two entries whose icons have a position'));
  const least = placed.reduce(
    (lowest, { position }) => Math.min(lowest, position[axis]),
    Number.POSITIVE_INFINITY,
  );
  const rewrites: Rewrite[] = [];
  for (const { slot, position } of placed)
    rewrites.push(
      await fieldsRewrite(slot, slot.icon, { position: { ...position, [axis]: least } }),
    );
  spendMarks(context);
  await write(
    flow,
    message('Align {count} icons on {axis}', { count: placed.length, axis: axis.toUpperCase() }),
    rewrites,
  );
}

function currentView(state: State): FolderView {
  const pane = focusedPane(state);
  const view = folderViewOf(state, pane.address);
  const own = state.ownOrder === pane.address;
  const { sort, sort_reverse, folders } = own ? orderOf(state) : orderIn(view, orderOf(state));
  return {
    sort,
    folders,
    reversed: sort_reverse,
    sorted: own || (view.sorted ?? true),
    grid: showsGrid(state, pane),
    hidesIcons: view.hidesIcons ?? state.settings.hide_icons,
    ...(pane.filter && { pattern: patternFor(pane.filter) }),
  };
}

export async function saveView(flow: DialogFlow): Promise<void> {
  const { context } = flow;
  const { state } = context.store;
  const folder = folderHere(state);
  const slot = await slotFor(folder, reachOf(context));
  const type = typeIconFor(context.configuration, undefined, true);
  const icon =
    slot.icon ??
    (await callWorker('typeIcon', rootPath, { type, former: undefined, keep: [] }, context));
  const toolTypes = withToolTypes(icon.fields.toolTypes, toolTypesOf(currentView(state)));
  const rewrite = await fieldsRewrite(slot, icon, { toolTypes });
  await write(flow, message('Save the view in {name}', { name: baseName(slot.path) }), [rewrite]);
  context.store.set({ ownOrder: undefined, ownLook: undefined });
}
