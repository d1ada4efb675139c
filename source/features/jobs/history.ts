import { type Command, type Context, command, optional } from '../../app/commands/command.ts';
import { DialogFlow, inFlow } from '../../app/commands/dialog-flow.ts';
import { closeWindow, type Item, topWindow } from '../../app/state/windows.ts';
import { openPicker } from '../../app/windows/picker.ts';
import { ask, type Choice } from '../../app/windows/question.ts';
import { formatDate } from '../../base/format.ts';
import { message, phrase, plural } from '../../base/messages.ts';
import { rootPath } from '../../base/path.ts';
import { text } from '../../base/value-kinds.ts';
import type { Summary } from '../../jobs/journal/history.ts';
import { describeProblem, describeRecord, describeStatus, findingsOf } from '../../jobs/words.ts';
import { callWorker } from '../../workers/client.ts';
import { startJob } from './attend.ts';

const isFinal = ({ kind }: Summary): boolean => kind === 'delete' || kind === 'empty-trash';

/** Whether its effect is gone: it has been taken back, and that has not been in turn. */
function isTakenBack(history: readonly Summary[], { id, reversed }: Summary): boolean {
  const reversal = reversed ? history.find(({ reverses }) => reverses === id) : undefined;
  return reversed && !(reversal && isTakenBack(history, reversal));
}

function describeFate(history: readonly Summary[], summary: Summary): string {
  const { ending, reversed, running, kind } = summary;
  if (isFinal(summary)) return message('for good');
  if (reversed && kind === 'undo') return message('taken back');
  if (reversed) return isTakenBack(history, summary) ? message('undone') : message('redone');
  if (ending) return describeStatus(ending).replace(/,.*/, '');
  return running ? message('running') : message('interrupted');
}

async function listHistory(context: Context): Promise<void> {
  const history = await callWorker('history', rootPath, undefined, context);
  const all = history
    .filter(({ ending }) => ending?.changes !== 0)
    .map(
      (summary): Item => ({
        label: `${formatDate(summary.time)}  ${describeRecord(summary)}`,
        keys: describeFate(history, summary),
        run: ['history', summary.id],
      }),
    );
  if (topWindow(context.store.state, 'picker')?.openedBy === 'jobs')
    context.store.update(closeWindow);
  const hint =
    all.length > 0
      ? message('Enter shows what went where, and offers to undo it')
      : message('Nothing has been done yet');
  openPicker(context, { topic: 'undo', title: message('History'), hint, all });
}

async function showRecord(flow: DialogFlow, id: string): Promise<void> {
  const { context } = flow;
  const { lines, omitted } = await callWorker('steps', rootPath, id, context);
  const history = await callWorker('history', rootPath, undefined, context);
  const summary = history.find((own) => own.id === id);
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
    `${formatDate(summary.time)}  ${describeRecord(summary)}: ${describeFate(history, summary)}`,
    ...(summary.ending ? findingsOf(summary.ending) : []).map(
      (problem) => `• ${describeProblem(problem)}`,
    ),
    '',
    ...(omitted > 0
      ? [plural(omitted, 'After one earlier step:', 'After {count} earlier steps:')]
      : []),
    ...lines,
  ];
  const wanted = await ask(flow, { title: message('What went where'), text, choices });
  if (wanted === 'back') await listHistory(context);
  else if (wanted)
    await startJob(flow, {
      kind: redoes ? 'redo' : 'undo',
      record: id,
      partly: wanted === 'part',
    });
}

/** The last thing asked for is what undo is meant for, so if that is not done yet, it asks. */
async function undo(flow: DialogFlow): Promise<void> {
  const { jobs, store } = flow.context;
  const last = store.state.jobs.find(({ kind }) => !/^(scan|recover|verify)$/.test(kind));
  if (last && last.stage !== 'ended') {
    const wanted = await ask(flow, {
      title: message('Undo'),
      text: [message('"{title}" is still running', { title: last.title })],
      choices: [
        { label: message('Leave it'), keys: 'n', value: undefined },
        {
          label: message('Cancel it, and undo what it has done'),
          keys: 'y',
          risky: true,
          value: 'now',
        },
        { label: message('Undo it when it is done'), keys: 'w', risky: true, value: 'later' },
      ],
    });
    const { outcome } = store.state.jobs.find(({ id }) => id === last.id) ?? {};
    if (!wanted || outcome?.changes === 0) return;
    if (wanted === 'now') {
      jobs.submit({ kind: 'undo' }, store.state.root);
      return jobs.cancel(last.id);
    }
  }
  await startJob(flow, { kind: 'undo' });
}

export const historyCommands: readonly Command[] = [
  command({
    name: 'undo',
    title: phrase('Undo the last change to files'),
    run: inFlow(undo),
  }),
  command({
    name: 'redo',
    title: phrase('Redo what was undone'),
    run: inFlow((flow) => startJob(flow, { kind: 'redo' })),
  }),
  command({
    name: 'history',
    title: phrase('Show the history of changes to files'),
    parameters: { record: optional(text) },
    opensField: false,
    run: (context, { record }) =>
      record === undefined
        ? listHistory(context)
        : DialogFlow.run(context, (flow) => showRecord(flow, record)),
  }),
];
