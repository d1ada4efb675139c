import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import type { Context } from '../../app/commands/command.ts';
import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { spendMarks } from '../../app/commands/targets.ts';
import { ask, type Question } from '../../app/windows/question.ts';
import { bytesAsPattern, encodeBytes } from '../../base/bytes.ts';
import { decodeUserText } from '../../base/encodings.ts';
import { causeOf, Refusal } from '../../base/errors.ts';
import { temporaryFolder } from '../../base/folders.ts';
import { message, plural } from '../../base/messages.ts';
import { childPath, type Path, resolvePath, rootPath } from '../../base/path.ts';
import { resolveOnDisk } from '../../file-systems/local/resolve.ts';
import type { Rename } from '../../jobs/job.ts';
import { JobProcess } from '../../jobs/job-process.ts';
import { NameList } from '../../jobs/name-list.ts';
import { pathsOf, type Selection } from '../../jobs/selection.ts';
import { callWorker } from '../../workers/client.ts';
import { editFiles } from '../files/index.ts';
import { startJob } from '../jobs/index.ts';

const mostShown = 2000;

type Next = 'rename' | 'edit' | 'cancel';

function otherChoices(): Question<Next>['choices'] {
  return [
    { label: message('Edit again'), keys: 'e', value: 'edit' },
    { label: message('Cancel'), keys: 'n', value: 'cancel' },
  ];
}

function preview(list: NameList, renames: readonly Rename[]): Question<Next> {
  const { length } = renames;
  const text = [
    plural(length, 'One name changes:', '{count} names change:'),
    ...renames
      .slice(0, mostShown)
      .map(([from, to]) => `  ${list.nameOf(from)} → ${list.nameOf(to)}`),
    ...(length > mostShown ? [plural(length - mostShown, 'and one more', 'and {count} more')] : []),
  ];
  const accept = { label: message('Rename'), keys: 'y', value: 'rename' as const };
  return { title: message('Rename many'), text, choices: [accept, ...otherChoices()] };
}

/** Replaces each line's folders up to its last `..` by where they lead, written as escapes. */
async function withFoldersResolved(context: Context, base: Path, text: string): Promise<string> {
  const resolved = new Map<string, string>();
  const lines: string[] = [];
  for (const line of text.split('\n')) {
    const [start = ''] = /^(.*\/)?\.\.\//s.exec(line) ?? [];
    if (start && !resolved.has(start)) {
      const folder = await resolveOnDisk(base, start, context);
      resolved.set(start, bytesAsPattern(encodeBytes(childPath(folder, ''))));
    }
    lines.push((resolved.get(start) ?? '') + line.slice(start.length));
  }
  return lines.join('\n');
}

/** The text stays as it was edited until it is right or given up, so that no typing is lost. */
async function agreedRenames(
  flow: DialogFlow,
  list: NameList,
  file: Path,
): Promise<Rename[] | undefined> {
  const { context } = flow;
  for (;;) {
    await editFiles(context, [file]);
    let renames: Rename[] = [];
    let question: Question<Next>;
    try {
      const edited = decodeUserText(await readFile(file));
      renames = list.renamesIn(await withFoldersResolved(context, list.folder, edited));
      await callWorker('checkRenames', list.folder, renames, context);
      question = preview(list, renames);
    } catch (error) {
      context.signal.throwIfAborted();
      const text = [causeOf(error), message('Nothing has been renamed.')];
      question = { title: message('Rename many'), text, choices: otherChoices() };
    }
    if (renames.length === 0 && question.choices[0]?.value === 'rename') {
      throw new Refusal(message('No name was changed'));
    }
    JobProcess.warmUp();
    const next = await ask(flow, question);
    if (next !== 'edit') return next === 'rename' ? renames : undefined;
  }
}

export async function renameMany(flow: DialogFlow, sources: Selection): Promise<void> {
  const [first, ...others] = pathsOf(sources);
  if (!first) return;
  const list = new NameList([first, ...others]);
  const folder = resolvePath(rootPath, await mkdtemp(`${temporaryFolder()}/topaz-`));
  let renames: Rename[] | undefined;
  try {
    const file = childPath(folder, 'names.txt');
    await writeFile(file, list.text());
    renames = await agreedRenames(flow, list, file);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
  if (!renames) return;
  spendMarks(flow.context);
  await startJob(flow, { kind: 'rename', renames });
}
