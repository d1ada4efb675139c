// The buttons of the icon's pages. Nothing reaches the disk before Save.

import type { IconImages } from '../../amiga/icons/icon.ts';
import { mergedToolTypes, sortedToolTypes, toggled } from '../../amiga/icons/tool-types.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { formValues } from '../../app/state/form.ts';
import { notify } from '../../app/state/state.ts';
import { checked, formIn } from '../../app/windows/form.ts';
import { askPath } from '../../app/windows/output-file.ts';
import { Refusal, withContext } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path, parentPath, rootPath } from '../../base/path.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { callPictureWorker } from '../../previews/pictures/client.ts';
import type { IconEdit } from '../../previews/pictures/icons/edits.ts';
import type { OpenIcon } from '../../previews/pictures/icons/operations.ts';
import { callWorker } from '../../workers/client.ts';
import { startJob } from '../jobs/index.ts';
import { iconValues, linePrefix, shownFrame } from './icon-pages.ts';
import type { InfoState } from './state.ts';
import { infoIn, reviseInfo } from './window.ts';

let copied: IconImages | undefined;

function setIcon(context: Context, { id }: InfoState, icon: OpenIcon | undefined): void {
  reviseInfo(context, id, (info) => ({
    icon,
    toolTypes: icon?.fields.toolTypes ?? [],
    values: { ...info.values, ...iconValues(info, icon), page: 'icon' },
  }));
}

/** An entry that has no icon gets its type's first. */
export async function editableInfo(context: Context): Promise<InfoState & { icon: OpenIcon }> {
  const info = infoIn(context);
  const { slot, typeIcon: type, fileInfos, icon } = info;
  if (!slot || !type) throw new Refusal(message('That needs a window for one entry'));
  if (slot.fault) throw new Refusal(slot.fault);
  if (!fileInfos[0].may.writeIcon) throw new Refusal(message('You may not write in its folder'));
  if (icon) return { ...info, icon };
  setIcon(
    context,
    info,
    await callWorker('typeIcon', rootPath, { type, former: undefined, keep: [] }, context),
  );
  return editableInfo(context);
}

async function applyEdit(context: Context, edit: IconEdit): Promise<void> {
  const { id, icon: former } = await editableInfo(context);
  const icon = await callWorker('editIcon', rootPath, { content: former.content, edit }, context);
  const { highlight } = icon.fields;
  reviseInfo(context, id, ({ values }) => ({
    icon,
    values: {
      ...values,
      page: 'image',
      ...(highlight !== former.fields.highlight && { highlight }),
    },
  }));
}

export async function takeImage(context: Context, path: Path): Promise<void> {
  const work = { signal: context.signal, within: context.store.state.root };
  const images = await callPictureWorker('imagesIn', path, undefined, work).catch(
    withContext(baseName(path)),
  );
  await applyEdit(context, { edit: 'images', images });
}

export async function iconOfFile(
  { store, signal }: Context,
  path: Path,
): Promise<OpenIcon | undefined> {
  const work = { signal, within: store.state.root };
  const { icon } = await callWorker('iconSlot', parentPath(path), baseName(path), work).catch(
    withContext(baseName(path)),
  );
  return icon;
}

function setToolTypes(
  context: Context,
  { id }: InfoState,
  toolTypes: readonly string[],
  wanted: number,
): void {
  const line = Math.min(wanted, toolTypes.length - 1);
  reviseInfo(
    context,
    id,
    ({ values }) => ({ toolTypes, line, values: { ...values, page: 'tooltypes' } }),
    linePrefix + line,
  );
}

export async function mergeToolTypes(context: Context, path: Path): Promise<void> {
  const other = await iconOfFile(context, path);
  if (!other) throw new Refusal(message('{name} has no icon', { name: baseName(path) }));
  const info = await editableInfo(context);
  const merged = mergedToolTypes(info.toolTypes, other.fields.toolTypes);
  setToolTypes(context, info, merged, info.toolTypes.length);
}

export async function setDefaultTool(context: Context, tool: string): Promise<void> {
  const { id } = await editableInfo(context);
  reviseInfo(context, id, ({ values }) => ({ values: { ...values, tool, page: 'icon' } }), 'tool');
}

