// Turns what has been changed in an information window into one job.

import { encodeText, highlights, type IconFields, iconKinds } from '../../amiga/icons/icon.ts';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { checked } from '../../app/windows/form.ts';
import { ask } from '../../app/windows/question.ts';
import { Refusal } from '../../base/errors.ts';
import { message } from '../../base/messages.ts';
import { baseName, parentPath, rootPath } from '../../base/path.ts';
import { checkValue, integer } from '../../base/value-kinds.ts';
import type { AccessChange, AttributeChange, Outcome, Rewrite } from '../../jobs/job.ts';
import { pathForName } from '../../jobs/name-list.ts';
import { selectionOf } from '../../jobs/selection.ts';
import { describeSelection, wentWrong } from '../../jobs/words.ts';
import { callWorker } from '../../workers/client.ts';
import { startJob } from '../jobs/index.ts';
import { octalFault } from './general-page.ts';
import { iconValues, linePrefix } from './icon-pages.ts';
import { type InfoState, parseOctal } from './state.ts';
import { closeInfo, reviseInfo } from './window.ts';

/** These only choose what is shown, or what a button will do. */
const passing = /^(page|shown|color|other|alone|inside)$/;

export function isChanged({ values, initial, icon, slot, toolTypes }: InfoState): boolean {
  return (
    Object.keys(values).some((name) => !passing.test(name) && values[name] !== initial[name]) ||
    icon?.content !== slot?.icon?.content ||
    toolTypes.join('\n') !== (icon?.fields.toolTypes.join('\n') ?? '')
  );
}

/** A value that is refused brings its page and its field into view. */
async function read<Value>(
  context: Context,
  { id }: InfoState,
  page: string,
  name: string,
  take: () => Value | Promise<Value>,
): Promise<Value> {
  try {
    return await take();
  } catch (error) {
    reviseInfo(context, id, ({ values }) => ({ values: { ...values, page } }));
    return checked(context, name, () => {
      throw error;
    });
  }
}

async function accessChange(context: Context, info: InfoState): Promise<AccessChange | undefined> {
  const { values, initial, bits, fileInfos } = info;
  const mode = (name: string): Promise<number | undefined> =>
    read(context, info, 'general', name, () => {
      const fault = octalFault(values[name]);
      if (fault) throw new Refusal(fault);
      return parseOctal(values[name]);
    });
  const party = (of: 'owner' | 'group'): Promise<number | undefined> => {
    const name = String(values[of]).trim();
    const changed = name !== '' && name !== initial[of];
    return read(context, info, 'general', of, () =>
      changed ? callWorker('idOf', rootPath, { of, name }, context) : undefined,
    );
  };
  await mode('octal');
  const [user, group] = [await party('owner'), await party('group')];
  const inside = values.inside
    ? { folders: await mode('folders'), files: await mode('files') }
    : undefined;
  const altered =
    fileInfos.length < info.paths.length
      ? bits.set + bits.clear > 0
      : fileInfos.some((own) => ((own.mode & ~bits.clear) | bits.set) !== own.mode);
  const wanted =
    altered || [user, group, inside?.folders, inside?.files].some((value) => value !== undefined);
  return wanted ? { mode: bits, user, group, inside } : undefined;
}

