import { formatDate } from '../../base/format.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { rootPath } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import { journalDisk } from '../../jobs/client.ts';
import type { Summary } from '../../jobs/journal/history.ts';
import { describeRecord, describeStatus } from '../../jobs/words.ts';
import { closeWindow, type Item, topWindow } from '../../state/windows.ts';
import { type Command, type Context, command, optional } from '../command.ts';
import { Errand } from '../files/errand.ts';
import { openPicker } from '../windows/picker.ts';
import { ask, type Choice } from '../windows/question.ts';
import { startJob } from './attend.ts';

const isFinal = ({ kind }: Summary): boolean => kind === 'delete' || kind === 'empty-trash';

function describeFate(summary: Summary): string {
  const { ending, reversed, running, kind } = summary;
  if (isFinal(summary)) return message('for good');
  if (reversed) return kind === 'undo' ? message('redone') : message('undone');
  if (ending) return describeStatus(ending);
  return running ? message('running') : message('interrupted');
}

async function listHistory(context: Context): Promise<void> {
  const history = await journalDisk('history', rootPath, undefined, context);
  const all = history
    .filter(({ ending }) => ending?.changes !== 0)
    .map(
      (summary): Item => ({
        label: `${formatDate(summary.time)}  ${describeRecord(summary)}`,
        keys: describeFate(summary),
        run: ['history', summary.id],
      }),
    );
  if (topWindow(context.store.state, 'picker')?.purpose === 'jobs')
    context.store.update(closeWindow);
  const hint =
    all.length > 0
      ? message('Enter shows what went where, and offers to undo it')
      : message('Nothing has been done yet');
  openPicker(context, { purpose: 'list', title: message('History'), hint, all });
}

async function showRecord(errand: Errand, id: string): Promise<void> {
  const { context } = errand;
  const { lines, omitted } = await journalDisk('steps', rootPath, id, context);
  const summary = (await journalDisk('history', rootPath, undefined, context)).find(
    (own) => own.id === id,
  );
  if (!summary) return;
  const redoes = summary.kind === 'undo';
  const choices: Choice<'back' | 'all' | 'part'>[] = [
    { label: message('Back'), keys: 'b', value: 'back' },
  ];
  if (!summary.reversed && !isFinal(summary)) {
    choices.push(
      { label: redoes ? message('Redo it') : message('Undo it'), keys: 'u', value: 'all' },
      {
        label: message('The same, but pass over what has changed since'),
        keys: 'p',
        value: 'part',
      },
    );
  }
  const text = [
    `${formatDate(summary.time)}  ${describeRecord(summary)}: ${describeFate(summary)}`,
    '',
    ...(omitted > 0
      ? [plural(omitted, 'After one earlier step:', 'After {count} earlier steps:')]
      : []),
    ...lines,
  ];
  const wanted = await ask(errand, { title: message('What went where'), text, choices });
  if (wanted === 'back') await listHistory(context);
  else if (wanted)
    await startJob(errand, {
      kind: redoes ? 'redo' : 'undo',
      record: id,
      partly: wanted === 'part',
    });
}

export const historyCommands: readonly Command[] = [
  command({
    name: 'undo',
    title: phrase('Undo the last change to files'),
    run: (context) => Errand.run(context, (errand) => startJob(errand, { kind: 'undo' })),
  }),
  command({
    name: 'redo',
    title: phrase('Redo what was undone'),
    run: (context) => Errand.run(context, (errand) => startJob(errand, { kind: 'redo' })),
  }),
  command({
    name: 'history',
    title: phrase('Show the history of changes to files'),
    parameters: { record: optional(text) },
    run: (context, { record }) =>
      record === undefined
        ? listHistory(context)
        : Errand.run(context, (errand) => showRecord(errand, record)),
  }),
];