export const toolTypeEdits = ['add', 'remove', 'toggle', 'sort', 'merge'] as const;

export async function editToolTypes(
  flow: DialogFlow,
  what: (typeof toolTypeEdits)[number],
): Promise<void> {
  const { context } = flow;
  if (what === 'merge') {
    const path = await askPath(flow, message('Merge the tooltypes of'));
    return path && mergeToolTypes(context, path);
  }
  // Keys for lines must not change lines that cannot be seen.
  if (what !== 'add' && infoIn(context).values.page !== 'tooltypes') return;
  const info = await editableInfo(context);
  const { toolTypes, line } = info;
  const chosen = toolTypes[line];
  if (what === 'add') setToolTypes(context, info, toolTypes.toSpliced(line + 1, 0, ''), line + 1);
  else if (what === 'sort')
    reviseInfo(context, info.id, () => ({ toolTypes: sortedToolTypes(toolTypes), line: 0 }));
  else if (chosen !== undefined)
    setToolTypes(
      context,
      info,
      toolTypes.toSpliced(line, 1, ...(what === 'toggle' ? [toggled(chosen)] : [])),
      line,
    );
}

function imagesOf({ icon }: InfoState): IconImages {
  if (!icon?.images) throw new Refusal(message('It has no picture that can be read'));
  return icon.images;
}

async function exportImage(flow: DialogFlow, info: InfoState): Promise<void> {
  const images = imagesOf(info);
  const offered = `${baseName(info.paths[0]).replace(/\.info$/i, '')}-icon.png`;
  const path = await askPath(flow, message('Save the picture as .png or .iff'), undefined, offered);
  if (!path) return;
  const picture = { frame: shownFrame(info, images), aspect: images.aspect };
  const encoding = /\.(iff|ilbm|lbm)$/i.test(path) ? 'iconAsIlbm' : 'iconAsPng';
  const content = await callWorker(encoding, rootPath, picture, flow.context);
  const title = message('Save {name}', { name: baseName(path) });
  const rewrites = [{ path, former: undefined, content }];
  await startJob(flow, { kind: 'revise', title, sources: selectionOf([path]), rewrites });
}

function chosenColors(context: Context): [number, number] {
  const values = formValues(formIn(context.store.state) ?? { rows: [] });
  const color = (name: string): number =>
    checked(context, name, () => {
      const digits = /^\s*#?([\da-f]{6})\s*$/i.exec(String(values[name]))?.[1];
      if (!digits) throw new Refusal(message('A colour is written like #ff8800'));
      return Number.parseInt(digits, 16);
    });
  return [color('color'), color('other')];
}

function chosenFrame({ values, icon }: InfoState): number | undefined {
  if (!values.alone || !icon?.images?.frames[1]) return undefined;
  return Number(values.shown === 'selected');
}

// biome-ignore format: one list
export const iconEdits = [
  'new', 'delete', 'take', 'export', 'copy', 'paste', 'exchange', 'flip-x', 'flip-y', 'swap',
  'replace', 'remap',
] as const;

export async function editIcon(flow: DialogFlow, what: (typeof iconEdits)[number]): Promise<void> {
  const { context } = flow;
  const info = infoIn(context);
  switch (what) {
    case 'new':
      return void (await editableInfo(context));
    case 'delete':
      return setIcon(context, await editableInfo(context), undefined);
    case 'export':
      return exportImage(flow, info);
    case 'take': {
      const path = await askPath(flow, message('Take the image of an icon or a picture'));
      return path && takeImage(context, path);
    }
    case 'copy':
      copied = imagesOf(info);
      return notify(context.store, message('The image is copied'));
    case 'paste':
      if (!copied) throw new Refusal(message('No image has been copied'));
      return applyEdit(context, { edit: 'images', images: copied });
    case 'swap':
    case 'replace':
      return applyEdit(context, {
        edit: what,
        colors: chosenColors(context),
        only: chosenFrame(info),
      });
    case 'remap':
      return applyEdit(context, { edit: what, only: chosenFrame(info) });
    default:
      return applyEdit(context, { edit: what });
  }
}
