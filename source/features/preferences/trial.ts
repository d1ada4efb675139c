// The live test: which type a file gets from the draft, why, and what Enter would run.

import { describeStep } from '../../actions/plan.ts';
import type { Context } from '../../app/commands/command.ts';
import { currentFolder } from '../../app/state/current-folder.ts';
import { fieldOf } from '../../app/state/field.ts';
import { remark } from '../../app/state/form-rows.ts';
import { attempt, causeOf } from '../../base/errors.ts';
import { memoizeLast } from '../../base/memo.ts';
import { message } from '../../base/messages.ts';
import { baseName } from '../../base/path.ts';
import { resolveTyped } from '../../file-systems/local/resolve.ts';
import type { FileType } from '../../file-types/file-type.ts';
import { callWorker } from '../../workers/client.ts';
import type { Control } from './controls.ts';
import { settledRules } from './draft-types.ts';
import type { Preferences } from './state.ts';

type Trial = Preferences['trial'];

let examining: AbortController | undefined;

export async function examineTrial({ store: { state } }: Context, text: string): Promise<Trial> {
  examining?.abort();
  examining = new AbortController();
  if (text === '') return { text };
  const work = { signal: examining.signal, within: state.root };
  try {
    const path = await resolveTyped(currentFolder(state), text, work);
    return { text, path, facts: await callWorker('examine', path, state.settings.unpack, work) };
  } catch (error) {
    return { text, error: causeOf(error) };
  }
}

const verdictOf = memoizeLast(
  ({ list, finder, assigns }: ReturnType<typeof settledRules>, { path, facts }: Trial) => {
    if (!path || !facts) return undefined;
    const name = baseName(path);
    const target = { path, name, facts, identity: list.identify(name, facts) };
    const [action] = finder.menuFor(target).own;
    const line = action && attempt(() => describeStep({ action, targets: [target] }, assigns)[0]);
    const marks = (type: FileType): string =>
      list
        .explain(type, name, facts)
        .map(({ field, holds }) => `${holds ? '✓' : '×'} ${message(field)}`)
        .join('  ');
    return { winner: target.identity.type, line, marks };
  },
);

export function trialControls(preferences: Preferences, chosen: FileType | undefined): Control[] {
  const { trial } = preferences;
  const verdict = verdictOf(settledRules(preferences), trial);
  const field: Control = {
    kind: 'text',
    name: 'trial',
    region: 'foot',
    label: message('Try file'),
    help: message(
      'Shows which type wins, which tests held and what would run. Tab completes; Enter goes to that type',
    ),
    field: fieldOf(trial.text),
    placeholder: message('the path of any file'),
    completes: 'path',
    run: verdict && ['edit-type', verdict.winner.id],
    write: (text) => ({ ...preferences, trial: { text: String(text) } }),
  };
  if (!verdict)
    return [field, remark(trial.error ?? '', 'muted', 'foot'), remark('', 'muted', 'foot')];
  const { winner, line, marks } = verdict;
  const reasons = marks(winner) || message('no rule holds');
  const loser = chosen && chosen.id !== winner.id && marks(chosen);
  const won = message('Is {name}: {reasons}', { name: message(winner.name), reasons });
  return [
    field,
    remark(
      loser
        ? message('{won}   (not {name}: {reasons})', {
            won,
            name: message(chosen.name),
            reasons: loser,
          })
        : won,
      undefined,
      'foot',
    ),
    remark(
      line ? message('Runs {line}', { line }) : message('No action works here'),
      undefined,
      'foot',
    ),
  ];
}
