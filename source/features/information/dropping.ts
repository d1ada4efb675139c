// A path that is pasted or dropped on an information window.

import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { droppedPaths } from '../../app/windows/dropped-paths.ts';
import { focusedRow } from '../../app/windows/form.ts';
import { ask, type Choice } from '../../app/windows/question.ts';
import { message } from '../../base/messages.ts';
import { baseName, type Path } from '../../base/path.ts';
import type { Settings } from '../../settings/schema.ts';
import { callWorker } from '../../workers/client.ts';
import { iconOfFile, mergeToolTypes, setDefaultTool, takeImage } from './icon-editing.ts';
import { openInformation } from './opening.ts';
import { infoIn } from './window.ts';

type Use = Settings['info_drop'];

function askUse(flow: DialogFlow, path: Path): Promise<Use | undefined> {
  const choices: Choice<Use>[] = [
    { label: message('Its image'), keys: 'i', value: 'image' },
    { label: message('Its tooltypes'), keys: 't', value: 'tooltypes' },
    { label: message('Its default tool, or itself as one'), keys: 'd', value: 'tool' },
    { label: message('Open its own window'), keys: 'o', value: 'information' },
    { label: message('Nothing'), keys: 'n', value: 'nothing' },
  ];
  const text = [message('What is to be taken from {name}?', { name: baseName(path) })];
  return ask(flow, { title: message('Drop'), text, choices });
}

async function use(flow: DialogFlow, path: Path): Promise<void> {
  const { context } = flow;
  const { info_drop: usual } = context.store.state.settings;
  const { page } = infoIn(context).values;
  const ofPage = page === 'image' || page === 'tooltypes' ? page : undefined;
  const wanted = usual === 'ask' ? (ofPage ?? (await askUse(flow, path))) : usual;
  if (wanted === 'image') await takeImage(context, path);
  if (wanted === 'tooltypes') await mergeToolTypes(context, path);
  if (wanted === 'information') await openInformation(context, [path]);
  if (wanted === 'tool')
    await setDefaultTool(context, (await iconOfFile(context, path))?.fields.defaultTool || path);
}

/** In the default tool and in a tooltype, a path is text like any other. */
export async function takeDrop(flow: DialogFlow, pasted: string): Promise<void> {
  const { context } = flow;
  const typing = /^(tool|line \d+)$/.test(focusedRow(context.store.state)?.name ?? '');
  for (const path of typing ? [] : droppedPaths(pasted)) {
    if (await callWorker('describe', path, undefined, context).catch(() => null))
      return use(flow, path);
    context.signal.throwIfAborted();
  }
  context.next(['type', pasted]);
}