async function fieldChanges(context: Context, info: InfoState): Promise<Partial<IconFields>> {
  const { values } = info;
  const present = iconValues(info, info.icon);
  const changed = (...names: string[]): boolean =>
    names.some((name) => values[name] !== present[name]);
  const number = (name: string, label: string, lowest: number): Promise<number> => {
    const kind = integer(lowest, 2 ** 31 - 1);
    const typed = String(values[name]).trim();
    return read(context, info, 'icon', name, () => {
      if (typed === '' && name !== 'stack')
        throw new Refusal(message('Give both Left and Top, or neither'));
      return checkValue(kind, label, kind.fromText(typed));
    });
  };
  const defaultTool = String(values.tool);
  await read(context, info, 'icon', 'tool', () => encodeText(defaultTool));
  for (const [index, line] of info.toolTypes.entries())
    await read(context, info, 'tooltypes', linePrefix + index, () => encodeText(line));
  const position = async (): Promise<IconFields['position']> =>
    `${values.x}${values.y}`.trim() === ''
      ? undefined
      : {
          x: await number('x', message('Left'), -32768),
          y: await number('y', message('Top'), -32768),
        };
  const kind = iconKinds.find((own) => own === values.kind);
  const highlight = highlights.find((own) => own === values.highlight);
  const hadBlanks = info.icon?.fields.toolTypes.includes('');
  return {
    defaultTool,
    toolTypes: info.toolTypes.filter((line) => line !== '' || hadBlanks),
    ...(changed('kind') && { kind }),
    ...(changed('highlight') && highlight && { highlight }),
    ...(changed('stack') && { stack: await number('stack', message('Stack'), 0) }),
    ...(changed('x', 'y') && { position: await position() }),
  };
}

async function iconRewrites(context: Context, info: InfoState): Promise<Rewrite[]> {
  const { slot, icon } = info;
  const edit = icon && ({ edit: 'fields', fields: await fieldChanges(context, info) } as const);
  const saved =
    icon &&
    edit &&
    (await callWorker('editIcon', rootPath, { content: icon.content, edit }, context));
  const [former, content] = [slot?.icon?.content, saved?.content];
  return slot && former !== content ? [{ path: slot.path, former, content }] : [];
}

async function attributeChangeOf(
  context: Context,
  info: InfoState,
): Promise<AttributeChange | undefined> {
  const { paths, values, initial } = info;
  const [path] = paths;
  const to = await read(context, info, 'general', 'name', () => {
    if (values.name === initial.name) return path;
    if (String(values.name).includes('/'))
      throw new Refusal(message('A name cannot have a slash in it'));
    return pathForName(parentPath(path), String(values.name));
  });
  const [access, rewrites] = [await accessChange(context, info), await iconRewrites(context, info)];
  const comment = values.comment === initial.comment ? undefined : String(values.comment);
  if (to === path && !access && comment === undefined && rewrites.length === 0) return undefined;
  const sources = selectionOf(paths);
  const title = message('Change {what}', { what: describeSelection(sources) || path });
  return {
    kind: 'revise',
    title,
    sources,
    access,
    comment,
    rewrites,
    rename: to === path ? undefined : [path, to],
  };
}

/** If nothing of it could be done, the window stays with what was typed. Returns whether it has closed. */
export async function saveInfo(flow: DialogFlow, info: InfoState): Promise<boolean> {
  const change = await attributeChangeOf(flow.context, info);
  let outcome: Outcome | undefined;
  if (change)
    await startJob(flow, change, (own) => {
      outcome = own;
    });
  const inVain =
    outcome?.changes === 0 &&
    (wentWrong(outcome) || outcome.status !== 'done' || outcome.skipped > 0);
  if (!inVain) closeInfo(flow.context, info.id);
  return !inVain;
}

/** Returns whether it has closed. */
export async function leaveInfo(flow: DialogFlow, info: InfoState): Promise<boolean> {
  const name = info.paths.length === 1 ? baseName(info.paths[0]) : info.type;
  const choices = [
    { label: message('Save'), keys: 's', value: 'save' },
    { label: message('Discard'), keys: 'd', value: 'discard' },
    { label: message('Go on editing'), keys: 'n', value: 'stay' },
  ];
  const question = {
    title: message('Unsaved changes'),
    text: [message('Save the changes to {name}?', { name })],
    choices,
    cursor: 2,
  };
  const answer = isChanged(info) ? await ask(flow, question) : 'discard';
  if (answer === 'discard') closeInfo(flow.context, info.id);
  return answer === 'save' ? saveInfo(flow, info) : answer === 'discard';
}
