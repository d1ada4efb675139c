// What a job can ask, as windows.

import type { DialogFlow } from '../../app/commands/dialog-flow.ts';
import { askName } from '../../app/windows/name-prompt.ts';
import { ask, type Choice, type Question } from '../../app/windows/question.ts';
import { causeOf } from '../../base/errors.ts';
import { formatDate, formatSize } from '../../base/format.ts';
import { message } from '../../base/messages.ts';
import { abbreviateHome, baseName, parentPath } from '../../base/path.ts';
import { capabilitiesAt } from '../../file-systems/registry.ts';
import type { Answer, Conflict, Obstacle, Side } from '../../jobs/job.ts';
import { pathForName } from '../../jobs/name-list.ts';
import type { Job } from '../../jobs/queue.ts';
import { describeKind } from '../../places/kind-names.ts';

type Option = Choice<Answer> & { readonly forAll?: string };

function option(choice: Answer['choice'], keys: string, label: string, forAll?: string): Option {
  const risky = /^(overwrite|newer|proceed)$/.test(choice);
  const otherKeys = { overwrite: 'y', skip: 'n' }[choice as string];
  return { label, keys, otherKeys, risky, forAll, value: { choice } };
}

const skip = (): Option => option('skip', 's', message('Skip'), message('Skip all'));

/** The same again for all, on the capital letters, and last the way out. */
function choicesOf(options: readonly Option[], several: boolean): Choice<Answer>[] {
  const forAll = options.flatMap(({ forAll: label, keys, risky, value }) =>
    label && several
      ? { label, keys: keys?.toUpperCase(), risky, value: { ...value, all: true } }
      : [],
  );
  const cancel = option('cancel', 'c', several ? message('Cancel the job') : message('Cancel'));
  return [...options, ...forAll, cancel];
}

function describeSide(label: string, side: Side, other: Side): string {
  const size = side.kind === 'file' ? formatSize(side.size) : describeKind(side.kind);
  const files = side.kind === 'file' && other.kind === 'file';
  const remarks = [
    side.modified > other.modified && message('newer'),
    files && side.size > other.size && message('larger'),
  ];
  const facts = [label.padEnd(10), size.padStart(7), formatDate(side.modified)].join('  ');
  return `${facts}  ${remarks.filter(Boolean).join(', ')}`.trimEnd();
}

function conflictQuestion(
  { kind, source, target, suggestion, edited, spelling, isOwn }: Conflict,
  several: boolean,
): Question<Answer> {
  const name = baseName(target.path);
  const folder = abbreviateHome(parentPath(target.path));
  const keepBoth = option(
    'keep-both',
    'b',
    message('Keep both, as {name}', { name: suggestion }),
    message('Keep both for all'),
  );
  const rename = option('rename', 'r', message('Rename…'), message('Rename each…'));
  if (kind === 'bad-name') {
    const text = [
      abbreviateHome(source.path),
      message('{folder} cannot hold the name {name}.', { name, folder }),
    ];
    const substitute = option(
      'keep-both',
      'b',
      message('Name it {name}', { name: suggestion }),
      message('Change all such names'),
    );
    const choices = choicesOf([{ ...substitute, otherKeys: 'y' }, rename, skip()], several);
    return { title: message('Name not allowed'), text, choices };
  }
  if (kind === 'same') {
    const text = [
      message('{name} in {folder} is the same file as the one that would replace it.', {
        name,
        folder,
      }),
    ];
    return {
      title: message('Same file'),
      text,
      choices: choicesOf([keepBoth, rename, skip()], several),
    };
  }
  const isFinal = !capabilitiesAt(target.path).trash;
  const [one, all] =
    kind === 'conflict'
      ? [message('Overwrite (the old one goes to the trash)'), message('Overwrite all')]
      : [message('Replace (the old one goes to the trash)'), message('Replace all such')];
  const overwrite = option('overwrite', 'o', isFinal ? message('Overwrite for good') : one, all);
  if (edited) {
    const text = [
      message('{name} has changed on the server since you opened it.', { name }),
      '',
      describeSide(message('Theirs'), target, source),
      describeSide(message('Yours'), source, target),
    ];
    const choices = choicesOf([skip(), overwrite, keepBoth, rename], false);
    return { title: message('Changed on the server'), text, choices };
  }
  const newer = option('newer', 'u', message('Only if newer'), message('Only if newer, for all'));
  // Merging has no "all", since that would also stand for overwriting files.
  const merge = { ...option('overwrite', 'o', message('Merge the two')), otherKeys: 'y' };
  const options =
    kind === 'conflict' && source.kind === 'folder'
      ? [skip(), merge, keepBoth, rename]
      : [skip(), overwrite, keepBoth, rename, ...(kind === 'conflict' ? [newer] : [])];
  const lead =
    target.kind === 'folder'
      ? message('A folder {name} exists in {folder}.', { name, folder })
      : message('{name} exists in {folder}.', { name, folder });
  const text = [
    lead,
    ...(isOwn ? [message('This job has just brought it.')] : []),
    ...(spelling ? [message('That disk takes {spelling} for the same name.', { spelling })] : []),
    '',
    describeSide(message('Existing'), target, source),
    describeSide(message('New'), source, target),
    message('The new one is {path}', { path: abbreviateHome(source.path) }),
  ];
  const title =
    kind === 'conflict' ? message('Name taken') : message('Name taken, and one is a folder');
  return { title, text, choices: choicesOf(options, several) };
}

