// Jobs and their outcomes in words.

import { message, type Phrase, phrase, plural } from '../base/messages.ts';
import { abbreviateHome, baseName, type Path, parentPath } from '../base/path.ts';
import { catalogName } from '../places/catalog-files.ts';
import type { Outcome, Problem, Task } from './job.ts';
import { countOf, firstPaths, type Selection } from './selection.ts';

/** One entry's name, or how many there are. */
export function describeSelection(selection: Selection): string {
  const [first] = firstPaths(selection, 1);
  return plural(countOf(selection), '{name}', '{count} items', {
    name: first ? baseName(first) : '',
  });
}

const titles: Readonly<Record<Task['kind'], Phrase>> = {
  copy: phrase('Copy {what} to {where}'),
  move: phrase('Move {what} to {where}'),
  link: phrase('Link {what} in {where}'),
  'hard-link': phrase('Hard-link {what} in {where}'),
  duplicate: phrase('Duplicate {what}'),
  trash: phrase('Trash {what}'),
  restore: phrase('Restore {what}'),
  delete: phrase('Delete {what}'),
  'empty-trash': phrase('Empty the trash'),
  rename: phrase('Rename {what} to {where}'),
  create: phrase('Create {what}'),
  revise: phrase('{what}'),
  scan: phrase('Scan {what} into {where}'),
  extract: phrase('Unpack {what}'),
  pack: phrase('Pack {what} into {where}'),
  'write-back': phrase('Save {what} on its server'),
  verify: phrase('Verify "{what}"'),
  undo: phrase('Undo'),
  redo: phrase('Redo'),
  recover: phrase('Tidy up after earlier jobs'),
};

export const activities: Readonly<Record<Task['kind'], Phrase>> = {
  copy: phrase('Copying'),
  move: phrase('Moving'),
  link: phrase('Linking'),
  'hard-link': phrase('Linking'),
  duplicate: phrase('Copying'),
  trash: phrase('Trashing'),
  restore: phrase('Restoring'),
  delete: phrase('Deleting'),
  'empty-trash': phrase('Deleting'),
  rename: phrase('Renaming'),
  create: phrase('Creating'),
  revise: phrase('Changing'),
  scan: phrase('Scanning'),
  extract: phrase('Unpacking'),
  pack: phrase('Packing'),
  'write-back': phrase('Saving'),
  verify: phrase('Verifying'),
  undo: phrase('Undoing'),
  redo: phrase('Redoing'),
  recover: phrase('Tidying up'),
};

/** Titles stand in narrow lists, and a path differs at its end. */
function shortPath(path: Path): string {
  const whole = abbreviateHome(path);
  return whole.length <= 28 ? whole : `…${/(\/[^/]{0,12})?\/[^/]*$/.exec(whole)?.[0] ?? whole}`;
}

/** A path as short as it can be for a reader who knows another. */
export function seenFrom(known: Path, path: Path): string {
  const folder = `${parentPath(known)}/`;
  return path.startsWith(folder) ? path.slice(folder.length) : abbreviateHome(path);
}

export function describeTask(task: Task): string {
  const title = titles[task.kind];
  if (task.kind === 'revise' || task.kind === 'verify') return message(title, { what: task.title });
  if (task.kind === 'create') return message(title, { what: baseName(task.path) });
  if (task.kind === 'write-back') return message(title, { what: baseName(task.origin) });
  if (task.kind === 'scan') {
    const what = task.folders.map(({ folder }) => abbreviateHome(folder)).join(', ');
    return message(title, { what, where: catalogName(task.catalog) });
  }
  if (task.kind === 'rename') {
    const [only] = task.renames;
    const values = only && { what: baseName(only[0]), where: seenFrom(...only) };
    return plural(task.renames.length, 'Rename {what} to {where}', 'Rename {count} items', values);
  }
  const what = 'sources' in task ? describeSelection(task.sources) : '';
  return message(title, {
    what,
    where: 'destination' in task && task.destination ? shortPath(task.destination) : '',
  });
}

export function describeRecord({ kind, title }: { kind: string; title: string }): string {
  if (kind === 'undo') return message('Undo "{title}"', { title });
  return kind === 'redo' ? message('Redo "{title}"', { title }) : title;
}

export function describeProblem({ path, cause }: Problem): string {
  return path ? message('{subject}: {cause}', { subject: abbreviateHome(path), cause }) : cause;
}

type Result = Omit<Outcome, 'title' | 'placed' | 'earlier'>;

export function wentWrong({ status, failed }: Result): boolean {
  return failed > 0 || status === 'interrupted';
}

/** Whether everything has arrived, which is what "done" means. */
export function isComplete({ status, failed, skipped }: Result): boolean {
  return status === 'done' && failed + skipped === 0;
}

/** What did not arrive, and then what arrived without something. */
export function findingsOf({
  problems,
  skips = [],
  remarks,
}: Pick<Result, 'problems' | 'skips' | 'remarks'>): Problem[] {
  return [...problems, ...skips, ...remarks];
}

/** In a few words. */
export function describeStatus({ status, failed, skipped, changes, verified = 0 }: Result): string {
  if (status === 'cancelled') return message('cancelled');
  if (status === 'interrupted') return message('interrupted');
  if (status === 'refused') return message('refused');
  const isIdle = changes + verified === 0;
  if (isIdle && failed + skipped === 1)
    return failed > 0 ? message('failed') : plural(1, 'one skipped', '{count} skipped');
  if (failed + skipped > 0) {
    const count =
      failed > 0
        ? plural(failed + skipped, 'one problem', '{count} problems')
        : plural(skipped, 'one skipped', '{count} skipped');
    return `${message('incomplete')}, ${count}`;
  }
  return verified > 0
    ? plural(verified, 'done, one file verified', 'done, {count} files verified')
    : message('done');
}

/** For the status bar, which has room for a name and a cause but not for whole paths. */
export function describeOutcome(title: string, outcome: Result): string {
  const { status, summary } = outcome;
  const [first] = findingsOf(outcome);
  if (summary) return message('{title}. {summary}', { title: message('Done'), summary });
  if (!first) return message('{title}: {status}', { title, status: describeStatus(outcome) });
  const detail = first.path
    ? message('{subject}: {cause}', { subject: baseName(first.path), cause: first.cause })
    : first.cause;
  if (status === 'refused')
    return first.path ? message('Refused. {detail}; W lists earlier jobs', { detail }) : detail;
  const brief = describeStatus(outcome);
  return message('{title}. {summary}', {
    title: brief.charAt(0).toUpperCase() + brief.slice(1),
    summary: detail,
  });
}
