// What the workers do for the windows around jobs.

import { Refusal } from '../base/errors.ts';
import { formatOctal } from '../base/format.ts';
import { message, phrase } from '../base/messages.ts';
import { abbreviateHome } from '../base/path.ts';
import { groupName, ownerName } from '../file-systems/local/owners.ts';
import { isNative } from '../file-systems/registry.ts';
import type { Call } from '../workers/protocol.ts';
import type { Rename } from './job.ts';
import type { Access, Step } from './journal/format.ts';
import { changesOf, readHistory, type Summary } from './journal/history.ts';
import { checkRenames } from './renames.ts';

const mostSteps = 2000;

const serverChanges = {
  put: phrase('made      {path}'),
  removed: phrase('removed   {path}'),
  renamed: phrase('renamed   to {path}'),
  changed: phrase('changed   {path}'),
};

function describeAccess({ mode, user, group }: Access): string {
  return `${formatOctal(mode)} ${ownerName(user)}:${groupName(group)}`;
}

function describeStep(step: Step): string {
  if (!('to' in step)) {
    const path = abbreviateHome(step.path);
    if (step.step === 'access') {
      const [before, after] = [describeAccess(step.before), describeAccess(step.after)];
      return message('changed   {path}: {before} → {after}', { path, before, after });
    }
    if (step.step === 'comment') {
      const [before, after] = [`"${step.before}"`, `"${step.after}"`];
      return message('changed   {path}: {before} → {after}', { path, before, after });
    }
    if (step.step === 'server') return message(serverChanges[step.change], { path });
    if (step.step === 'delete') return message('deleted   {path}', { path });
    return message(step.step === 'make-folder' ? 'made      {path}/' : 'removed   {path}/', {
      path,
    });
  }
  const paths = { from: step.from ? abbreviateHome(step.from) : '', to: abbreviateHome(step.to) };
  if (step.step === 'make')
    return message(step.from ? 'made      {to} from {from}' : 'made      {to}', paths);
  if (step.enters) return message('trashed   {from} → {to}', paths);
  return message(step.leaves ? 'restored  {from} → {to}' : 'moved     {from} → {to}', paths);
}

export const journalOperations = {
  history: (): Summary[] => readHistory(),

  /** Elsewhere the job asks about each name that is taken. */
  checkRenames({ path }: Call, renames: readonly Rename[]): void {
    if (isNative(path)) checkRenames(renames);
  },

  /** What went where, in order; of a long record, its last steps and the number of the others. */
  steps(_: Call, id: string): { lines: string[]; omitted: number } {
    const record = readHistory().find((summary) => summary.id === id);
    if (!record) throw new Refusal(message('That is no longer in the history'));
    const lines: string[] = [];
    let omitted = 0;
    for (const { steps } of changesOf(record)) {
      if (lines.length < mostSteps) lines.push(...steps.toReversed().map(describeStep));
      else omitted += steps.length;
    }
    return { lines: lines.reverse(), omitted };
  },
};

declare module '../workers/protocol.ts' {
  interface WorkerOperations extends Readonly<typeof journalOperations> {}
}