function obstacleQuestion(
  { kind, path, cause }: Obstacle,
  several: boolean,
  job: string,
): Question<Answer> {
  const text = [...(path ? [abbreviateHome(path)] : []), `${cause}.`];
  if (kind === 'error') {
    const retry = { ...option('retry', 'r', message('Retry')), otherKeys: 'y' };
    return { title: message('Error'), text, choices: choicesOf([retry, skip()], several) };
  }
  if (kind === 'earlier') {
    const choices = [
      { ...option('cancel', 'c', message('Cancel the job')), otherKeys: 'n' },
      option('proceed', 'y', message('Do it anyway')),
    ];
    return { title: message('Still do this?'), text: [job, '', ...text], choices };
  }
  const [title, consequence, label, forAll] = {
    'no-trash': [
      message('No trash'),
      message('Going on deletes it for good. This cannot be undone.'),
      message('Delete it for good'),
      message('Delete all such for good'),
    ],
    'no-history': [
      message('No undo'),
      message('If the job goes on, it cannot be undone.'),
      message('Go on without undo'),
    ],
    replaced: [
      message('Another file'),
      message('Undo would move the file that is there now.'),
      message('Move it back anyway'),
      message('Move all such back'),
    ],
    changed: [
      message('Replace it?'),
      message('What is there now would go to the trash.'),
      message('Replace it'),
      message('Replace all such'),
    ],
    space: [
      message('Not enough room'),
      message('If the disk fills up, what is unfinished is cleared.'),
      message('Try anyway'),
    ],
    gone: [message('Removed on the server'), '', message('Put it back, as you have edited it')],
    attributes: [
      message('Attributes would be lost'),
      message('Once it is moved, undo cannot bring them back.'),
      message('Move it anyway'),
      message('Move all anyway'),
    ],
  }[kind];
  const choices = choicesOf([skip(), option('proceed', 'y', label ?? '', forAll)], several);
  return { title: title ?? '', text: consequence ? [...text, consequence] : text, choices };
}

async function askOtherName(
  flow: DialogFlow,
  { kind, target, source, suggestion }: Conflict,
): Promise<string | undefined> {
  const title = message(
    kind === 'bad-name' ? '{name} is not allowed. New name' : '{name} is taken. New name',
    { name: baseName(target.path) },
  );
  let [name, hint]: [string | undefined, string?] = [suggestion];
  for (;;) {
    name = await askName(flow, { title, hint, name, isFolder: source.kind === 'folder' });
    if (name === undefined) return undefined;
    try {
      if (baseName(pathForName(parentPath(target.path), name)) === name) return name;
      hint = message('A name cannot have a slash in it');
    } catch (error) {
      hint = causeOf(error);
    }
  }
}

/** Closing the question cancels the job. */
export async function answerFor(
  flow: DialogFlow,
  { kind, title, question }: Job,
  unbidden: boolean,
): Promise<Answer> {
  const several = !/^(rename|create|write-back|pack)$/.test(kind);
  const cancel: Answer = { choice: 'cancel' };
  if (!question) return cancel;
  if ('cause' in question) {
    return (await ask(flow, { ...obstacleQuestion(question, several, title), unbidden })) ?? cancel;
  }
  let answer: Answer | undefined =
    question.renaming && !unbidden ? { choice: 'rename' } : undefined;
  for (let first = true; ; first = false) {
    answer ??= await ask(flow, {
      ...conflictQuestion(question, several),
      unbidden: unbidden && first,
    });
    if (answer?.choice !== 'rename') return answer ?? cancel;
    const name = await askOtherName(flow, question);
    if (name !== undefined) return { ...answer, name };
    answer = undefined;
  }
}
