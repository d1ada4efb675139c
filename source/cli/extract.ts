import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { attempt, Refusal } from '../base/errors.ts';
import { message } from '../base/messages.ts';
import { abbreviateHome } from '../base/path.ts';
import { checkValue, choice } from '../base/value-kinds.ts';
import type { Answer, Question, Task } from '../jobs/job.ts';
import { selectionOf } from '../jobs/selection.ts';
import { describeProblem, describeTask, findingsOf } from '../jobs/words.ts';
import { Control } from '../jobs/work/control.ts';
import { perform } from '../jobs/work/perform.ts';
import { setVirtualOptions, virtualOptions } from '../workers/virtual-options.ts';
import { argumentPath } from './argument-path.ts';
import { parseOptions } from './arguments.ts';
import { askLine, unlockOnTerminal, withVirtualSettings } from './locations.ts';
import { complain, print } from './print.ts';
import { usageOf } from './usage.ts';
import { workingFolder } from './working-folder.ts';

const options = {
  to: { type: 'string' },
  'if-exists': { type: 'string' },
  encoding: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const conflictChoices = { o: 'overwrite', s: 'skip', b: 'keep-both', u: 'newer' } as const;

/** Nothing where there is nobody to ask. */
function answerTo(question: Question, standing: Answer['choice'] | undefined): Answer | undefined {
  if (question.kind === 'bad-name') {
    const values = { path: abbreviateHome(question.target.path), name: question.suggestion };
    if (standing === 'keep-both') return { choice: standing, all: true };
    if (!isatty(0)) return undefined;
    const typed =
      askLine(
        message(
          'This disk does not take the name {path}. Use {name}? [y/N] A capital does all:',
          values,
        ),
      )?.trim() ?? '';
    return { choice: /^y/i.test(typed) ? 'keep-both' : 'skip', all: /^[YN]$/.test(typed) };
  }
  // --if-exists is about the files that were there, and no leave to lose a member.
  const losesMember = 'isOwn' in question && question.isOwn && standing !== 'keep-both';
  if (!('cause' in question) && standing && !losesMember) return { choice: standing };
  if (!isatty(0)) return undefined;
  if ('cause' in question) {
    if (question.kind === 'error') return { choice: 'skip', all: true };
    const typed = askLine(
      message('{problem}. Go on anyway? [y/N]', { problem: describeProblem(question) }),
    );
    return { choice: /^y/i.test(typed ?? '') ? 'proceed' : 'skip' };
  }
  const text = message(
    '{path} exists. [o]verwrite, [s]kip, keep [b]oth, [u]pdate if newer? A capital does all:',
    {
      path: abbreviateHome(question.target.path),
    },
  );
  for (let typed = askLine(text); typed !== undefined; typed = askLine(text)) {
    const chosen = conflictChoices[typed.trim().toLowerCase() as keyof typeof conflictChoices];
    if (typed.trim().length === 1 && chosen)
      return { choice: chosen, all: typed !== typed.toLowerCase() };
  }
  return { choice: 'cancel' };
}

export async function run(words: string[]): Promise<void> {
  const { values, positionals } = parseOptions(words, options);
  if (values.help) return void print(usageOf('extract'));
  if (positionals.length === 0)
    throw new Refusal(message('Usage: {usage}', { usage: 'topaz extract ARCHIVE... [--to DIR]' }));
  const { to, encoding, 'if-exists': ifExists } = values;
  const standing =
    ifExists === undefined
      ? undefined
      : checkValue(choice(...Object.values(conflictChoices)), '--if-exists', ifExists);
  const base = workingFolder();
  const files = positionals.map((word) => argumentPath(base, word));
  const task: Task = {
    kind: 'extract',
    sources: selectionOf(files),
    destination: argumentPath(base, to ?? '.'),
    isStraight: to !== undefined,
  };
  const show = (text: string): unknown =>
    isatty(2) && attempt(() => writeSync(2, `\r\x1b[K${text}`));
  const control: Control = new Control((report) => {
    const { bytes, totalBytes } = control.progress;
    show(
      report.report === 'progress' && totalBytes > 0
        ? message('Unpacking: {percent}%', { percent: Math.floor((100 * bytes) / totalBytes) })
        : '',
    );
    if (report.report === 'question') control.answerOrPass(answerTo(report.question, standing));
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => control.receive({ order: 'cancel' }));
  const outcome = await withVirtualSettings(async ({ verify: verifies }) => {
    if (encoding) setVirtualOptions({ archive_names: encoding });
    for (const [index, file] of files.entries())
      await unlockOnTerminal(file, positionals[index] ?? '');
    return perform(
      {
        task,
        title: describeTask(task),
        within: undefined,
        alone: false,
        virtual: virtualOptions(),
        verifies,
      },
      control,
    );
  });
  show('');
  const { status, changes, failed, problems } = outcome;
  for (const problem of findingsOf(outcome)) complain(describeProblem(problem));
  const isUnreadable = changes === 0 && problems.some(({ path }) => path && files.includes(path));
  process.exit(status === 'cancelled' ? 130 : isUnreadable ? 2 : Number(failed > 0));
}
